// The forms of the crossing that preempts the signal, and of the site's other crossings.

import { h } from "./dom.js";
import { fields, fold, form, group } from "./fields.js";
import { picker } from "./parts.js";
import { roadNoun } from "./schema.js";
import { crossingSignal, SIGNALS, signalsAt } from "./signals.js";
import { namesAt, roadNames, state, valueAt } from "./state.js";
import { nameOf, term } from "./terms.js";

const WHICH = ["tracks", "crosses"];
const TAPED = ["csd", "mtcd", "sbd"];
const OF_ANOTHER = ["warning", "railroad", "usdot", "milepost", "preempt"];

/** Those that this approach has come first. */
function measurements(path) {
  const drawn = TAPED.filter((name) => state.preview?.derived[[...path, name].join(".")] !== undefined);
  return group(path, "Measured in the field", form(path, drawn));
}

function devices(path, exits) {
  const key = [...path, "devices"].join(".");
  const approaches = state.preview?.crossed[path.join(".")] ?? [];
  const sides = new Map(
    approaches.map(({ road, direction, label }) => [`${road}.${direction}`, [road, direction, label]]),
  );
  // Exit gates and devices that were typed may stand where no traffic approaches.
  for (const road of roadNames()) {
    for (const direction of ["in", "out"]) {
      const typed = valueAt([...path, "devices", road, direction]) !== null;
      const crossed = approaches.some((approach) => approach.road === road);
      if (!sides.has(`${road}.${direction}`) && (typed || crossed))
        sides.set(`${road}.${direction}`, [
          road,
          direction,
          `${nameOf(road, roadNoun(road))}, ${direction}bound`,
        ]);
    }
  }
  const side = ([road, direction, title]) => {
    const own = [...path, "devices", road, direction];
    const [signal] = signalsAt(own);
    const isCrossed = approaches.some((each) => each.road === road && each.direction === direction);
    const hasSignalAhead = direction === "in" && Object.keys(state.preview?.phases ?? {}).length > 0;
    const kinds = isCrossed && namesAt("legs").includes(road) ? SIGNALS.slice(hasSignalAhead ? 0 : 1) : [];
    // A signal's stop line is the railroad stop line too.
    const stopLine = !signal || valueAt([...own, "stop_line"]) !== null ? ["stop_line"] : [];
    const first = ["gate", "mast", ...stopLine, ...(exits ? ["exit_gate", "exit_mast"] : []), "cantilever"];
    const content = () => {
      const [main, more] = form(own, first, ["stop_line", "measured", ...SIGNALS]);
      return [crossingSignal(own, kinds), main, more, measurements([...own, "measured"])];
    };
    return fold(own.join("."), title, [own.join(".")], content, {
      aside: signal ? term(signal).toLowerCase() : `${road}, ${direction}`,
    });
  };
  return h(
    ".group",
    { "data-key": key },
    h("h4", "Devices on each approach"),
    h("p.help", "They are placed by rule until you give a station, or drag them on the sheet."),
    h(".messages"),
    [...sides.values()].map(side),
  );
}

function crossing(path, first, shown = []) {
  const exits = /four/i.test(valueAt([...path, "warning"]) ?? valueAt(["crossing", "warning"]));
  const timed = exits && path.length === 1 ? ["exit_gate_mode", "exit_gate_delay"] : [];
  const [main, more] = form(path, [...first, ...timed], ["devices", ...shown]);
  return [main, devices(path, exits), more];
}

export const crossings = () => [
  crossing(
    ["crossing"],
    ["warning", "railroad", "usdot", "trains_per_day", "gate_delay", "gate_descent", "buffer_time"],
    valueAt(["crossing", "preempt"]) === null ? ["preempt"] : [], // only another crossing has its own
  ),
  (state.preview?.undescribed.length > 0 || namesAt("crossings").length > 0) && [
    h("h4", "Other crossings"),
    h(
      "p.help",
      "Each is drawn with its devices. Describe one to give it its own number, railroad, warning or preempt.",
    ),
    picker("crossings", (path) => [fields(path, WHICH), crossing(path, OF_ANOTHER, WHICH)], {
      verb: "Describe",
      full: !state.preview?.undescribed.length,
    }),
  ],
];
