// Editing a leg's or street's cross-section: choose a strip of its picture, and its fields follow.

import { control, idOf } from "./controls.js";
import { arrowShapes, picture, stripsOf } from "./cross-section.js";
import { h, icon, iconButton } from "./dom.js";
import { change, set } from "./editing.js";
import { confirmation, field, form, row } from "./fields.js";
import { nodeAt, optionOf } from "./schema.js";
import { namesAt, state, update, valueAt, within } from "./state.js";
import { label, nameOf, term } from "./terms.js";

const TURNS = { L: "Left", T: "Through", R: "Right" };
const ICON_BOXES = { L: "-20 9 26 26", T: "-15 -1 30 30", R: "-6 9 26 26" };
const SIDES = { in: "Approach side", out: "Departure side" };
export const PARTS = ["lanes_in", "lanes_out", "median", "shoulder", "sidewalk"];
const NOTICED = 0.5; // ft out of line
const USUAL_TAPER = 60;

const nameOfStrip = ({ kind, way, place, side }) =>
  kind === "lane" ? `${term(way).slice(0, -1)} ${place + 1}` : kind === "edge" ? SIDES[side] : "Median";

function summary(strip) {
  if (strip.kind !== "lane") return nameOfStrip(strip);
  const turns =
    strip.way === "lanes_in" && [...(strip.turns ?? "T")].map((letter) => TURNS[letter]).join(" + ");
  const what = strip.use === "motor" ? turns : strip.use;
  return [nameOfStrip(strip), what && what.toLowerCase()].filter(Boolean).join(", ");
}

/** The keys of a strip's own fields. */
const keysOf = (path, { kind, id, side }) =>
  (kind === "edge" ? [`shoulder.${side}`, `sidewalk.${side}`] : [id]).map(
    (key) => `${path.join(".")}.${key}`,
  );

/** A model that only counts its lanes leaves their turns to the program. */
function strips([group, name]) {
  const section = state.pictures[group][name];
  const derived = group === "legs" && section.counted && state.preview?.lanes[name];
  const lanes_in = section.lanes_in.map((lane, n) => ({
    ...lane,
    turns: lane.turns || derived?.[n] || null,
  }));
  return stripsOf({ ...section, lanes_in });
}

export function crossSection(path) {
  if (!state.pictures?.[path[0]][path[1]]) return null;
  const [all, owner] = [strips(path), path.join(".")];
  const memory = `strip ${owner}`;
  const isAt = (strip, key) => keysOf(path, strip).some((own) => within(key, own));
  const isPartOf = (strip, key) =>
    key.length > owner.length && keysOf(path, strip).some((own) => within(own, key));
  const chosen =
    all.find((strip) => isAt(strip, state.reveal)) ??
    all.findLast((strip) => isPartOf(strip, state.reveal) && !strip.place) ??
    all.find((strip) => strip.id === state.chosen[memory]) ??
    all.find((strip) => strip.way === "lanes_in") ??
    all.findLast((strip) => strip.kind === "lane") ??
    all.find((strip) => strip.kind === "median");
  state.chosen[memory] = chosen.id;
  const tabId = (id) => `strip:${encodeURIComponent(`${owner}.${id}`)}`;
  const choose = (id, focus) => {
    update({ chosen: { ...state.chosen, [memory]: id } });
    if (focus) queueMicrotask(() => document.getElementById(tabId(state.chosen[memory]))?.focus());
  };
  const lanesOf = (way) => all.filter((strip) => strip.way === way);

  const onLanes = async (request, way, place, focus) => {
    const before = state.text;
    await change({ ...request, path: [...path, way] });
    if (state.text !== before) choose(place < 0 ? "median" : `${way}.${place}`, focus);
  };
  // Lanes are listed from their own driver's left, so those that leave run the other way across the picture.
  const neighbor = (step) => {
    const to = chosen.place + (chosen.way === "lanes_in" ? step : -step);
    return to >= 0 && to < lanesOf(chosen.way).length ? to : null;
  };
  const move = (step, focus) => {
    const to = neighbor(step);
    if (to !== null) onLanes({ do: "move-lane", place: chosen.place, to }, chosen.way, to, focus);
  };
  const remove = () => {
    const next = Math.min(chosen.place, lanesOf(chosen.way).length - 2);
    onLanes({ do: "remove-lane", place: chosen.place }, chosen.way, next, true);
  };
  // A new through lane goes between those that turn left and those that turn right.
  const add = (way) => {
    const lanes = lanesOf(way).sort((a, b) => a.place - b.place);
    const found = lanes.findIndex((lane) => lane.use !== "motor" || !/L/.test(lane.turns ?? ""));
    const place = found < 0 ? lanes.length : found;
    const lane =
      path[0] === "legs" && way === "lanes_in" && !lanes.length && namesAt("legs").length > 2 ? "LTR" : "T";
    onLanes({ do: "add-lane", place, lane }, way, place);
  };
  const adder = (way) => {
    const disabled = lanesOf(way).length >= optionOf(nodeAt([...path, way]), "list").maxItems;
    const name = term(way).slice(0, -1);
    const options = {
      onclick: () => add(way),
      disabled,
      "aria-label": `Add ${way === "lanes_in" ? "an" : "a"} ${name.toLowerCase()}`,
    };
    return h("button.add", options, icon("plus"), name);
  };

  const onkeydown = (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const next = step ? all[all.indexOf(chosen) + step] : { Home: all[0], End: all.at(-1) }[event.key];
    if (step && event.shiftKey) chosen.kind === "lane" && move(step, true);
    else if (next) choose(next.id, true);
    else if (["Delete", "Backspace"].includes(event.key) && chosen.kind === "lane") remove();
    else return;
    event.preventDefault();
  };
  const tab = (strip) => ({
    id: tabId(strip.id),
    title: summary(strip),
    class:
      state.problems.some(({ key }) => isAt(strip, key) || (strip.kind === "edge" && isPartOf(strip, key))) &&
      "mistaken",
    "aria-selected": strip.id === chosen.id,
    tabindex: strip.id === chosen.id ? "0" : "-1",
    onclick: () => choose(strip.id),
  });
  const tools = chosen.kind === "lane" && [
    iconButton("left", "Move it left (Shift+Left)", () => move(-1), { disabled: neighbor(-1) === null }),
    iconButton("right", "Move it right (Shift+Right)", () => move(1), { disabled: neighbor(1) === null }),
    iconButton("trash", "Remove this lane (Delete)", remove),
  ];
  const content = { lane: laneFields, median: medianFields, edge: edgeFields }[chosen.kind];
  const stops = path[0] === "legs" && namesAt("legs").length > 2;
  return h(
    ".lanes",
    { "data-key": `${owner}.lanes_in` },
    h("h4", "Cross section", h("span", "as the approaching driver sees it")),
    picture(all, { stops, tab, onkeydown, "aria-label": "Cross section" }),
    h(".adders", adder("lanes_out"), adder("lanes_in")),
    h(".messages"),
    PARTS.map((part) => confirmation([...path, part], label([...path, part]))),
    h(
      ".inspector",
      { role: "tabpanel", "aria-label": nameOfStrip(chosen), "data-key": keysOf(path, chosen).at(-1) },
      h(".inspector-head", h("h5", nameOfStrip(chosen)), tools),
      h(".messages"),
      h(".inspected", content(path, chosen, all)),
    ),
    outOfLine(path),
  );
}

