// Signs besides those that are placed by rule, chosen from the catalogue by their faces.

import { ask } from "./api.js";
import { askFor, dialog } from "./dialogs.js";
import { h, parseSvg } from "./dom.js";
import { complain } from "./editing.js";
import { entries, group } from "./fields.js";
import { clickedPoint } from "./points.js";

async function chooseSign() {
  const { signs } = await ask("signs");
  signs.sort((a, b) => a.code.localeCompare(b.code, "en", { numeric: true }));
  return new Promise((resolve) => {
    const cards = signs.map((sign) =>
      h(
        "button.card",
        {
          type: "button",
          "aria-label": `${sign.code}, ${sign.name}`,
          onclick: () => (close(), resolve(sign)),
        },
        parseSvg(sign.svg),
        h("strong", sign.code),
        h("span.help", sign.name),
      ),
    );
    const oninput = ({ target }) =>
      cards.forEach(
        (card) => (card.hidden = !card.ariaLabel.toLowerCase().includes(target.value.toLowerCase())),
      );
    const onkeydown = (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      cards.find((card) => !card.hidden)?.click();
    };
    const filter = h("input", {
      "aria-label": "Find a sign",
      placeholder: "Find by code or words",
      oninput,
      onkeydown,
    });
    const close = dialog("Choose a sign", [filter, h(".catalogue", cards)], [], "wider");
  });
}

async function add() {
  const sign = await chooseSign().catch(complain);
  const at = sign && (await clickedPoint(`Click where sign ${sign.code} stands.`));
  const question = { title: sign?.name, label: "The figure on its face", verb: "Add" };
  return at && { code: sign.code, at, text: sign.has_figure ? await askFor(question) : null };
}

export const addedSigns = () =>
  group(
    ["signs"],
    "Added signs",
    entries(["signs"], { "Add a sign": add }, undefined, { name: (sign) => sign.code }),
  );
