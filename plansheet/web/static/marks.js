// What lies over the sheet and is no part of it: the survey's points, the ruler, and a drag's guides.

import { distance, line, minus, sizeOf, through } from "./camera.js";
import { h } from "./dom.js";
import { isOnPlan, planToWindow, sheet, toPlan } from "./sheet.js";
import { state, update } from "./state.js";

const SNAP = 9; // pixels
const LETTER = [5.6, 12]; // the width and height of one, in pixels
const MOST_POINTS = 1500; // in the window at once

const NONE = [];

let passing = {}; // {lines, snap}, while the pointer is busy
let survey = {}; // its marks, which may be thousands, and what they were made for
let ruler = []; // its two ends, in plan feet
let measuring = false; // the second end follows the pointer

const surveyed = () => (state.showing.points && state.preview?.survey) || NONE;

/** The nearest of the survey's points, or of `more`, within reach of a point of the plan. Alt is for none. */
export function snapTo(point, event, more = []) {
  if (event.altKey) return null;
  let [best, reach] = [null, SNAP / sizeOf(planToWindow())];
  for (const each of [...more, ...surveyed()]) {
    const feet = distance(each.at, point);
    if (feet <= reach) [best, reach] = [each, feet];
  }
  return best;
}

export function showPassing(marks = {}) {
  passing = marks;
  drawMarks();
}

export function toggleRuler(on = !state.ruling) {
  [ruler, measuring, passing] = [[], false, {}];
  update({ ruling: on });
}

/** The ruler also snaps to whatever the model places by a point. */
function rulerEnd(onPaper, event) {
  const placed = Object.values(sheet.motions).filter(({ way, point }) => way === "free" && point);
  const snap = snapTo(
    toPlan(onPaper),
    event,
    placed.map(({ point }) => ({ at: point })),
  );
  passing = { snap };
  return snap?.at ?? toPlan(onPaper);
}

export function moveRuler(onPaper, event) {
  const end = rulerEnd(onPaper, event);
  if (measuring) ruler[1] = end;
  drawMarks();
}

export function clickRuler(onPaper, event) {
  const end = rulerEnd(onPaper, event);
  ruler = [measuring ? ruler[0] : end, end];
  measuring = !measuring;
  update();
}

/** Such as "52.3 ft, bearing 171.5°". */
export function reading() {
  if (!ruler.length || !distance(...ruler)) return "";
  const bearing = (Math.atan2(...minus(ruler[1], ruler[0])) * 180) / Math.PI;
  const rounded = (Math.round(bearing * 10 + 3600) % 3600) / 10;
  return `${distance(...ruler).toFixed(1)} ft, bearing ${rounded.toFixed(1)}°`;
}

export const tag = ([x, y], words, className = "") => h("text.tag", { x, y, class: className }, words);

/** A point is named only where its words would cover no other's. */
function surveyMarks(toWindow) {
  const { clientWidth, clientHeight } = sheet.view.element;
  const toPaper = sheet.toPlan.inverse();
  const shown = surveyed()
    .filter(({ at }) => isOnPlan(through(toPaper, at)))
    .map((point) => [through(toWindow, point.at), point])
    .filter(([[x, y]]) => x > 0 && y > 0 && x < clientWidth && y < clientHeight)
    .slice(0, MOST_POINTS);
  const taken = [];
  const names = shown.map(([[x, y], point]) => {
    const words = nameOf(point);
    const right = x + 8 + words.length * LETTER[0];
    if (taken.some(([left, top, end]) => left < right && x < end && Math.abs(top - y) < LETTER[1]))
      return null;
    taken.push([x, y, right]);
    return tag([x + 6, y - 4], words);
  });
  const crosses = shown.map(([[x, y]]) => `M${x - 3.5} ${y - 3.5}l7 7m0 -7l-7 7`).join("");
  return h("g.survey", h("path", { d: crosses }), names);
}

const nameOf = ({ number = "", description = "" }) => `${number} ${description}`.trim();

export function drawMarks() {
  if (!sheet.toPlan) return sheet.view.marks.replaceChildren();
  const toWindow = planToWindow();
  const placed = (points) => points.map((point) => through(toWindow, point));
  const seen = `${toWindow} ${sheet.view.seen()} ${sheet.page.dataset.frame}`;
  if (survey.seen !== seen || survey.points !== surveyed())
    survey = { seen, points: surveyed(), marks: surveyMarks(toWindow) };
  const { lines = [], snap } = passing;
  const [ends, [cx, cy] = []] = [placed(ruler), placed(snap ? [snap.at] : [])[0]];
  const marks = h(
    "g",
    survey.marks,
    h("path.guide", { d: lines.map(placed).map(line).join("") }),
    (state.picking?.points ?? []).map((point) => dot(through(toWindow, point))),
    ends.length > 0 &&
      h(
        "g.ruler",
        h("path", { d: line(ends) }),
        ends.map(dot),
        tag([(ends[0][0] + ends[1][0]) / 2, (ends[0][1] + ends[1][1]) / 2 - 9], reading(), "middle"),
      ),
    snap && h("g.snap", h("circle", { cx, cy, r: 7 }), tag([cx + 10, cy + 16], nameOf(snap))),
  );
  sheet.view.marks.replaceChildren(marks);
}

const dot = ([cx, cy]) => h("circle.picked", { cx, cy, r: 3.5 });
