// A leg's lanes, drawn as the approaching driver sees them.

import { asList, idOf } from "./controls.js";
import { h, icon, iconButton } from "./dom.js";
import { set } from "./editing.js";
import { row } from "./fields.js";
import { nodeAt, optionOf } from "./schema.js";
import { state, valueAt } from "./state.js";
import { label } from "./terms.js";

const MOVEMENTS = {
  L: { name: "left", shaft: "M20 42V31q0-7-7-7h-2", head: "M12 19l-8 5 8 5z" },
  T: { name: "through", shaft: "M20 42V12", head: "M15 13l5-9 5 9z" },
  R: { name: "right", shaft: "M20 42V31q0-7 7-7h2", head: "M28 19l8 5-8 5z" },
};

function arrow(lane) {
  const parts = [...lane].map((letter) => MOVEMENTS[letter]);
  const drawn = parts.map(({ shaft, head }) => [h("path.shaft", { d: shaft }), h("path.head", { d: head })]);
  return h("svg.arrow", { viewBox: "0 0 40 46", "aria-hidden": true }, drawn);
}

function words(lane) {
  const text = [...lane].map((letter) => MOVEMENTS[letter].name).join(" + ");
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** `TL` and `thru-right` are LT and TR. A model that only counts its lanes leaves their use to the program. */
function lanesOf(leg, most) {
  const typed = valueAt(["legs", leg, "lanes_in"]) ?? "1";
  if (/^\d+$/.test(typed)) {
    const derived = state.preview?.lanes[leg];
    return Array.from({ length: Math.min(typed, most) }, (_, n) => derived?.[n] || "T");
  }
  const letters = (lane) =>
    String(lane)
      .toUpperCase()
      .replace(/(L)EFT|(T)HR(?:OUGH|U)|(R)IGHT/g, "$1$2$3");
  return asList(typed).map((lane) => [..."LTR"].filter((letter) => letters(lane).includes(letter)).join(""));
}

export function laneEditor(leg) {
  const path = ["legs", leg, "lanes_in"];
  const { items, maxItems } = optionOf(nodeAt(path), "list");
  const lanes = lanesOf(leg, maxItems);
  const lane = (movements, n) => {
    const onchange = ({ target }) => set(path, lanes.with(n, target.value));
    const options = items["x-choices"].map((value) => h("option", { value }, words(value)));
    return h(
      ".lane",
      arrow(movements),
      h("span.letters", movements || "?", icon("down")),
      h(
        "select",
        {
          id: !n && idOf(path),
          "aria-label": `Lane ${n + 1}`,
          title: words(movements),
          value: movements,
          onchange,
        },
        options,
      ),
      iconButton("close", `Remove lane ${n + 1}`, () => set(path, lanes.toSpliced(n, 1))),
    );
  };
  // A new through lane goes to the left of those that turn right.
  const place = lanes.findIndex((movements) => !movements.includes("L"));
  const add = () =>
    set(path, lanes.toSpliced(place < 0 ? lanes.length : place, 0, lanes.length ? "T" : "LTR"));
  const leaving = Math.min(parseInt(valueAt(["legs", leg, "lanes_out"]) ?? 1) || 0, maxItems);
  const road = h(
    ".road",
    leaving > 0 &&
      h(
        ".leaving",
        { title: "Departure lanes" },
        Array.from({ length: leaving }, () => h(".lane", arrow("T"))),
      ),
    h(".entering", lanes.map(lane)),
    iconButton("plus", "Add a lane", add, { disabled: lanes.length >= maxItems }),
  );
  return row(path, label(path), road, {
    wide: true,
    description: "As the approaching driver sees them. Click a lane to change it.",
  });
}
