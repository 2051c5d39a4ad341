// Finding things in the model's schema, which is the one definition of every field.

import { namesAt, state, within } from "./state.js";
import { label, nameOf, term } from "./terms.js";

export const kindOf = (node) => node?.["x-kind"];

/** An either's alternatives, or else the node itself. */
export const optionsOf = (node) =>
  kindOf(node) === "either"
    ? node.anyOf.filter((option) => kindOf(option) && kindOf(option) !== "shorthand")
    : [node];

export const optionOf = (node, kind) => optionsOf(node).find((option) => kindOf(option) === kind);

export const unitOf = (node) => optionsOf(node).find((option) => option?.["x-unit"])?.["x-unit"] ?? "";

function inside(node, part) {
  const { properties = {} } = optionOf(node, "section") ?? {};
  if (Object.hasOwn(properties, part)) return properties[part];
  return optionOf(node, "mapping")?.additionalProperties ?? optionOf(node, "list")?.items;
}

export const nodeAt = (path) => path.reduce(inside, state.start.schema);

/** The parts of a dotted key. The name of a leg or track may itself hold dots. */
export function pathOf(key) {
  const names = [...namesAt("legs"), ...namesAt("tracks")].sort((a, b) => b.length - a.length);
  const path = [];
  while (key) {
    path.push(names.find((name) => within(key, name)) ?? key.split(".")[0]);
    key = key.slice(path.at(-1).length + 1);
  }
  return path;
}

/** A key in words: what it is ("Gate"), and whose ("south · inbound"). */
export function describe(key) {
  const path = pathOf(key);
  const words = path.map((part, n) => {
    const holder = nodeAt(path.slice(0, n));
    if (kindOf(holder) === "list") return `no. ${Number(part) + 1}`;
    if (path[n - 1] === "phases") return part === "default" ? "all phases" : `phase ${part}`;
    if (kindOf(holder) === "mapping") return nameOf(part, path[0] === "tracks" ? "track" : "leg");
    return n === path.length - 1
      ? label(path)
      : ["in", "out", "crosswalk"].includes(part) && term(part).toLowerCase();
  });
  const what = words.pop() ?? "";
  const isEntry = ["list", "mapping"].includes(kindOf(nodeAt(path.slice(0, -1))));
  const whose = words.filter(Boolean).join(", ") || (path.length > 1 ? term(path[0]).toLowerCase() : "");
  return isEntry ? [label(path.slice(0, -1)), what] : [what, whose];
}
