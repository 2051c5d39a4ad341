// The search for designs that work, and those designs side by side.

import { ask } from "./api.js";
import { follow } from "./background.js";
import { apply, changeList } from "./cures.js";
import { dialog } from "./dialogs.js";
import { h, parseSvg } from "./dom.js";
import { complain } from "./editing.js";
import { leadTo } from "./leading.js";
import { state, update } from "./state.js";
import { term } from "./terms.js";
import { sentence } from "./wording.js";

async function find() {
  const search = { text: state.good, progress: 0, running: true };
  update({ search });
  const goOn = (progress) => ((search.progress = progress), update(), state.search === search);
  const found = await follow("options", search.text, goOn).catch(complain);
  Object.assign(search, { running: false, found: found?.options && found });
  update();
  const isBusy = document.querySelector("dialog") || document.activeElement.matches("input, textarea");
  if (search.found && state.search === search && search.text === state.text && !isBusy) compare(search);
}

/** Above the findings. */
export function optionsBar({ findings, railroad }) {
  const { search, text, problems } = state;
  const isFresh = search?.text === text;
  const isWanted = findings.some(({ level, rule }) => level === "violation" || rule === "total-time-long");
  if (!isWanted && !railroad.length) return null;
  if (isFresh && search.running)
    return h(
      ".search",
      h("label", "Trying designs…", h("progress", { max: 1, value: search.progress })),
      h("button", { onclick: () => update({ search: null }) }, "Stop"),
    );
  if (isFresh && search.found) {
    const count = search.found.options.length;
    const title =
      count > 1 ? `Compare the ${count} designs` : count ? "See the design" : "See what is in the way";
    return h(".search", h("button.primary", { onclick: () => compare(search) }, title));
  }
  return h(
    ".search",
    h(
      "button",
      { class: isWanted && "primary", disabled: problems.length > 0 || state.good !== text, onclick: find },
      isWanted ? "Find designs that work" : "Look for other designs",
    ),
    search && !isFresh && isWanted && h("p.help", "The model has changed since the last search."),
  );
}

const bullets = (items, none) =>
  items.length
    ? h(
        "ul",
        items.map((item) => h("li", sentence(item))),
      )
    : h("p.help", none);

const ROWS = {
  Changes: (option) => bullets(option.told),
  "Asks of the railroad": (option) => [
    option.total_time > 0 &&
      h(
        "p.total",
        { class: option.within_limit ? "info" : "warning" },
        h("strong", `${option.total_time} s`),
        h("span.count", option.within_provided ? "no more than now" : "more than now"),
      ),
    h("p", option.asks),
  ],
  "Gives up": (option) => bullets(option.gives_up, "Nothing."),
  Warnings: (option) => h("p.help", option.warnings.map((rule) => term(rule)).join("; ") || "None."),
  "In the model": (option) =>
    Object.keys(option.changes).length ? changeList(option.changes) : h("p.help", "Nothing changes."),
};

function compare({ text, found }) {
  const { options, nearest, outcome } = found;
  const shown = nearest ? [nearest] : options;
  const nameOf = (option) => (nearest ? "The nearest design" : `Option ${shown.indexOf(option) + 1}`);
  const use = async (option) => {
    const { changes, unconfirmed } = option;
    if (await apply(nameOf(option).toLowerCase(), { made_for: text, changes, unconfirmed })) {
      update({ search: null });
      close();
    }
  };
  const button = (option) =>
    !nearest &&
    Object.keys(option.changes).length > 0 &&
    h(
      "button.primary",
      { type: "button", "aria-label": `Apply ${nameOf(option).toLowerCase()}`, onclick: () => use(option) },
      "Apply",
    );
  const enlarge = (option) =>
    option.page && dialog(nameOf(option), h(".sheet", parseSvg(option.page)), [], "widest");
  const sheets = shown.map((option) =>
    h(
      "button.sheet",
      {
        type: "button",
        title: "Enlarge",
        "aria-label": `${nameOf(option)}'s sheet`,
        onclick: () => enlarge(option),
      },
      h("span.spinner"),
    ),
  );
  const row = (title, cell) =>
    h(
      "tr",
      h("th", { scope: "row" }, title),
      shown.map((option, n) => h("td", cell(option, n))),
    );
  const heading = (option) => h("th", { scope: "col" }, h("div", nameOf(option), button(option)));
  const obstacle = (finding) =>
    h(
      ".note.violation",
      h("button.link", { type: "button", onclick: () => (close(), leadTo(finding)) }, term(finding.rule)),
      h("p", sentence(finding.message)),
    );
  const close = dialog(
    nearest ? "What stands in the way" : "Designs that work",
    [
      h("p", outcome),
      nearest?.violations.map(obstacle),
      h(
        "table.options",
        h("thead", h("tr", h("td"), shown.map(heading))),
        h(
          "tbody",
          row("Sheet", (_, n) => sheets[n]),
          Object.entries(ROWS).map(([title, cell]) => row(title, cell)),
        ),
      ),
    ],
    [],
    ["wide", "wider"][shown.length - 1] ?? "widest",
  );
  drawSheets(shown, sheets);
}

/** One at a time, and only while they are in view. */
async function drawSheets(options, holders) {
  for (const [n, option] of options.entries()) {
    if (!holders[n].isConnected) return;
    const request = { file: state.file, text: option.text, sheet: "preemption-plan" };
    option.page ??= (await ask("preview", request).catch(() => null))?.pages[0];
    holders[n].replaceChildren(option.page ? parseSvg(option.page) : "It could not be drawn.");
  }
}
