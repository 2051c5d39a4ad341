// The photo that is being traced, with the clicks and the streets and tracks that they come to.

import { camera, distance, line, minus, plus, sizeOf, through } from "./camera.js";
import { h } from "./dom.js";
import { tag } from "./marks.js";
import { photoLayer } from "./photo.js";
import { state } from "./state.js";
import { carriedOn, click, clickedNear, remember, sketch } from "./trace.js";

const REACH = 8; // pixels of the screen, within which a clicked point is taken hold of
const USUAL_WIDTH = 36; // feet, of a leg that is yet to be drawn
const MOST_NAMED = 40; // of the survey's points
const HALF_GAUGE = 2.354;
// In feet, for a driver who heads along +x.
const ARROWS = {
  T: "M-6 0H6M3.5 1.7L6 0 3.5-1.7",
  L: "M-6 0h4q3 0 3 4.2M-.7 2.2L1 4.4 2.6 2.1",
  R: "M-6 0h4q3 0 3-4.2M-.7-2.2L1-4.4 2.6-2.1",
};

const layer = photoLayer();
const drawing = h("g.sketched");
let pointer = null; // {point, shiftKey}, while it is over the photo
let shown = null;

export const view = camera({
  label: "The photo. Arrow keys pan, + and - zoom, and Space clicks at the middle of the view.",
  scales: [0.01, 30],
  press,
  moved: () => state.tracing && (fetchPhoto(), drawClicks()),
});
view.world.append(layer.element, drawing);

export const fitPhoto = () => view.fit(() => state.tracing && [0, 0, ...state.tracing.photo.size]);

function fetchPhoto() {
  const { photo } = state.tracing;
  layer.show(photo, [0, 0, ...photo.size], view.seen(), sizeOf(view.matrix));
}

function press(event, start) {
  const held = clickedNear(start, REACH / sizeOf(view.matrix));
  if (!held) return { click };
  const was = [...held];
  const put = (point) => (held.splice(0, 2, ...point), sketch());
  return {
    move: (point) => put(plus(was, minus(point, start))),
    cancel: () => put(was),
    // A track may run through the center, and the center may be where the scale was measured from.
    click(point, event) {
      const { step, drawn } = state.tracing;
      if (step === "scale" || (step === "tracks" && held === drawn.center)) click(point, event);
    },
    drop: (point) => (put(was), remember(), put(plus(was, minus(point, start)))),
  };
}

export function showTracing() {
  const { photo, sketch } = state.tracing;
  if (shown !== photo) ((shown = photo), fitPhoto());
  if (sketch) drawing.setAttribute("transform", new DOMMatrix(sketch.to_plan).inverse());
  drawing.replaceChildren(...(sketch ? [...sketch.legs.map(leg), ...sketch.tracks.map(track)] : []));
  drawClicks();
}

const paths = (className, lines) => h(`path.${className}`, { d: lines.map(line).join("") });

function leg({ curbs, middle, lanes, arrows, bearing }) {
  const arrow = ({ at, turns }) =>
    h("path.arrow", {
      d: [...turns].map((turn) => ARROWS[turn]).join(""),
      transform: `translate(${at}) rotate(${270 - bearing})`,
    });
  return h(
    "g",
    paths("pavement", [[...curbs[0], ...curbs[1].toReversed()]]),
    paths("curbs", curbs),
    paths("middle", middle),
    paths("lanes", lanes),
    arrows.map(arrow),
  );
}

const track = ({ line }) =>
  h("g", { "stroke-width": 2 * HALF_GAUGE }, paths("bed", [line]), paths("rails", [line]));

function drawClicks() {
  const { step, drawn, sketch, fit } = state.tracing;
  const onScreen = (point) => through(view.matrix, point);
  const dots = (className, points) =>
    points.map(onScreen).map(([cx, cy]) => h(`circle.${className}`, { cx, cy, r: 4.5 }));
  const named = (point, words) => tag(plus(onScreen(point), [9, -8]), words);
  const scale = step === "scale" && fit.way !== "own";
  view.marks.replaceChildren(
    h(
      "g",
      sketch && surveyed(onScreen),
      pointer && following(onScreen),
      scale && [
        paths("known", [drawn.pixels.map(onScreen)]),
        dots("known", drawn.pixels),
        drawn.pixels.map((point, n) => fit.way !== "length" && named(point, `Point ${n + 1}`)),
      ],
      !scale && [
        drawn.legs.map(({ points }, n) => [
          dots("on-leg", points),
          named(points.at(-1), sketch?.legs[n]?.name),
        ]),
        drawn.tracks.map(({ points }) => dots("on-track", points)),
        drawn.center && dots("center", [drawn.center]),
      ],
    ),
  );
}

/** If the fit is right, each lies on what was surveyed. */
function surveyed(onScreen) {
  const { to_plan, survey } = state.tracing.sketch;
  const toPhoto = new DOMMatrix(to_plan).inverse();
  const places = survey.map(({ at }) => onScreen(through(toPhoto, at)));
  return h(
    "g.survey",
    h("path", { d: places.map(([x, y]) => `M${x - 3.5} ${y - 3.5}l7 7m0 -7l-7 7`).join("") }),
    survey.length <= MOST_NAMED && places.map((at, n) => tag(plus(at, [7, 16]), survey[n].number)),
  );
}

/** What the next click would draw, at its width. */
function following(onScreen) {
  const { step, drawn, sketch, fit } = state.tracing;
  const { point } = pointer;
  if (clickedNear(point, REACH / sizeOf(view.matrix))) return null;
  if (step === "scale") {
    const [first, second] = drawn.pixels;
    return fit.way !== "own" && first && !second && paths("known", [[first, point].map(onScreen)]);
  }
  const carried = step !== "center" && carriedOn(point, pointer);
  const from = carried ? carried.points.at(-1) : step === "legs" && drawn.center;
  if (!from || !sketch) return null;
  const toPlan = new DOMMatrix(sketch.to_plan);
  const like = sketch.legs[drawn.legs.indexOf(carried)];
  const feet = step === "legs" ? (like?.width ?? USUAL_WIDTH) : 2 * HALF_GAUGE;
  const length = distance(through(toPlan, from), through(toPlan, point));
  return [
    h(
      "g",
      { "stroke-width": (feet * sizeOf(view.matrix)) / sizeOf(toPlan) },
      paths("next", [[from, point].map(onScreen)]),
    ),
    paths("known", [[from, point].map(onScreen)]),
    tag(plus(onScreen(point), [14, 20]), `${carried ? "" : "New leg, "}${Math.round(length)} ft`),
  ];
}

view.element.addEventListener("pointermove", (event) => {
  if (!state.tracing) return;
  pointer = event.buttons ? null : { point: view.pointed(event), shiftKey: event.shiftKey };
  const isOver = pointer && clickedNear(pointer.point, REACH / sizeOf(view.matrix));
  view.element.classList.toggle("over-point", Boolean(isOver));
  drawClicks();
});
view.element.addEventListener("pointerleave", () => state.tracing && ((pointer = null), drawClicks()));
view.element.addEventListener("keydown", (event) => {
  const { clientWidth, clientHeight } = view.element;
  if (event.key === "0" && !event.ctrlKey) fitPhoto();
  if (event.key === " ") click(through(view.matrix.inverse(), [clientWidth / 2, clientHeight / 2]), event);
});
