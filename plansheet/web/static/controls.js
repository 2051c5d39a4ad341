// The box, menu or ticks that edit one value, chosen by its kind in the schema.

import { chooseFile, h, iconButton } from "./dom.js";
import { change, complain, set, typeIn } from "./editing.js";
import { isPoint, pointControl } from "./points.js";
import { leaving, retype } from "./retyping.js";
import { kindOf, nodeAt, optionOf, optionsOf, unitOf } from "./schema.js";
import { isRecord, letterOf, namesAt, roadNames, state, today, update, valueAt } from "./state.js";
import { chooseSurvey } from "./surveys.js";
import { label, term } from "./terms.js";
import { upload } from "./uploading.js";

// What the schema calls text, but the editor can offer more for.
const NAMES = { crosses: "legs", leg: "legs", meets: "legs", parallel_to: "tracks" };
const FILES = {
  logo: ".png,.jpg,.jpeg",
  base_map: ".dxf",
  points: ".csv,.txt,.pts,.pnezd",
  title_block: ".dxf,.yaml",
  settings: ".yaml",
  sequence_template: ".yaml",
  file: ".pdf",
};
const SUGGESTED = { title_block: ["odot", "local-agency"] };

// Where the first of two edits is often a mistake by itself.
const RETYPED = /^(legs\..+\.(phase|bearing)|tracks\..+\.(at|offset|bearing|radius)|signal\.rings|.+\.(profile|path|outline))$/;
const PARTNERS = { lat: "lon", lon: "lat", easting: "northing", northing: "easting" };

export const sheetNames = () =>
  Object.keys(state.preview?.sheets ?? {})
    .filter((name) => !state.preview.sheets[name])
    .concat(state.preview?.own_plans ?? [], state.preview?.state === "OR" ? ["profiles"] : []);

/** The other half of the origin's position, without which it would be a mistake. */
export const partnerOf = (path) =>
  path.length === 2 && path[0] === "location" && PARTNERS[path[1]] && ["location", PARTNERS[path[1]]];

export const typedAt = (path) =>
  partnerOf(path) && path.join(".") in state.halves ? state.halves[path.join(".")] : valueAt(path);

/** Both halves go into the model at once. Both may be pasted into the first. */
function setHalf(path, value, box) {
  const paths = [path, partnerOf(path)];
  const pasted = /^(-?\d+\.\d+)\s*[,\t ]\s*(-?\d+\.\d+)$/.exec(value)?.slice(1);
  const values = pasted ?? [value, typedAt(paths[1])];
  paths.forEach((each, n) => (state.halves[each.join(".")] = values[n]));
  if ((values[0] === null) !== (values[1] === null)) return (typeIn(box), update());
  const done = change({ do: "set", values: paths.map((each, n) => [each, values[n]]) }, pasted ? null : box);
  paths.forEach((each) => delete state.halves[each.join(".")]);
  return done;
}

/** The handlers of a box. `read` makes the value of its text. */
function typing(path, read) {
  const put = partnerOf(path) ? setHalf : RETYPED.test(path.join(".")) ? retype : set;
  return {
    oninput: ({ target }) => put(path, read(target.value), target),
    ...(put === retype && leaving(path)),
  };
}

export const idOf = (path) => `field:${encodeURIComponent(path.join("."))}`;
export const loose = (word) =>
  String(word)
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
export const isNo = (value) => /^(false|no|n|off|none)$/i.test(value);
const asText = (value) =>
  value && typeof value === "object" ? JSON.stringify(value).replaceAll('"', "") : (value ?? "");
const asNumber = (text) => (/^[-+]?(\d{1,9}\.?\d*|\.\d+)$/.test(text) ? Number(text) : text);
export const asList = (value) => (Array.isArray(value) ? value : value ? asText(value).split(/\s*,\s*/) : []);

export const assumptionAt = (key) => state.preview?.assumptions.find((assumption) => assumption.key === key);

/** What applies while the field is empty. */
function fallback(path, node) {
  const key = path.join(".");
  return assumptionAt(key)?.value ?? state.preview?.derived[key] ?? node.default;
}

export async function attach(accept, use) {
  await upload("attach", { file: state.file }, await chooseFile(accept)).then(
    ({ name }) => use(name),
    complain,
  );
}

