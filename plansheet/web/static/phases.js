// The signal's timing, as a table of phases.

import { control } from "./controls.js";
import { askFor, toast } from "./dialogs.js";
import { h } from "./dom.js";
import { tryChange } from "./editing.js";
import { nodeAt, unitOf } from "./schema.js";
import { namesAt, state, valueAt } from "./state.js";
import { term } from "./terms.js";

const PATH = ["signal", "phases"];
const HEADINGS = { ped_clearance: "Ped clear", min_green: "Min green" };

/** A phase's number, which can be changed. */
function swapper(phase, phases) {
  const run = async (to) => {
    await tryChange({ do: "swap-phases", pairs: [[phase, to]] });
    const number = to.replace(/^\D*0?/, "");
    toast(phases.includes(number) ? `Swapped Ø${phase} and Ø${number}.` : `Ø${phase} is now Ø${number}.`);
  };
  const help =
    "If that number is in use, the two swap. Timing, rings, overlaps, crosswalks and preemption follow.";
  const onclick = () =>
    askFor({ title: `Renumber Ø${phase}`, label: "New number", help, verb: "Renumber", run });
  return h("button.link", { onclick, title: "Renumber it, or swap it with another" }, `Ø${phase}`);
}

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
        phase === "default"
          ? "All phases"
          : [swapper(phase, phases), h("span.help", served[phase] ?? "not in use")],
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
      "Click a phase to renumber or swap it. Its own time stands in place of the first row's. Shaded times are assumed until you enter or confirm them.",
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
