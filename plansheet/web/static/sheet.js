// The page that is on show, and the way from its paper to the plan and to the window.

import { through } from "./camera.js";

/** `page` is its SVG element; `toPlan` is null on a page with no plan; `motions` are by each handle's key. */
export const sheet = { page: null, toPlan: null, motions: {}, view: null };

export const numbersOf = (text) => text?.split(" ").map(Number);

export const toPlan = (point) => through(sheet.toPlan, point);

export const planToWindow = () => sheet.view.matrix.multiply(sheet.toPlan.inverse());

/** Whether a point of the paper is within the plan's frame. */
export function isOnPlan([x, y]) {
  const [left, top, width, height] = numbersOf(sheet.page?.dataset.frame) ?? [];
  return x >= left && x <= left + width && y >= top && y <= top + height;
}
