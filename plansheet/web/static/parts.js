// The forms of the legs, streets, tracks and other crossings, one at a time.

import { loose } from "./controls.js";
import { askFor, toast } from "./dialogs.js";
import { h, iconButton, tabs } from "./dom.js";
import { change, tryChange } from "./editing.js";
import { addButton, fields, form, row } from "./fields.js";
import { crossSection, PARTS } from "./lanes.js";
import { offerOverlap } from "./overlaps.js";
import { nodeAt } from "./schema.js";
import { namesAt, state, update, valueAt, within } from "./state.js";
import { nameOf } from "./terms.js";

// By the key that chooses it, each way of placing a part: its name and its fields.
const WAYS = {
  legs: { bearing: ["Straight", "bearing"], path: ["Along points", "path"] },
  streets: { meets: ["From a leg", "meets", "at", "bearing"], path: ["Along points", "path"] },
  tracks: {
    crosses: ["Across a leg", "crosses", "at", "bearing", "radius"],
    through: ["Through a point", "through", "bearing", "radius"],
    parallel_to: ["Beside a track", "parallel_to", "offset"],
    path: ["Along points", "path"],
  },
};
const choose = (group, name) => update({ chosen: { ...state.chosen, [group]: name } });

export function picker(group, content, { verb = "Add", full = false } = {}) {
  const names = namesAt(group);
  const wanted = names.filter((name) => within(state.reveal, `${group}.${name}`)).at(-1);
  const name = (state.chosen[group] =
    wanted ?? (names.includes(state.chosen[group]) ? state.chosen[group] : names[0]));
  const noun = group.slice(0, -1);
  const { minProperties, maxProperties } = nodeAt([group]);
  const add = async () => {
    await change({ do: "add", group });
    choose(group, namesAt(group).find((other) => !names.includes(other)) ?? name);
  };
  const rename = () => {
    const run = async (to) => {
      const other = names.find((each) => each !== name && loose(each) === loose(to));
      await tryChange(
        other ? { do: "swap-names", group, names: [name, other] } : { do: "rename", group, name, to },
      );
      choose(group, other ?? to);
      if (other) toast(`The ${noun}s ${name} and ${other} have swapped names. Undo takes that back.`);
    };
    const help = `Whatever refers to this ${noun} will follow. Give another ${noun}'s name, and the two swap.`;
    askFor({ title: `Rename the ${noun}`, label: "Name", value: name, help, verb: "Rename", run });
  };
  const remove = async () => {
    await change({ do: "remove", group, name });
    if (!namesAt(group).includes(name)) toast(`Removed the ${nameOf(name, noun)}. Undo brings it back.`);
  };
  const mistaken = (other) => state.problems.some((problem) => within(problem.key, `${group}.${other}`));
  const items = names.map((other) => ({ name: other, content: other, class: mistaken(other) && "mistaken" }));
  if (!names.length) return h(".buttons", { "data-key": group }, addButton(`${verb} a ${noun}`, add));
  return [
    h(
      ".picker",
      tabs("pills", `${noun}s`, items, name, (other) => choose(group, other)),
      iconButton("plus", `${verb} a ${noun}`, add, { disabled: full || names.length >= maxProperties }),
    ),
    name !== undefined &&
      h(
        ".part",
        { "data-key": `${group}.${name}` },
        h(
          ".part-head",
          h("h3", nameOf(name, noun)),
          h("button.link", { onclick: rename }, "Rename"),
          h("button.link", { onclick: remove, disabled: names.length <= minProperties }, "Remove"),
        ),
        h(".messages"),
        content([group, name]),
      ),
  ];
}

/** The menu of ways, and the names of the fields that the present way uses. */
function placing(path, title, description) {
  const [group, name] = path;
  const ways = WAYS[group];
  const given = (key) => valueAt([...path, key]) !== null;
  // While its field is being retyped, a way stays chosen.
  const remembered = `way ${path.join(".")}`;
  const way = (state.chosen[remembered] =
    Object.keys(ways).find(given) ?? state.chosen[remembered] ?? Object.keys(ways)[0]);
  const all = [...new Set(Object.values(ways).flatMap(([, ...names]) => names))];
  const onchange = ({ target }) => change({ do: "place", group, name, way: target.value });
  const options = Object.entries(ways).map(([value, [text]]) => h("option", { value }, text));
  const menu = h(
    "select",
    { id: `field:${encodeURIComponent(`${path.join(".")}.way`)}`, value: way, onchange },
    options,
  );
  const used = [...new Set([...ways[way].slice(1), ...all.filter(given)])];
  return { menu: row([...path, "way"], title, menu, { description }), used, all };
}

/** A right turn has a mode only once it has a phase of its own. */
function phasing(path) {
  const hasArrow = ["phase", "mode"].some((key) => valueAt([...path, "right_turn", key]) !== null);
  const right = ["phase", ...(hasArrow ? ["mode"] : []), "on_red"].map((key) => `right_turn.${key}`);
  return ["phase", "left_turn.phase", "left_turn.mode", ...right];
}

export const legs = () =>
  picker("legs", (path) => {
    const { menu, used, all } = placing(path, "Centerline", "Points give a curved leg.");
    const signal =
      namesAt("legs").length > 2 ? [...phasing(path), "crosswalk", "stop_line", "corner_radius"] : [];
    const withOffer = (name) => [fields(path, [name]), offerOverlap([...path, ...name.split(".")])];
    return [
      fields(path, ["street", ...used, "speed"]),
      crossSection(path),
      signal.length > 0 && [h("h4", "At the intersection"), signal.map(withOffer)],
      h("h4", "Along the leg"),
      menu,
      form(path, ["grade", "lane_width", "offset", "ends"], [...all, ...signal, "street", "speed", ...PARTS]),
    ];
  });

export const streets = () =>
  picker("streets", (path) => {
    const { menu, used, all } = placing(path, "Placed", "You can also drag the street on the sheet.");
    return [
      fields(path, ["street"]),
      menu,
      fields(path, [...used, "control"]),
      crossSection(path),
      form(path, ["ends", "driveway", "opening"], [...all, "street", "control", ...PARTS]),
    ];
  });

export const tracks = () =>
  picker("tracks", (path) => {
    const { menu, used, all } = placing(path, "Placed", "You can also drag the track on the sheet.");
    return [menu, form(path, [...used, "speed"], all)];
  });
