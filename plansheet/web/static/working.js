// How a figure was worked out.

import { ask } from "./api.js";
import { dialog, question } from "./dialogs.js";
import { h, icon } from "./dom.js";
import { complain, tryChange } from "./editing.js";
import { leadTo } from "./leading.js";
import { nodeAt, pathOf } from "./schema.js";
import { state, valueAt } from "./state.js";

export const FIGURES = {
  csd: { short: "CSD", title: "Clear storage distance", unit: "ft" },
  mtcd: { short: "MTCD", title: "Minimum track clearance distance", unit: "ft" },
  dvcd: { short: "DVCD", title: "Design vehicle clearance distance", unit: "ft" },
  required_apt: { short: "Time needed from the railroad", title: "Time needed from the railroad", unit: "s" },
};

export const shown = (approach, name) => approach[name].toFixed(FIGURES[name].unit === "ft" ? 2 : 1);

export async function showWorking(index, name) {
  const approach = state.preview.approaches[index];
  const answer = await ask("working", { file: state.file, text: state.good }).catch(complain);
  if (!answer?.approaches) return;
  const working = answer.approaches[index][name];
  const link = (key, text) =>
    h("button.link", { type: "button", onclick: () => (close(), leadTo({ key })) }, text);
  const row = ({ label, value, key }) => h("tr", h("td", key ? link(key, label) : label), h("td", value));
  const result = `${shown(approach, name)} ${FIGURES[name].unit}`;

  /** A line of the form. Those that it rests on are made only when it is opened. */
  const line = (number, open) => {
    const {
      label,
      value,
      formula,
      numbers,
      steps,
      inputs,
      origin,
      note,
      source,
      number: printed,
    } = working.lines[number];
    const isKey = note.includes(".") && !note.includes(" ") && nodeAt(pathOf(note));
    const body = () => [
      formula && h("p.formula", formula, numbers !== formula && ` = ${numbers}`),
      steps.map((step) => h("p.formula", step)),
      h(
        "p.help",
        [source, origin, !isKey && note].filter(Boolean).join(" · "),
        isKey && [" · ", link(note, "go to its field")],
      ),
      inputs.map((input) => line(input)),
    ];
    const ontoggle = ({ target }) => target.childElementCount === 1 && target.append(h("div", body()));
    return h(
      "details.line",
      { open, ontoggle },
      h("summary", icon("right"), h("span.number", printed), h("span", label), h("strong", value)),
    );
  };
  const path = working.key && pathOf(working.key);
  const input = h("input", { value: (path && valueAt(path)) ?? "", placeholder: "ft", autocomplete: "off" });
  const taped = question(
    "Measured in the field",
    input,
    "It stands in place of the drawn distance on every form and sheet. Leave it empty to use the drawing.",
  );
  const run = () => tryChange({ do: "set", values: [[path, input.value.trim() || null]] });
  const close = dialog(
    FIGURES[name].title,
    [
      h("p.result", h("strong", result), ` on ${approach.label}`),
      name === "required_apt" && h("p", approach.besides),
      state.problems.length > 0 && h("p.note.warning", "Out of date: this is from before the mistake."),
      h("p", working.rule),
      working.notes?.map((note) => h("p.help", note)),
      working.rows &&
        h(
          "table.working",
          working.rows.map(row),
          h("tr.total", h("td", FIGURES[name].short), h("td", result)),
        ),
      working.tops?.map((number) => line(number, true)),
      working.source && h("p.help", working.source),
      working.key && taped,
    ],
    working.key ? [{ label: "Close" }, { label: "Use the measurement", primary: true, run }] : [],
    working.tops && "wide",
  );
}
