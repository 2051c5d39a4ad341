// The values that nobody has entered or confirmed: one by one, or many at a look.

import { valueInWords } from "./cures.js";
import { dialog, toast } from "./dialogs.js";
import { h } from "./dom.js";
import { tryChange } from "./editing.js";
import { canConfirm, confirm } from "./fields.js";
import { leadTo } from "./leading.js";
import { describe, pathOf } from "./schema.js";
import { sectionOf, SECTIONS } from "./sections.js";
import { state, valueAt } from "./state.js";
import { sentence } from "./wording.js";

const GRANTED = /\.(apt_provided|clearance_time|advance_pedestrian|pcoi|vcoi)$/;

function amount({ key, value, listed }) {
  const shown = value ?? valueAt(pathOf(key));
  const flat = /^[[{]([^[\]{}]+)[\]}]$/.exec(typeof shown === "string" ? shown : ""); // a list or keys, as YAML
  if (flat && listed) return flat[1].replaceAll(": ", " ");
  return shown === null ? "" : valueInWords(key, shown);
}

const why = (assumed) => (assumed.listed ? "A guess." : sentence(assumed.why));
const capital = (words) => words.charAt(0).toUpperCase() + words.slice(1);

export function unconfirmed(assumptions) {
  const open = assumptions.filter(canConfirm);
  const all = h(
    "button",
    { disabled: state.problems.length > 0, onclick: () => confirmMany(open) },
    `Go through all ${open.length}…`,
  );
  return [...(open.length > 1 ? [h(".search", all)] : []), ...assumptions.map(item)];
}

function item(assumed) {
  const [what, whose] = describe(assumed.key);
  return h(
    ".item.assumption",
    h(
      "button.lead",
      { onclick: () => leadTo(assumed) },
      h("strong", what, amount(assumed) && ": ", h("span.amount", amount(assumed))),
      h("span.help", whose && `${capital(whose)}. `, why(assumed)),
    ),
    canConfirm(assumed) &&
      h(
        "button",
        {
          "aria-label": `Confirm ${what}, ${whose}`,
          disabled: state.problems.length > 0,
          onclick: () => confirm(assumed.key),
        },
        "Confirm",
      ),
  );
}

/** Every value is in view with its reason. What others must grant, or a visit must show, starts unticked. */
function confirmMany(assumptions) {
  const isOthers = ({ key, why }) =>
    GRANTED.test(key) || key === "obstructions" || /from the railroad/.test(why);
  const groups = [
    ...SECTIONS.map(({ name, title }) => [
      title,
      assumptions.filter((each) => sectionOf(each.key) === name && !isOthers(each)),
    ]),
    ["For the railroad, the diagnostic team or a visit to the site", assumptions.filter(isOthers)],
  ].filter(([, members]) => members.length);
  const ticks = new Map(
    assumptions.map((each) => [
      each,
      h("input", { type: "checkbox", checked: !isOthers(each), "aria-label": describe(each.key).join(", ") }),
    ]),
  );
  const ticked = (members = assumptions) => members.filter((each) => ticks.get(each).checked);
  const row = (assumed) => {
    const [what, whose] = describe(assumed.key);
    const change = () => (close(), leadTo(assumed));
    return h(
      "tr",
      h("td", h("label", ticks.get(assumed), h("span", what, h("span.help", capital(whose))))),
      h("td.amount", amount(assumed)),
      h("td.help", why(assumed)),
      h("td", h("button.link", { type: "button", onclick: change }, "Change")),
    );
  };
  const group = ([title, members]) => {
    const onchange = ({ target }) => members.forEach((each) => (ticks.get(each).checked = target.checked));
    const all = h("input", { type: "checkbox", onchange });
    const body = h("tbody", h("tr", h("th", { colspan: 4 }, h("label", all, title))), members.map(row));
    body.follow = () => (all.checked = ticked(members).length === members.length);
    return body;
  };
  const count = () => {
    [...table.tBodies].forEach((body) => body.follow());
    const button = table.closest("form").querySelector("footer .primary");
    button.textContent = `Confirm ${ticked().length} of ${assumptions.length}`;
    button.disabled = !ticked().length;
  };
  const table = h("table.confirming", { onchange: count }, groups.map(group));
  const run = async () => {
    const key = ticked().map((each) => each.key);
    await tryChange({ do: "confirm", key });
    toast(`Confirmed ${key.length}. Undo takes that back.`);
  };
  const close = dialog(
    "Confirm what is right",
    [
      h("p", "A value that you confirm is written into the model as your own. Untick any that you doubt."),
      table,
    ],
    [{ label: "Cancel" }, { label: "Confirm", primary: true, run }],
    "wider",
  );
  count();
}
