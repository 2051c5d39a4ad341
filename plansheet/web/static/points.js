// A point, in whichever way the user has it: feet from the origin, northing and easting, latitude and
// longitude, station and offset, or its number in the surveyor's file.

import { h, iconButton } from "./dom.js";
import { change, tryChange, typeIn } from "./editing.js";
import { pickPoints } from "./picking.js";
import { leaving, retype } from "./retyping.js";
import { isRecord, namesAt, state, update, valueAt } from "./state.js";
import { chooseSurvey, isLocated, tieToSurvey } from "./surveys.js";
import { label, nameOf } from "./terms.js";

// Each way's name, and by their keys the names of its boxes.
const WAYS = {
  plan: ["From the origin", { 0: "east, ft", 1: "north, ft" }],
  station: ["Station, offset", { station: "station", offset: "offset, ft" }],
  grid: ["Northing, easting", { northing: "northing", easting: "easting" }],
  position: ["Latitude, longitude", { lat: "latitude", lon: "longitude" }],
  number: ["Survey point", { point: "number" }],
};
const SHORT = {
  0: "ft E",
  1: "ft N",
  station: "sta",
  offset: "off",
  northing: "N",
  easting: "E",
  lat: "lat",
  lon: "lon",
  point: "no.",
};
const PIXEL = { 0: "right", 1: "down" };
const BASES = ["leg", "street", "track"];
const PASTED_PAIR = /^(-?[\d+]+\.\d+)\s*[,;\s]\s*(-?\d+(?:\.\d+)?)$/;

const asNumber = (text) => (/^-?(\d{1,9}\.?\d*|\.\d+)$/.test(text) ? Number(text) : text);
export const isPoint = (value) => Array.isArray(value) || isRecord(value);

function wayOf(value) {
  if (!isRecord(value)) return value !== null && "plan";
  return Object.keys(WAYS).find((way) => Object.keys(WAYS[way][1]).some((key) => key in value));
}

/** The line that a station is most likely measured along: the part that the point belongs to. */
function baseOf(path, value) {
  const bases = BASES.flatMap((kind) => namesAt(`${kind}s`).map((name) => [kind, name]));
  const isNamed = ([kind, name]) => String(value?.[kind]).toLowerCase() === name.toLowerCase();
  const crossed = state.preview?.crossed.crossing?.[0]?.road;
  const likely = [...path.slice(1), crossed].map((part) => bases.find(([, name]) => name === part));
  return { bases, base: bases.find(isNamed) ?? likely.find(Boolean) ?? bases[0] };
}

const surveyedAt = (at) => state.preview?.survey.find((point) => String(point.at) === String(at));

/** For a new entry. One that the user would rather type starts at the origin. */
export async function clickedPoint(prompt) {
  const points = await pickPoints(prompt, 1);
  const [at = [0, 0]] = points ?? [];
  return points && (surveyedAt(at) ? { point: surveyedAt(at).number } : at);
}

/** What a way needs of the model before it can be used, and the link that leads there. */
function lacking(way) {
  if (way === "number" && !valueAt(["location", "points"]))
    return ["Choose the survey point file first", { onclick: chooseSurvey }];
  if (isLocated() || ["plan", "station"].includes(way)) return null;
  return way === "position"
    ? ["Give the origin its coordinates first", { "data-leads-to": "location.lat" }]
    : ["Tie the plan to the survey first", { onclick: tieToSurvey }];
}

