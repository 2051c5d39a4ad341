// Forms, built by walking the schema: a field for each value, and a fold for each section, list and mapping.

import { assumptionAt, attach, control, idOf, isNo, isWide, partnerOf, typedAt } from "./controls.js";
import { dialog, question } from "./dialogs.js";
import { h, icon, iconButton } from "./dom.js";
import { change, set, tryChange } from "./editing.js";
import { retypingNote } from "./retyping.js";
import { kindOf, nodeAt, optionOf, optionsOf, pathOf, roadNoun, unitOf } from "./schema.js";
import { isRecord, letterOf, namesAt, state, update, valueAt, within } from "./state.js";
import { label, nameOf, term } from "./terms.js";
import { sentence } from "./wording.js";

const BY_LEG = ["devices", "observed", "parallel_signs"];
// Where the schema's own words are about how the value is typed.
const DESCRIPTIONS = { preempt: "Whether it calls the signal too, on an input of its own." };
const ENTRIES_SHOWN = 30;
const keyOf = (path) => path.join(".");
const help = (path, text) => h("p.help", { id: `${idOf(path)}:help` }, sentence(text ?? ""));
const isWanted = (key) =>
  [state.reveal, ...state.problems.map((problem) => problem.key)].some((wanted) => within(wanted, key));

/** Hides its content until opened, or until a mistake or a link leads to one of the keys that it holds. */
export function fold(id, title, keys, content, { aside, tool } = {}) {
  if (keys.some(isWanted)) state.opened.add(id);
  const open = state.opened.has(id);
  const onclick = () => (state.opened[open ? "delete" : "add"](id), update());
  return h(
    "section.fold",
    { "data-key": id },
    h(
      ".fold-head",
      h(
        "button",
        { "aria-expanded": open, onclick },
        icon("right"),
        h("span", title),
        aside && h("span.aside", aside),
      ),
      tool,
    ),
    open && h(".fold-body", content()),
  );
}

/** The named fields of a section, and all its others folded away. `shown` are those that the form has elsewhere. */
export function form(path, first, shown = []) {
  const { properties } = optionOf(nodeAt(path), "section");
  const named = [...first, ...shown].map((name) => name.split(".")[0]);
  const rest = Object.keys(properties).filter((name) => !named.includes(name));
  const entered = rest.filter((name) => valueAt([...path, name]) !== null).length;
  const keys = rest.map((name) => keyOf([...path, name]));
  return [
    fields(path, first),
    rest.length > 0 &&
      fold(`more ${keyOf(path)}`, "More", keys, () => fields(path, rest), {
        aside: entered > 0 && `${entered} set`,
      }),
  ];
}

export const fields = (path, names) => names.map((name) => field([...path, ...name.split(".")]));

/** Fields under a heading, where a mistake or a link can lead. */
export const group = (path, title, ...content) =>
  h(".group", { "data-key": keyOf(path) }, h("h4", title), h(".messages"), content);

export function field(path, title = label(path), description = undefined) {
  const node = nodeAt(path);
  const key = keyOf(path);
  const folded = (content) =>
    fold(key, title, [key], () => [help(path, node.description), content()], {
      aside: valueAt(path) !== null && "set",
    });
  if (kindOf(node) === "section") return folded(() => section(path));
  if (kindOf(node) === "mapping") return folded(() => mapping(path));
  if (kindOf(node) === "list" && optionOf(node.items, "section")) return folded(() => entries(path));
  if (optionOf(node, "section")) return optional(path, title);
  return row(path, title, control(path, node), { wide: isWide(path, node), description });
}

export function row(path, title, input, { wide, description = nodeAt(path).description } = {}) {
  const labeled = h("label", { for: idOf(path) }, title);
  return h(
    ".field",
    { class: wide && "wide", "data-key": keyOf(path) },
    labeled,
    input,
    help(path, description),
    confirmation(path),
    drawnValue(path),
    retypingNote(path),
    lacksPartner(path) && h("p.note.info", `Enter the ${label(partnerOf(path)).toLowerCase()} too.`),
  );
}

const lacksPartner = (path) => partnerOf(path) && typedAt(path) !== null && typedAt(partnerOf(path)) === null;

