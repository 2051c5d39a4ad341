// The picture of a cross-section: the street from above, as the approaching driver meets it.

import { h } from "./dom.js";

const WIDTH = 340;
const [TOP, STOP_LINE, ARROWS, BAY_ENDS, TAPER_ENDS, FOOT] = [4, 12, 22, 84, 106, 112]; // down the picture
const LARGEST_SCALE = 4.2; // pixels to a foot
const LEAST = { lane: 15, median: 12, edge: 12 }; // pixels, so that each strip can be clicked
const WIDEST_DRAWN = 30; // ft; a wider median is drawn short
const RAISED_FROM = 3; // ft, where the model does not say
const MOVEMENTS = {
  L: { shaft: "M0 34V23q0-7-7-7h-1", head: "M-7 11l-7 5 7 5z" },
  T: { shaft: "M0 34V8", head: "M-4.5 9l4.5-9 4.5 9z" },
  R: { shaft: "M0 34V23q0-7 7-7h1", head: "M7 11l7 5-7 5z" },
};
const BICYCLE =
  "M-3 22a4 4 0 10-8 0 4 4 0 008 0M11 22a4 4 0 10-8 0 4 4 0 008 0M-7 22l4-7h7l3 7M-7 22h6l5-7-1-3h3M-1 22l-3-9h-2";

const feet = (value) => `${Number(value.toFixed(1))}′`;
const rect = (name, left, right, top = TOP, foot = FOOT) =>
  h(`rect.${name}`, { x: left, y: top, width: Math.max(right - left, 0), height: foot - top });
const line = (name, x, top = TOP, foot = FOOT) => h(`path.${name}`, { d: `M${x} ${top}V${foot}` });
const words = (name, x, y, text) => h(`text.${name}`, { x, y }, text);

export const arrowShapes = (turns) =>
  [...turns].map((letter) => [
    h("path.shaft", { d: MOVEMENTS[letter].shaft }),
    h("path.head", { d: MOVEMENTS[letter].head }),
  ]);

/** From the driver's left. Each has the `id` by which it is chosen, and its width in feet. */
export function stripsOf(section) {
  const lanes = (way) =>
    section[way].map((lane, place) => ({ id: `${way}.${place}`, kind: "lane", way, place, ...lane }));
  const edge = (side) => {
    const [shoulder, sidewalk] = [section.shoulder[side], section.sidewalk[side]];
    return { id: `edge.${side}`, kind: "edge", side, shoulder, sidewalk, room: shoulder + sidewalk };
  };
  const { width, raised } = section.median;
  const median = { ...section.median, id: "median", kind: "median", room: width };
  median.raised = raised ?? width >= RAISED_FROM;
  return [edge("out"), ...lanes("lanes_out").reverse(), median, ...lanes("lanes_in"), edge("in")];
}

/** Gives each strip its `left` and `right`, as near to one scale as their least widths allow. */
function spread(strips) {
  const drawn = (strip) => Math.min(strip.room || strip.width || strip.usual || 0, WIDEST_DRAWN);
  const widths = (scale) => strips.map((strip) => Math.max(drawn(strip) * scale, LEAST[strip.kind]));
  const total = (scale) => widths(scale).reduce((sum, width) => sum + width);
  let scale = LARGEST_SCALE;
  while (total(scale) > WIDTH - 4 && scale > 0.1) scale *= 0.98;
  const squeeze = Math.min((WIDTH - 4) / total(scale), 1);
  let right = (WIDTH - total(scale) * squeeze) / 2;
  return widths(scale).map((width, n) => ({ ...strips[n], left: right, right: (right += width * squeeze) }));
}