/** `tools` stand beside the menu. Without `x-ways`, the pair is no place, and has only its two boxes. */
export function pointControl(path, node, common, tools = []) {
  const key = path.join(".");
  const entered = valueAt(path);
  const value =
    typeof entered === "string" && entered.includes(",")
      ? entered.split(/\s*,\s*/)
      : isPoint(entered)
        ? entered
        : null;
  // Until it is whole, a point is kept here. The way that was last chosen is the next point's too.
  const half = state.halves[key]?.of === JSON.stringify(entered) ? state.halves[key] : null;
  const isPlace = Boolean(node["x-ways"]);
  const way = isPlace ? half?.way || wayOf(value) || state.pointWay : "plan";
  const { bases, base: usual } = baseOf(path, value);
  const base = half?.base ?? usual;
  const boxes = isPlace ? WAYS[way][1] : PIXEL;
  const typed = half?.typed ?? value ?? {};
  const hold = (more) => (
    (state.halves[key] = { way, base, typed: {}, of: JSON.stringify(entered), ...more }),
    update()
  );
  const along = (line) => Object.fromEntries([line]);

  const oninput = async ({ target }) => {
    const inputs = [...target.closest(".inputs").querySelectorAll("input")];
    const pasted = inputs.length > 1 && target === inputs[0] && PASTED_PAIR.exec(target.value.trim());
    if (pasted && !inputs[1].value) inputs.forEach((input, n) => (input.value = pasted[n + 1]));
    const texts = Object.fromEntries(Object.keys(boxes).map((name, n) => [name, inputs[n].value.trim()]));
    const parts = Object.entries(texts).filter(([, text]) => text);
    hold({ typed: texts });
    if (parts.length && parts.length < inputs.length) return typeIn(target);
    const read = Object.fromEntries(
      parts.map(([name, text]) => [name, name === "point" ? text : asNumber(text)]),
    );
    const point = way === "plan" ? Object.values(read) : { ...(way === "station" && along(base)), ...read };
    const held = state.halves[key];
    await retype(path, parts.length ? point : null, target);
    if (state.halves[key] !== held) return;
    if (state.retyping?.problems.length) held.of = JSON.stringify(valueAt(path));
    else delete state.halves[key];
    update({ pointWay: isPlace ? way : state.pointWay });
  };
  /** A point that is there already is written anew, where it can be, and does not move. */
  const rewrite = async (way, base) => {
    state.pointWay = way;
    hold({ way, base, typed: value || way !== "station" ? {} : typed });
    if (value) await tryChange({ do: "point", path, way, along: along(base) }).catch(() => {});
    if (wayOf(valueAt(path)) === way) delete state.halves[key];
    update();
  };
  const pick = async () => {
    const [at] = (await pickPoints("Click its place on the sheet.", 1)) ?? [];
    const written = way === "plan" && surveyedAt(at) ? "number" : lacking(way) ? "plan" : way;
    if (at) await change({ do: "point", path, way: written, along: along(base), at });
    else document.getElementById(common.id)?.focus();
  };
  const box = ([name, title], n) =>
    h(
      "span.box",
      h("input", {
        ...(n === 0 && common),
        ...(way === "number" && { list: `${common.id}:points` }),
        ...leaving(path),
        value: String(typed[name] ?? ""),
        placeholder: title,
        title,
        "aria-label": `${label(path)}, ${title}`,
        autocomplete: "off",
        oninput,
      }),
      (typed[name] ?? "") !== "" && h("span.unit", SHORT[isPlace ? name : title] ?? title),
    );
  const menu = (title, value, options, onchange) =>
    h(
      "select",
      { "aria-label": `${label(path)}, ${title}`, value, onchange },
      options.map(([value, text]) => h("option", { value }, text)),
    );
  const [needs, link] = (isPlace && lacking(way)) || [];
  return h(
    ".point",
    isPlace &&
      h(
        ".way",
        menu(
          "given by",
          way,
          Object.entries(WAYS).map(([name, [title]]) => [name, title]),
          ({ target }) => rewrite(target.value, base),
        ),
        way === "station" &&
          menu(
            "along",
            String(bases.findIndex((each) => each.join() === base?.join())),
            bases.map(([kind, name], n) => [String(n), nameOf(name, kind)]),
            ({ target }) => rewrite(way, bases[target.value]),
          ),
        iconButton("target", "Click its place on the sheet", pick),
        tools,
      ),
    h(".inputs", Object.entries(boxes).map(box)),
    way === "number" &&
      h(
        "datalist",
        { id: `${common.id}:points` },
        state.preview?.survey.map(({ number, description }) => h("option", { value: number }, description)),
      ),
    needs && h("button.link.help", link, needs),
  );
}