export function control(path, node, more = {}) {
  const common = { id: idOf(path), "aria-describedby": `${idOf(path)}:help`, ...more };
  const value = typedAt(path);
  const group = kindOf(node) === "text" && NAMES[path.at(-1)];
  if (group)
    return menu(
      path,
      node,
      common,
      /^(crossing|signs)/.test(path[0])
        ? roadNames()
        : namesAt(group).filter((name) => group !== path[0] || name !== path[1]),
      String,
    );
  switch (kindOf(node)) {
    case "choice":
      return menu(path, node, common, node["x-choices"], (choice) => term(choice, path.at(-1)));
    case "flag":
      return menu(path, node, common, [true, false], term);
    case "point":
      return pointControl(path, node, common);
    case "list":
      return list(path, node, common, value);
    default:
      return takesPoint(path, node) ? pointInstead(path, node, common) : typed(path, node, common, value);
  }
}

/** A device that is switched on, or has a station, may have a point instead. */
const takesPoint = (path, node) =>
  kindOf(node) === "either" &&
  optionOf(node, "point") &&
  (isPoint(valueAt(path)) || state.opened.has(`point ${path.join(".")}`));

function pointInstead(path, node, common) {
  const back = () => {
    state.opened.delete(`point ${path.join(".")}`);
    return isPoint(valueAt(path)) ? set(path, null) : update();
  };
  return pointControl(path, optionOf(node, "point"), common, iconButton("close", "Give no point", back));
}

/** Whether the control needs the form's whole width. */
export const isWide = (path, node) =>
  kindOf(node) === "point" ||
  takesPoint(path, node) ||
  (kindOf(node) === "list" &&
    path.at(-1) !== "type7" &&
    ["choice", "point", "text"].includes(kindOf(node.items))) ||
  (kindOf(node) === "text" &&
    (Object.hasOwn(FILES, path.at(-1)) ||
      ["project.name", "project.credit"].includes(path.join(".")) ||
      ["description", "text"].includes(path.at(-1)) ||
      path[0] === "application"));

