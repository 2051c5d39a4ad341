// Taking points from clicks on the sheet, for those who would rather not type coordinates.

import { h } from "./dom.js";
import { state, update } from "./state.js";

/** Resolves with the points in plan feet: none if the user would rather type them, and null on Cancel. */
export function pickPoints(prompt, most = Infinity) {
  state.picking?.end(null);
  return new Promise((resolve) => {
    const end = (points) => {
      document.querySelectorAll(".picked").forEach((mark) => mark.remove());
      update({ picking: null });
      resolve(points);
    };
    update({ picking: { prompt, most, points: [], end } });
    queueMicrotask(() => document.querySelector(".banner.picking button")?.focus());
  });
}

/** From a point of a page's SVG to feet east and north; with `origin` 0, from a step to a step. */
export function toPlan(page, [x, y], origin = 1) {
  const [a, b, c, d, e, f] = page.dataset.toPlan.split(" ").map(Number);
  return [a * x + c * y + e * origin, b * x + d * y + f * origin];
}

export function isOnPlan(page, [x, y]) {
  const [left, top, width, height] = page?.dataset?.frame?.split(" ").map(Number) ?? [];
  return x >= left && x <= left + width && y >= top && y <= top + height;
}

export function pick(page, point) {
  const { points, most, end } = state.picking;
  if (!isOnPlan(page, point)) return;
  points.push(toPlan(page, point).map(Math.round));
  page.append(h("circle.picked", { cx: point[0], cy: point[1], r: 3 }));
  if (points.length >= most) end(points);
  else update();
}

export function pickingBanner() {
  const { prompt, points, end } = state.picking;
  return h(
    "p.banner.picking.info",
    h("span", prompt),
    h("button", { onclick: () => end(points) }, points.length ? "Done" : "Type instead"),
    h("button", { onclick: () => end(null) }, "Cancel"),
  );
}
