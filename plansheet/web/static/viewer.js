// The sheet itself. When it is laid out again the ground stays where it was, and the paper moves.

import { ARROWS, camera, sizeOf } from "./camera.js";
import { grab, nudge, prepareHandles } from "./handles.js";
import { clickRuler, drawMarks, moveRuler, showPassing } from "./marks.js";
import { showPhoto } from "./photo.js";
import { pick } from "./picking.js";
import { isOnPlan, numbersOf, planToWindow, sheet, toPlan } from "./sheet.js";
import { state } from "./state.js";

let shown = {}; // the page's SVG text, and its place among the sheets
let holding = null; // what the pointer has taken hold of, which a new page must not take away

const view = (sheet.view = camera({
  label: "The sheet. Arrow keys pan, + and - zoom, and Tab goes to what can be moved.",
  scales: [0.1, 40],
  press,
  moved: () => (drawMarks(), showPhoto()),
}));
export const { element: viewer, zoom } = view;

function press(event, start) {
  if (state.picking) return { click: (point, event) => pick(point, event) };
  if (state.ruling) return sheet.toPlan && { click: clickRuler };
  const held = event.target.matches(".handle") && grab(event.target, start);
  if (!held) return null;
  holding = [];
  const ending = (act) => (point, event) => {
    const waiting = holding;
    holding = null;
    act(point, event);
    if (waiting.length) showPage(...waiting);
  };
  return { ...held, drop: ending(held.drop), click: ending(held.click), cancel: ending(held.cancel) };
}

/** `what` is "sheet" or "plan". */
export const fit = (what) =>
  view.fit(() =>
    numbersOf((what === "plan" && sheet.page?.dataset.frame) || sheet.page?.getAttribute("viewBox")),
  );

/** `place` changes when another page is asked for, or another scale, direction or paper. */
export function showPage(svg = "", motions = {}, place = "") {
  if (holding) return void (holding = [svg, motions, place]);
  if (svg !== shown.svg) replacePage(svg, motions, place === shown.place);
  shown = { svg, place };
  drawMarks();
  showPhoto();
}

function replacePage(svg, motions, holdsGround) {
  const focused = viewer.contains(document.activeElement) && document.activeElement.dataset.key;
  const ground = holdsGround && sheet.toPlan && planToWindow();
  const page =
    svg && document.adoptNode(new DOMParser().parseFromString(svg, "image/svg+xml").documentElement);
  const matrix = page && numbersOf(page.dataset.toPlan);
  Object.assign(sheet, { page: page || null, toPlan: matrix ? new DOMMatrix(matrix) : null, motions });
  showPassing();
  if (!page) {
    view.world.replaceChildren();
    return fit("sheet");
  }
  const { width, height } = page.viewBox.baseVal;
  page.setAttribute("width", width);
  page.setAttribute("height", height);
  view.world.replaceChildren(page);
  const handles = prepareHandles();
  if (focused)
    (handles.find(({ dataset }) => dataset.key === focused) ?? viewer).focus({ preventScroll: true });
  if (ground && matrix) view.show(ground.multiply(sheet.toPlan));
  else if (view.fitted) view.fit();
  else if (isTurned()) fit("sheet");
}

const isTurned = () => view.matrix.a / sizeOf(view.matrix) < 0.9999;

viewer.addEventListener("pointermove", (event) => {
  const point = view.pointed(event);
  const place = isOnPlan(point) && toPlan(point).map(Math.round);
  document.querySelector(".position")?.replaceChildren(place ? `east ${place[0]}, north ${place[1]} ft` : "");
  if (state.ruling && sheet.toPlan) moveRuler(point, event);
});

// Before the camera's own keys.
view.world.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || !event.target.matches(".handle")) return;
  if (ARROWS[event.key]) nudge(event.target, ARROWS[event.key], event.shiftKey ? 10 : 1);
  else if (event.key === "Enter") grab(event.target).click?.();
  else return;
  event.preventDefault();
});
viewer.addEventListener("keydown", (event) => event.key === "0" && !event.ctrlKey && fit("sheet"));