function symbol(lane, middle, width) {
  const size = Math.min(width / 32, 1);
  const outbound = lane.way === "lanes_out" && lane.use === "motor";
  const transform = `translate(${middle} ${ARROWS + 17}) scale(${size * (outbound ? -1 : 1)}) translate(0 -17)`;
  if (lane.use === "parking") return words("parked", middle, ARROWS + 22, "P");
  if (lane.use === "bike")
    return h("path.bicycle", {
      d: BICYCLE,
      transform: transform.replace(/scale\(.*?\)/, `scale(${Math.min(width / 27, 1)})`),
    });
  if (lane.use === "buffer") return hatching("white", lane.left + 1, lane.right - 1);
  return h(
    "g.arrow",
    { class: outbound && "leaving", transform },
    arrowShapes((!outbound && lane.turns) || "T"),
  );
}

function hatching(color, left, right, top = TOP, foot = FOOT) {
  const rise = Math.min(right - left, 12);
  const count = Math.max(Math.floor((foot - top - rise) / 12) + 1, 0);
  const strokes = Array.from(
    { length: count },
    (_, n) => `M${left} ${top + rise + 12 * n}L${right} ${top + 12 * n}`,
  );
  return h(`path.hatch`, { class: color, d: strokes.join("") });
}

/** An outer lane that ends takes the curb in, and an inner one leaves median. */
function ending(lane, strips) {
  const nearer = strips.filter((other) => other.way === lane.way && other.place < lane.place);
  const inner =
    nearer.every((other) => other.until) && strips.some((o) => o.way === lane.way && o.place > lane.place);
  const outer = strips.every((o) => o.way !== lane.way || o.place <= lane.place || o.until || o.slip?.path);
  const toLeft = inner === (lane.way === "lanes_in");
  const [from, to] = toLeft ? [lane.left, lane.right] : [lane.right, lane.left];
  const raised = strips.find((strip) => strip.kind === "median").raised;
  const fill = inner ? (raised ? "island" : "painted") : outer ? "verge" : "unused";
  return [
    h(`path.${fill}`, { d: `M${from} ${BAY_ENDS}L${to} ${TAPER_ENDS}V${FOOT}H${from}z` }),
    lane.right - lane.left > 22 &&
      words("station", (lane.left + lane.right) / 2, BAY_ENDS - 7, feet(lane.until)),
  ];
}

function laneShapes(lane, strips, stops) {
  const { left, right } = lane;
  const inbound = lane.way === "lanes_in";
  const before = strips.find((other) => other.way === lane.way && other.place === lane.place - 1);
  const plain = (each) => each.use === "motor" && !each.until && !each.slip && /T/.test(each.turns ?? "T");
  return [
    rect(lane.use === "bike" ? "bikeway" : "asphalt", left - 0.2, right + 0.2),
    symbol(lane, (left + right) / 2, right - left),
    lane.until && ending(lane, strips),
    before && line(plain(lane) && plain(before) ? "broken" : "solid", inbound ? left + 0.6 : right - 0.6),
    stops &&
      inbound &&
      lane.use === "motor" &&
      !lane.slip &&
      rect("stop", left, right, STOP_LINE, STOP_LINE + 3),
    lane.slip &&
      h("path.island", {
        d: `M${left} ${TOP}h${(right - left) * 0.8}Q${left + 2} ${TOP + 6} ${left} ${TOP + 34}z`,
      }),
  ];
}

function medianShapes({ left, right, room, raised, from, until }, twoWay) {
  const middle = (left + right) / 2;
  const paving = rect("asphalt", left - 0.2, right + 0.2);
  if (!room)
    return [
      paving,
      twoWay ? [line("yellow", middle - 1.5), line("yellow", middle + 1.5)] : line("yellow", middle),
    ];
  const [top, foot] = raised ? [from ? 44 : STOP_LINE, until ? 96 : FOOT + 20] : [FOOT, FOOT];
  const round = Math.min((right - left - 6) / 2, 8);
  return [
    paving,
    (from || !raised) && hatching("yellow", left + 1, right - 1, TOP, top),
    line("yellow", left + 1),
    line("yellow", right - 1),
    raised &&
      h("path.island", {
        d:
          `M${left + 3} ${top + round}q0-${round} ${round}-${round}H${right - 3 - round}q${round} 0 ${round} ${round}` +
          (until
            ? `V${foot - round}q0 ${round}-${round} ${round}H${left + 3 + round}q-${round} 0-${round}-${round}z`
            : `V${FOOT}H${left + 3}z`),
      }),
  ];
}