/** Beside a field measurement. */
function drawnValue(path) {
  const drawn = path.at(-2) === "measured" && state.preview?.derived[keyOf(path)];
  return typeof drawn === "number" && h("p.drawn", `Drawn: ${drawn.toFixed(2)} ft`);
}

/** An assumption about how an entered value is read has nothing to write into the model. */
export function canConfirm({ key, value, listed }) {
  const typed = valueAt(pathOf(key));
  return listed || (value !== null && (letterOf(typed) ?? String(typed)) !== String(value));
}

export const confirm = (key) => change({ do: "confirm", key });

export function confirmation(path, subject = "") {
  const assumption = assumptionAt(keyOf(path));
  if (!assumption || (!assumption.listed && valueAt(path) !== null) || !canConfirm(assumption)) return null;
  const button = h(
    "button.link",
    { disabled: state.problems.length > 0, onclick: () => confirm(assumption.key) },
    "Confirm",
  );
  const said = subject ? `${subject}: a guess. ` : assumption.listed ? "A guess. " : "Assumed. ";
  return h("p.assumed", { title: assumption.why }, said, button);
}

/** A time that is off, or as long as the design needs, or given. */
export function switchedTime(path) {
  const value = valueAt(path);
  const key = keyOf(path);
  const isOn = /^(true|yes|y|on)$/i.test(value);
  // While its seconds are being retyped, they stay chosen.
  const isGiven = value === null ? state.opened.has(key) : !isOn && !isNo(value);
  const onchange = ({ target }) => {
    state.opened[target.value === "given" ? "add" : "delete"](key);
    set(path, { "": null, on: true, given: assumptionAt(key)?.value ?? null }[target.value]);
  };
  const options = [
    ["", "None"],
    ["on", "As long as needed"],
    ["given", "A given time"],
  ].map(([value, text]) => h("option", { value }, text));
  const way = isGiven ? "given" : isOn ? "on" : "";
  const menu = h("select", { id: idOf([...path, "way"]), value: way, onchange }, options);
  if (isGiven) state.opened.add(key);
  const seconds = { ...optionsOf(nodeAt(path)).find(unitOf), default: "" };
  const description = "An earlier input that only clears pedestrians. It lies outside the 50 s.";
  const needed = isOn && assumptionAt(key) ? ` It needs ${assumptionAt(key).value} s.` : "";
  return h(
    ".switched",
    { "data-key": key },
    row([...path, "way"], label(path), menu, { description: description + needed }),
    isGiven &&
      row(path, "Its time", control(path, seconds), { description: "How long before the vehicles' input." }),
  );
}

const section = (path) => fields(path, Object.keys(optionOf(nodeAt(path), "section").properties));

/** A section that can also be switched off, as a crosswalk can. */
function optional(path, title) {
  const value = valueAt(path);
  const now = value === null ? "" : isNo(value) ? "no" : "yes";
  const onchange = ({ target }) =>
    set(path, { "": null, yes: nodeAt(path).default === false || {}, no: false }[target.value]);
  const options = [
    ["", nodeAt(path).default === false ? "No (default)" : "By rule"],
    ["yes", "Yes"],
    ["no", "No"],
  ].map(([value, text]) => h("option", { value }, text));
  const menu = h("select", { id: idOf(path), class: !now && "empty", value: now, onchange }, options);
  const description = DESCRIPTIONS[path.at(-1)];
  return [row(path, title, menu, { description }), now === "yes" && h(".fold-body", section(path))];
}

function mapping(path) {
  const names = namesAt(...path);
  if (BY_LEG.includes(path.at(-1))) {
    return [...new Set([...namesAt("legs"), ...names])].map((name) =>
      field([...path, name], nameOf(name, roadNoun(name))),
    );
  }
  const choices = nodeAt(path)["x-key"]["x-choices"];
  if (choices) return fields(path, choices);
  const entry = (name) =>
    h(
      ".entry",
      field([...path, name], name),
      iconButton("close", `Remove ${name}`, () => set([...path, name], null)),
    );
  const isPoint = kindOf(nodeAt([...path, ""])) === "point";
  const add = () => {
    const [name, value] = [h("input", { required: true }), h("input", { required: true })];
    const run = () => tryChange({ do: "set", values: [[[...path, name.value.trim()], value.value.trim()]] });
    dialog(label(path), h(".pair", question("Line", name), question("Value", value)), [
      { label: "Cancel" },
      { label: "Add", primary: true, run },
    ]);
  };
  return [
    names.map(entry),
    isPoint
      ? h("p.help", `Drag ${path.at(-1) === "labels" ? "a label" : "one"} on the sheet to pin it.`)
      : addButton("Add a line", add),
  ];
}

