// Moving things on the sheet. The page only says how far; the server works out what that changes.

import { minus, plus, sizeOf, through } from "./camera.js";
import { h } from "./dom.js";
import { change } from "./editing.js";
import { leadTo, reveal } from "./leading.js";
import { showPassing, snapTo } from "./marks.js";
import { MOTIONS } from "./motions.js";
import { planToWindow, sheet, toPlan } from "./sheet.js";
import { state } from "./state.js";

const motionOf = (handle) => sheet.motions[handle.dataset.key];
const isLabel = (handle) => motionOf(handle)?.way === "label";
const withKeys = (keys) =>
  [...sheet.page.querySelectorAll(".handle")].filter((handle) => keys.includes(handle.dataset.key));

export function prepareHandles() {
  const handles = [...sheet.page.querySelectorAll(".handle")];
  for (const handle of handles) {
    const { key, title } = handle.dataset;
    // One thing may be drawn in pieces, as a gate and its median gate are.
    handle.setAttribute("tabindex", handles.find((other) => other.dataset.key === key) === handle ? 0 : -1);
    handle.setAttribute("role", "button");
    handle.setAttribute("aria-label", `${title}. Arrow keys move it.`);
    handle.classList.add(motionOf(handle).way);
    handle.classList.toggle("spot", !handle.getTotalLength());
    handle.classList.toggle("knob", Boolean(motionOf(handle).knob));
    if (motionOf(handle).knob) handle.after(h("path.pip", { d: handle.getAttribute("d") }));
  }
  return handles;
}

/** The point of the plan that follows the pointer. */
function heldPoint(handle) {
  const { way, point } = motionOf(handle);
  const { x, y } = handle.getPointAtLength(0);
  return (["free", "label"].includes(way) && point) || toPlan([x, y]);
}

/** Shows the result of a move by so many feet; null puts it back. */
function shift(handle, by) {
  settleHandles();
  if (!by || !handle.isConnected) return [];
  const motion = motionOf(handle);
  const { matrix, guides = [], lines = [], alone } = MOTIONS[motion.way](motion, heldPoint(handle), by);
  const onPaper = sheet.toPlan.inverse().multiply(matrix).multiply(sheet.toPlan);
  for (const piece of alone ? [handle] : withKeys([handle.dataset.key, ...(motion.takes ?? [])])) {
    piece.classList.add("moving");
    piece.setAttribute("transform", onPaper);
  }
  return [...lines, ...guides.map((guide) => guide.map((point) => through(matrix, point)))];
}

export function settleHandles() {
  for (const piece of sheet.page?.querySelectorAll(".handle.moving") ?? []) {
    piece.classList.remove("moving");
    piece.removeAttribute("transform");
  }
}

/** It stays where it was dropped until the new sheet takes its place. Resolves with whether it moved. */
async function send(handle, at, by, onto = "") {
  const before = state.text;
  await change({ do: "drag", key: handle.dataset.key, at, by, onto, free: true });
  if (state.text === before) putBack(handle);
  return state.text !== before;
}

function putBack(handle) {
  handle.nudged = null;
  showPassing({ lines: shift(handle, null) });
}

/** Takes hold of a handle at a point of the paper; false while the sheet is out of date. */
export function grab(handle, start = [0, 0]) {
  if (state.problems.length) return false;
  const { way, point, snaps } = motionOf(handle);
  const [from, held] = [toPlan(start), heldPoint(handle)];
  const follow = (onPaper, event) => {
    const travel = minus(toPlan(onPaper), from);
    // A line that slides goes through the point that is under the pointer.
    const snap = snaps && snapTo(plus(way === "along" ? from : held, travel), event);
    const by = snap ? minus(snap.at, way === "along" ? point : held) : travel;
    showPassing({ lines: shift(handle, by), snap });
    return [MOTIONS[way](motionOf(handle), held, by).by ?? by, snap ? snap.number : ""];
  };
  return {
    move: follow,
    cancel: () => putBack(handle),
    click: () => isLabel(handle) || leadTo({ key: handle.dataset.key }),
    async drop(onPaper, event) {
      const [by, onto] = follow(onPaper, event);
      handle.focus({ preventScroll: true });
      const moved = await send(handle, held, by, onto);
      if (moved && way !== "label" && state.section !== "text") reveal(handle.dataset.key);
    },
  };
}

/** One press of an arrow key moves a handle by `feet`, the way that the arrow points on the screen. */
export function nudge(handle, arrow, feet) {
  if (state.problems.length) return;
  const back = planToWindow().inverse();
  const step = plus([0, 0], minus(through(back, arrow), through(back, [0, 0])), feet / sizeOf(back));
  const earlier = handle.nudged ?? [0, 0]; // which this sheet does not show yet
  handle.nudged = plus(earlier, step);
  showPassing({ lines: shift(handle, handle.nudged) });
  send(handle, plus(heldPoint(handle), earlier), step);
}