function box(options, unit) {
  const input = h("input", { autocomplete: "off", spellcheck: "false", ...options });
  // A value that carries its own unit, such as 42 m, is not also labeled ft.
  const bare = !/[a-z'"°%]/i.test(options.value || options.placeholder || "");
  return h("span.box", input, unit && bare && h("span.unit", unit));
}

function typed(path, node, common, value) {
  const key = path.at(-1);
  const isText = kindOf(node) === "text";
  const words = optionsOf(node)
    .flatMap((option) => (kindOf(option) === "flag" ? [true, false] : (option["x-choices"] ?? [])))
    .concat(isText ? (SUGGESTED[key] ?? []) : [])
    .concat(optionOf(node, "overlap") ? namesAt("signal", "overlaps") : []);
  const read = (text) => {
    if (isText || !text) return text || null;
    if (optionOf(node, "text")) return text.includes(",") ? text.split(/\s*,\s*/).filter(Boolean) : text;
    if (optionOf(node, "overlap") && letterOf(text)) return letterOf(text);
    return optionOf(node, "list") && /^[\dØø]/.test(text)
      ? text.split(/[\s,;]+/).filter(Boolean)
      : asNumber(text);
  };
  const options = {
    ...common,
    value: Array.isArray(value) ? value.join(", ") : asText(value),
    placeholder: String(fallback(path, node) ?? (optionOf(node, "flag") ? "by rule" : "")),
    list: words.length > 0 && `${common.id}:words`,
    ...typing(path, (text) => read(text.trim())),
  };
  if (isText && path[0] === "application" && key !== "file")
    return h("textarea.prose", { ...options, rows: 1 });
  const browse = key === "points" ? chooseSurvey : () => attach(FILES[key], (name) => set(path, name));
  return h(
    ".inputs",
    box(options, unitOf(node)),
    words.length > 0 &&
      h(
        "datalist",
        { id: options.list },
        words.map((word) => h("option", String(word))),
      ),
    optionOf(node, "point") &&
      iconButton("target", "Give it a point", () => (state.opened.add(`point ${path.join(".")}`), update())),
    key === "date" && !value && h("button.link", { onclick: () => set(path, today()) }, "Today"),
    isText &&
      Object.hasOwn(FILES, key) &&
      iconButton("upload", `Choose a file for ${label(path)}, to be copied beside the model`, browse),
  );
}

function menu(path, node, common, choices, titleOf) {
  const entered = valueAt(path);
  const flag =
    kindOf(node) === "flag" && (isNo(entered) ? false : /^(true|yes|y|on)$/i.test(entered) || undefined);
  const index = choices.findIndex((choice) =>
    kindOf(node) === "flag" ? choice === flag : loose(choice) === loose(entered ?? ""),
  );
  const otherwise = fallback(path, node);
  const isListed = entered !== null && assumptionAt(path.join("."))?.listed;
  const onchange = ({ target }) =>
    target.value !== "typed" && set(path, target.value === "" ? null : choices[target.value]);
  return h(
    "select",
    {
      ...common,
      class: entered === null && "empty",
      value: entered === null ? "" : index < 0 ? "typed" : String(index),
      onchange,
    },
    h(
      "option",
      { value: "" },
      otherwise === undefined || isListed ? "Not set" : `${titleOf(otherwise)} (default)`,
    ),
    choices.map((choice, n) => h("option", { value: String(n) }, titleOf(choice))),
    entered !== null && index < 0 && h("option", { value: "typed" }, asText(entered)),
  );
}

function list(path, node, common, value) {
  const kind = kindOf(node.items);
  if (kind === "choice") return ticks(path, node.items["x-choices"], asList(value ?? node.default), common);
  if (path.at(-1) === "tracks") return ticks(path, namesAt("tracks"), asList(value), common, String);
  if (path.at(-1) === "sheets")
    return ticks(path, [...new Set([...sheetNames(), ...asList(value)])], asList(value), common);
  if (!isWide(path, node)) {
    // Empty leaves it to the program, which is not the same as a list of nothing.
    const read = (text) => {
      if (optionOf(node.items, "overlap") && letterOf(text)) return [letterOf(text)]; // N is one, too
      if (isNo(text)) return [];
      return text ? text.split(kind === "text" ? /\s*,\s*/ : /[\s,;+]+/).filter(Boolean) : null;
    };
    const oninput = ({ target }) => set(path, read(target.value.trim()), target);
    return box({
      ...common,
      value: value?.length === 0 ? "none" : asList(value).join(", "),
      placeholder: node.minItems ? "a list" : "a list, or none",
      oninput,
    });
  }
  const items = Array.isArray(value) ? value : value === null ? [] : [value];
  const read = (line) => {
    if (kind !== "point") return line;
    const parts = line.split(/[\t;]|, /.test(line) ? /\s*[\t;]\s*|, +/ : /[, ]+/);
    const keyed = line.split(/\s*,\s*/).map((part) => part.split(/\s*:\s*/)); // as in "point: 101"
    return line.includes(":")
      ? Object.fromEntries(keyed.map(([key, text = ""]) => [key, asNumber(text)]))
      : parts.map(asNumber);
  };
  const written = (item) =>
    isRecord(item) ? Object.entries(item).map((pair) => pair.join(": ")) : [item].flat().map(asText);
  const readAll = (text) => {
    const lines = text
      .split("\n")
      .map((line) => line.trim())
      .filter(Boolean);
    return lines.length ? lines.map(read) : null;
  };
  return h("textarea", {
    ...common,
    rows: Math.min(Math.max(items.length + 1, 2), 8),
    placeholder:
      kind === "point"
        ? `One point a line, in feet: ${path.at(-1) === "profile" ? "0, 101.2" : "70, -190"}`
        : (state.preview?.derived[path.join(".")] ?? "One to a line"),
    value: items.map((item) => written(item).join(", ")).join("\n"),
    ...typing(path, readAll),
  });
}

function ticks(path, choices, value, common, titleOf = term) {
  const onchange = ({ currentTarget }) => {
    const boxes = currentTarget.querySelectorAll("input");
    const ticked = choices.filter((_, n) => boxes[n].checked);
    set(path, ticked.length || nodeAt(path).default ? ticked : null);
  };
  const tick = (choice) =>
    h(
      "label",
      h("input", { type: "checkbox", checked: value.map(loose).includes(loose(choice)) }),
      titleOf(choice),
    );
  return h(
    ".ticks",
    { ...common, role: "group", "aria-label": term(path.at(-1)), onchange },
    choices.map(tick),
  );
}
