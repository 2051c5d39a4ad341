// A finding's cures: what each would change, and its button.

import { follow } from "./background.js";
import { toast } from "./dialogs.js";
import { h } from "./dom.js";
import { complain, tryChange } from "./editing.js";
import { describe, nodeAt, pathOf, unitOf } from "./schema.js";
import { isRecord, state, update, valueAt } from "./state.js";
import { term } from "./terms.js";

const IDLE = 700; // milliseconds without an edit, so that trying cures never slows the next preview
let awaited = null; // the text whose cures have been asked for

const isCurrent = () => state.good === state.text && !state.problems.length;

/** The cures that findings only name are tried once the editing pauses. */
export function tryCures() {
  const { text, opened } = state;
  if (!isCurrent() || state.drawing || state.cures?.text === text || awaited === text) return;
  awaited = text;
  setTimeout(async () => {
    const answer = state.text === text && (await follow("cures", text).catch(() => ({ cures: [] })));
    if (awaited === text) awaited = null;
    if (state.opened === opened) update(answer ? { cures: { text, ...answer } } : {});
  }, IDLE);
}

/** A value as its field shows it. */
export function valueInWords(key, value) {
  const path = pathOf(key);
  if (Array.isArray(value)) return value.map((each) => valueInWords(key, each)).join(", ") || "none";
  if (isRecord(value))
    return (
      Object.entries(value)
        .map(([name, inner]) => `${term(name).toLowerCase()} ${valueInWords(`${key}.${name}`, inner)}`)
        .join(", ") || term(true)
    );
  const unit = /^-?[\d.]+$/.test(value) ? unitOf(nodeAt(path)) : "";
  if (unit) return `${value}${/\w/.test(unit) ? " " : ""}${unit}`;
  return /^[a-z][a-z-]*$/.test(value) ? term(value, path.at(-1)) : String(value);
}

/** One line for each key: what it is now, and what it would be. */
export const changeList = (changes) =>
  h(
    "ul.changes",
    Object.entries(changes).map(([key, value]) => {
      const [what, whose] = describe(key);
      const now = valueAt(pathOf(key));
      const isPlain = key.split(".").length === 2; // its section goes without saying
      return h(
        "li",
        `${what}${isPlain || !whose ? "" : ` (${whose})`}: `,
        now !== null && !isRecord(now) && [h("s", valueInWords(key, now)), " → "],
        h("span.new", value === null ? "left out" : valueInWords(key, value)),
      );
    }),
  );

/** `made_for` is the text that it was tried on. Resolves with whether it was applied. */
export const apply = (name, change) =>
  tryChange({ do: "apply", ...change }).then(
    () => (toast(`Applied ${name}. Undo takes it back.`), true),
    (refusal) => (complain(refusal), false),
  );

export function cures(finding) {
  const { rule, level, source, key, changes } = finding;
  const name = JSON.stringify([rule, level, source, key]);
  // Those of the text before stay in view, unusable, until they have been tried again.
  const tried = (state.cures?.cures ?? []).filter((cure) => JSON.stringify(cure.finding) === name);
  const own = Object.keys(changes).length > 0;
  const made_for = own ? state.good : state.cures?.text;
  const cure = ({ changes, brings = [] }) =>
    h(
      ".cure",
      h(
        "div",
        changeList(changes),
        brings.length > 0 && h("p.help", `It brings: ${brings.map((each) => term(each)).join("; ")}.`),
      ),
      h(
        "button",
        {
          "aria-label": `Apply the cure of “${term(rule)}”`,
          disabled: !isCurrent() || made_for !== state.text,
          onmousedown: (event) => event.preventDefault(), // a finding that lost the focus would fold up
          onclick: () => apply("the cure", { made_for, changes }),
        },
        "Apply",
      ),
    );
  return (own ? [{ changes }] : tried).map(cure);
}