export const addButton = (text, onclick) => h("button.add", { onclick }, icon("plus"), text);

/** Asks for what a new entry cannot be without, so that it is whole from the start. */
function newEntry(path) {
  const { required, properties } = optionOf(nodeAt([...path, 0]), "section");
  const inputs = required.map((name) => {
    const choices = name === "leg" ? namesAt("legs") : properties[name]["x-choices"];
    const options = choices?.map((value) => h("option", { value }, name === "leg" ? value : term(value)));
    return options ? h("select", options) : h("input", { required: true });
  });
  const questions = required.map((name, n) => question(term(name), inputs[n], properties[name].description));
  return new Promise((resolve) => {
    const run = () => resolve(Object.fromEntries(required.map((name, n) => [name, inputs[n].value.trim()])));
    if (!required.length) run();
    else dialog(label(path), questions, [{ label: "Cancel" }, { label: "Add", primary: true, run }]);
  });
}

/**
 * A list of sections. `adders` gives, by its button's text, a function that makes a new entry, or null.
 * `told` has the functions that give an entry's `name` and `aside`.
 */
export function entries(path, adders = { Add: () => newEntry(path) }, content = section, told = {}) {
  const key = keyOf(path);
  const value = valueAt(path);
  const items = Array.isArray(value) ? value : value === null ? [] : [value];
  // One entry may be typed in place of a list of one, and a file's name in place of its entry.
  const spelledOut = () => items.map((item) => (isRecord(item) ? item : { file: item }));
  const append = async (item) => {
    if (!item) return;
    state.opened.add(`${key}.${items.length}`);
    const now = valueAt(path); // the user may have been a while choosing
    await (Array.isArray(now) && now.length
      ? set([...path, now.length], item)
      : set(path, [...spelledOut(), item]));
    const first = document.querySelector(`[data-key="${CSS.escape(`${key}.${items.length}`)}"] input`);
    if (first && !first.value) first.focus();
    first?.closest(".fold").scrollIntoView({ block: "nearest" });
  };
  const entry = (item, n) => {
    const name =
      (isRecord(item) ? (told.name?.(item, n) ?? item.name ?? item.title ?? item.file ?? item.leg) : item) ??
      `No. ${n + 1}`;
    const tool = iconButton("close", `Remove ${name}`, () =>
      set(items.length > 1 ? [...path, n] : path, null),
    );
    const body = () =>
      Array.isArray(value) && isRecord(item)
        ? content([...path, n])
        : addButton("Show its fields", () => set(path, spelledOut()));
    return fold(`${key}.${n}`, String(name), [`${key}.${n}`], body, {
      aside: isRecord(item) && (told.aside?.(item) ?? (typeof item.kind === "string" && term(item.kind))),
      tool,
    });
  };
  const all = state.opened.has(`all ${key}`) || items.length <= ENTRIES_SHOWN;
  const shown = (n) => all || n < ENTRIES_SHOWN || isWanted(`${key}.${n}`) || state.opened.has(`${key}.${n}`);
  const none = h("input", {
    type: "checkbox",
    checked: value !== null,
    onchange: ({ target }) => set(path, target.checked ? [] : null),
  });
  const takesFiles = Boolean(nodeAt([...path, 0, "file"]));
  return [
    items.map((item, n) => shown(n) && entry(item, n)),
    !all &&
      h(
        "button.link",
        { onclick: () => (state.opened.add(`all ${key}`), update()) },
        `Show all ${items.length}`,
      ),
    !items.length && !takesFiles && !told.name && h("label.none", none, "There are none"),
    h(
      ".buttons",
      takesFiles
        ? addButton("Add a PDF…", () => attach(".pdf", (file) => append({ file })))
        : Object.entries(adders).map(([text, make]) =>
            addButton(text, async () => append(await make(items.length + 1))),
          ),
    ),
  ];
}