function edgeShapes({ left, right, side, shoulder, sidewalk, room }) {
  const share = room ? ((right - left) * shoulder) / room : 0;
  const [paved, beyond] =
    side === "in"
      ? [
          [left, left + share],
          [left + share, right],
        ]
      : [
          [right - share, right],
          [left, right - share],
        ];
  const joints = Array.from({ length: 8 }, (_, n) => `M${beyond[0]} ${TOP + 12 * (n + 1)}H${beyond[1]}`);
  return [
    rect(sidewalk ? "walk" : "verge", ...beyond),
    sidewalk > 0 && h("path.joints", { d: joints.join("") }),
    shoulder > 0 && [rect("shoulder", ...paved), line("solid", side === "in" ? left + 0.6 : right - 0.6)],
  ];
}

function dimensions(strips) {
  const tick = (x, y) => `M${x} ${y - 3}v6`;
  const [near, far] = [FOOT + 7, FOOT + 29];
  const ticks = [strips[0].left, ...strips.map((strip) => strip.right)].map((x) => tick(x, near));
  const shoulder = ({ left, right, shoulder, room }) => (room ? ((right - left) * shoulder) / room : 0);
  const [start, end] = [
    strips[0].right - shoulder(strips[0]),
    (strips.at(-2).slip?.path ? strips.at(-2) : strips.at(-1)).left + shoulder(strips.at(-1)),
  ];
  const paved = strips.reduce((sum, strip) => sum + (strip.kind === "edge" ? strip.shoulder : strip.room), 0);
  const figure = ({ kind, room, shoulder, sidewalk, side, slip }) => {
    if (slip?.path) return "slip";
    if (kind !== "edge" || !shoulder || !sidewalk) return room ? feet(room) : "";
    return (side === "in" ? [shoulder, sidewalk] : [sidewalk, shoulder]).join("+");
  };
  const label = `${feet(paved)} curb to curb`;
  const [middle, gap] = [(start + end) / 2, Math.min(label.length * 2.7 + 4, (end - start) / 2)];
  return h(
    "g.dimensions",
    { "aria-hidden": true },
    h("path", {
      d: `M${strips[0].left} ${near}H${strips.at(-1).right}${ticks.join("")}M${start} ${far}H${middle - gap}M${middle + gap} ${far}H${end}${tick(start, far)}${tick(end, far)}`,
    }),
    strips.map((strip) => words("figure", (strip.left + strip.right) / 2, near + 13, figure(strip))),
    words("figure", middle, far + 3.5, label),
  );
}

/** `tab(strip)` gives the attributes of the tab that lies over a strip, with its `title`. */
export function picture(plain, { stops, tab, ...options }) {
  const strips = spread(plain);
  const twoWay = ["lanes_in", "lanes_out"].every((way) => strips.some((strip) => strip.way === way));
  const shapes = (strip) =>
    strip.kind === "lane"
      ? laneShapes(strip, strips, stops)
      : strip.kind === "median"
        ? medianShapes(strip, twoWay)
        : edgeShapes(strip);
  const over = (strip) => {
    const { title, ...attributes } = tab(strip);
    const box = {
      x: strip.left + 1,
      y: TOP - 2,
      width: strip.right - strip.left - 2,
      height: FOOT - TOP + 4,
      rx: 2,
    };
    return h("rect.strip", { ...box, role: "tab", "aria-label": title, ...attributes }, h("title", title));
  };
  return h(
    "svg.cross-section",
    { viewBox: `0 0 ${WIDTH} ${FOOT + 36}`, role: "tablist", ...options },
    h("g", { "aria-hidden": true }, strips.map(shapes)),
    dimensions(strips),
    strips.map(over),
  );
}
