// The sheet itself, with pan and zoom.

import { h } from "./dom.js";
import { grab, nudge, prepareHandles } from "./handles.js";
import { isOnPlan, pick, toPlan } from "./picking.js";
import { state } from "./state.js";

const MARGIN = 14; // pixels about a fitted sheet
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const paper = h("g");
const canvas = h("svg", paper);
let source = ""; // the page's SVG text
let page = null;
let fitted = "sheet"; // what fills the window, until the user pans or zooms
let view = { x: 0, y: 0, scale: 1 }; // where the paper's corner is, in pixels, and pixels to a point

export const viewer = h(
  ".viewer",
  {
    own: true,
    tabindex: 0,
    role: "group",
    "aria-label": "The sheet. Arrow keys pan, + and - zoom, and Tab goes to what can be moved.",
  },
  canvas,
);

function show(changes) {
  view = { ...view, ...changes };
  paper.setAttribute("transform", `translate(${view.x} ${view.y}) scale(${view.scale})`);
}

/** `what` is "sheet" or "plan". */
export function fit(what = fitted) {
  fitted = what;
  if (!page || !what || !viewer.clientWidth) return;
  const box = (what === "plan" && page.dataset.frame) || page.getAttribute("viewBox");
  const [x, y, width, height] = box.split(" ").map(Number);
  const scale = Math.min(
    (viewer.clientWidth - 2 * MARGIN) / width,
    (viewer.clientHeight - 2 * MARGIN) / height,
  );
  show({
    scale,
    x: viewer.clientWidth / 2 - (x + width / 2) * scale,
    y: viewer.clientHeight / 2 - (y + height / 2) * scale,
  });
}

export function zoom(factor, x = viewer.clientWidth / 2, y = viewer.clientHeight / 2) {
  const scale = Math.min(Math.max(view.scale * factor, 0.15), 16);
  const grown = scale / view.scale;
  fitted = "";
  show({ scale, x: x - (x - view.x) * grown, y: y - (y - view.y) * grown });
}

function pan(dx, dy) {
  fitted = "";
  show({ x: view.x + dx, y: view.y + dy });
}

export function showPage(svg = "") {
  if (svg === source) return;
  source = svg;
  const focused = viewer.contains(document.activeElement) && document.activeElement.dataset.key;
  page = svg && document.adoptNode(new DOMParser().parseFromString(svg, "image/svg+xml").documentElement);
  if (!page) {
    fitted = "sheet";
    return paper.replaceChildren();
  }
  const { width, height } = page.viewBox.baseVal;
  page.setAttribute("width", width);
  page.setAttribute("height", height);
  paper.replaceChildren(page);
  const handles = prepareHandles(page);
  if (focused)
    (handles.find((handle) => handle.dataset.key === focused) ?? viewer).focus({ preventScroll: true });
  fit();
}

const onPaper = (x, y) => [x / view.scale, y / view.scale];

function pointed({ clientX, clientY }) {
  const corner = viewer.getBoundingClientRect();
  return onPaper(clientX - corner.x - view.x, clientY - corner.y - view.y);
}

viewer.addEventListener("pointermove", (event) => {
  const point = pointed(event);
  const place = isOnPlan(page, point) && toPlan(page, point).map(Math.round);
  document.querySelector(".position")?.replaceChildren(place ? `east ${place[0]}, north ${place[1]} ft` : "");
});

viewer.addEventListener("pointerdown", (down) => {
  if (down.button > 1) return;
  const held = down.button === 0 && down.target.matches(".handle") && grab(page, down.target);
  const start = pointed(down);
  const travel = (event) => [event.clientX - down.clientX, event.clientY - down.clientY];
  const dragging = new AbortController();
  const on = (type, listener) => window.addEventListener(type, listener, { signal: dragging.signal });
  const cancel = () => (dragging.abort(), held && held.cancel());
  let last = down;
  viewer.setPointerCapture(down.pointerId);
  on("pointermove", (event) => {
    if (held) held.move(onPaper(...travel(event)));
    else if (last === down && Math.hypot(...travel(event)) < 3) return;
    else pan(event.clientX - last.clientX, event.clientY - last.clientY);
    last = event;
  });
  on("pointerup", (event) => {
    dragging.abort();
    const isClick = Math.hypot(...travel(event)) < 3;
    if (isClick && state.picking) pick(page, start);
    else if (held && isClick) held.click();
    else if (held) held.drop(start, onPaper(...travel(event)));
  });
  on("pointercancel", cancel);
  on("keydown", (event) => event.key === "Escape" && cancel());
});

viewer.addEventListener(
  "wheel",
  (event) => {
    event.preventDefault();
    const { x, y } = viewer.getBoundingClientRect();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    zoom(Math.exp(-pixels * (event.ctrlKey ? 0.01 : 0.002)), event.clientX - x, event.clientY - y);
  },
  { passive: false },
);

viewer.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const [arrow, isHandle] = [ARROWS[event.key], event.target.matches(".handle")];
  if (arrow && isHandle) nudge(page, event.target, arrow, event.shiftKey ? 10 : 1);
  else if (arrow) pan(-60 * arrow[0], -60 * arrow[1]);
  else if (event.key === "Enter" && isHandle) grab(page, event.target).click?.();
  else if (event.key === "+" || event.key === "=") zoom(1.3);
  else if (event.key === "-") zoom(1 / 1.3);
  else if (event.key === "0") fit("sheet");
  else return;
  event.preventDefault();
});

new ResizeObserver(() => fit()).observe(viewer);
