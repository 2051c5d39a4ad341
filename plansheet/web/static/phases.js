// The signal's timing, as a table of phases.

import { control } from "./controls.js";
import { h } from "./dom.js";
import { nodeAt, unitOf } from "./schema.js";
import { namesAt, state, valueAt } from "./state.js";
import { term } from "./terms.js";

const PATH = ["signal", "phases"];
const HEADINGS = { ped_clearance: "Ped clear", min_green: "Min green" };

export function phaseTable() {
  const columns = Object.entries(nodeAt([...PATH, "default"]).properties);
  const served = state.preview?.phases ?? {};
  const phases = [...new Set([...Object.keys(served), ...namesAt(...PATH)])].filter(
    (phase) => phase !== "default",
  );
  const assumed = new Set(state.preview?.assumptions.map((assumption) => assumption.key));
  const cell = (phase, name, node) => {
    const path = [...PATH, phase, name];
    const options = {
      "aria-label": `${phase === "default" ? "All phases" : `Phase ${phase}`}, ${term(name).toLowerCase()}`,
      "aria-describedby": `phases:${name}`,
    };
    const inherited = valueAt([...PATH, "default", name]);
    const input = control(path, { ...node, "x-unit": "", default: inherited ?? undefined }, options);
    return h("td", { "data-key": path.join("."), class: assumed.has(path.join(".")) && "is-assumed" }, input);
  };
  const row = (phase) =>
    h(
      "tr",
      h(
        "th",
        { scope: "row" },
        phase === "default" ? "All phases" : [`Ø${phase}`, h("span.help", served[phase] ?? "not in use")],
      ),
      columns.map(([name, node]) => cell(phase, name, node)),
    );
  const heading = ([name, node]) =>
    h("th", { scope: "col" }, HEADINGS[name] ?? term(name), h("span.help", unitOf(node)));
  return h(
    ".phases",
    { "data-key": PATH.join(".") },
    h(
      "table",
      h("thead", h("tr", h("td"), columns.map(heading))),
      h("tbody", ["default", ...phases.sort((a, b) => a - b)].map(row)),
    ),
    h(".messages"),
    h(
      "p.help",
      "A phase's own time stands in place of the first row's. Shaded times are assumed until you enter or confirm them.",
    ),
    h(
      "dl.help",
      columns.map(([name, node]) => [
        h("dt", HEADINGS[name] ?? term(name)),
        h("dd", { id: `phases:${name}` }, node.description),
      ]),
    ),
  );
}
