// Taking points from clicks on the sheet, for those who would rather not type coordinates.

import { h } from "./dom.js";
import { snapTo } from "./marks.js";
import { isOnPlan, toPlan } from "./sheet.js";
import { state, update } from "./state.js";

/** Resolves with the points in plan feet: none if the user would rather type them, and null on Cancel. */
export function pickPoints(prompt, most = Infinity, decimals = 0) {
  state.picking?.end(null);
  return new Promise((resolve) => {
    const end = (points) => {
      update({ picking: null });
      resolve(points);
    };
    update({ picking: { prompt, most, decimals, points: [], end } });
    queueMicrotask(() => document.querySelector(".banner.picking button")?.focus());
  });
}

export function pick(onPaper, event) {
  const { points, most, decimals, end } = state.picking;
  if (!isOnPlan(onPaper)) return;
  points.push(snapTo(toPlan(onPaper), event)?.at ?? toPlan(onPaper).map((feet) => Number(feet.toFixed(decimals))));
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