function outOfLine([group, leg]) {
  const { facing } = state.pictures[group][leg];
  if (!facing || facing.miss < NOTICED) return null;
  return h(
    "p.note.info",
    `Its through lanes are ${facing.miss} ft out of line with those of the ${nameOf(facing.leg, "leg")}. `,
    h("button.link", { onclick: () => change({ do: "line-up", leg }) }, "Line them up"),
  );
}

/** A field whose empty box shows what then applies. */
const withDefault = (path, value) =>
  row(path, label(path), control(path, { ...nodeAt(path), default: value }));

/** Marks a field as the one for its section's short form: `median: 12` is a width. */
function standingIn(path, value) {
  const field = withDefault(path, value);
  field.dataset.short = path.slice(0, -1).join(".");
  return field;
}

function turnButtons(path, turns) {
  const button = ([letter, name]) => {
    const pressed = turns.includes(letter);
    const toggled = Object.keys(TURNS).filter((each) => turns.includes(each) !== (each === letter));
    const options = {
      id: letter === "L" && idOf(path),
      "aria-pressed": pressed,
      "aria-label": name,
      title: name,
      onclick: () => toggled.length && set(path, toggled.join("")),
    };
    return h(
      "button",
      options,
      h("svg.arrow", { viewBox: ICON_BOXES[letter], "aria-hidden": true }, arrowShapes(letter)),
    );
  };
  return row(
    path,
    "Turns",
    h(".turns", { role: "group", "aria-label": "Turns" }, Object.entries(TURNS).map(button)),
  );
}

function laneFields(owner, lane, all) {
  const path = [...owner, lane.way, lane.place];
  const given = (...key) => valueAt([...path, ...key]) !== null;
  const meets = owner[0] === "legs" && lane.way === "lanes_in" && namesAt("legs").length > 2;
  const motor = all.filter((other) => other.way === "lanes_in" && other.use === "motor");
  const maySlip = meets && motor.length > 1 && motor.at(-1) === lane;
  const onchange = ({ target }) => set([...path, "slip"], target.checked || null);
  const apart = given("slip", "path");
  return [
    field([...path, "use"]),
    ((meets && lane.use === "motor") || (given("turns") && lane.turns !== "T")) &&
      turnButtons([...path, "turns"], lane.turns ?? "T"),
    withDefault([...path, "width"], lane.usual),
    (!apart || given("until")) && withDefault([...path, "until"], "all the way"),
    (given("until") || given("taper")) && withDefault([...path, "taper"], USUAL_TAPER),
    (maySlip || given("slip")) &&
      h(
        "label.none",
        { "data-key": [...path, "slip"].join(".") },
        h("input", { type: "checkbox", checked: given("slip"), onchange }),
        "Slip lane, behind an island",
      ),
    given("slip") && form([...path, "slip"], ["radius", "control", "path"]),
  ];
}

function medianFields(owner, median) {
  const path = [...owner, "median"];
  const bounded = ["from", "until", "taper"].some((key) => valueAt([...path, key]) !== null);
  return [
    standingIn([...path, "width"], "none"),
    withDefault([...path, "raised"], median.raised),
    withDefault([...path, "from"], "the start"),
    withDefault([...path, "until"], "all the way"),
    bounded && withDefault([...path, "taper"], "none"),
  ];
}

const edgeFields = (owner, { side }) =>
  ["shoulder", "sidewalk"].map((part) => standingIn([...owner, part, side], "none"));
