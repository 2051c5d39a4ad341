// Moving things on the sheet. The page only says how far; the server works out what that changes.

import { change } from "./editing.js";
import { leadTo, reveal } from "./leading.js";
import { toPlan } from "./picking.js";
import { state } from "./state.js";

const isLabel = (handle) => handle.dataset.key.startsWith("label:");

/** One thing may be drawn in pieces, as a gate and its median gate are. They move as one. */
const piecesOf = (handle) =>
  [...handle.parentNode.children].filter((other) => other.dataset.key === handle.dataset.key);

export function prepareHandles(page) {
  const handles = [...page.querySelectorAll(".handle")];
  for (const handle of handles) {
    handle.setAttribute("tabindex", piecesOf(handle)[0] === handle ? 0 : -1);
    handle.setAttribute("role", "button");
    handle.setAttribute("aria-label", `${handle.dataset.title}. Arrow keys move it.`);
    handle.classList.toggle("label", isLabel(handle));
    if (isLabel(handle)) handle.setAttribute("pointer-events", "all");
  }
  return handles;
}

/** On paper: a label's elbow, else the middle of the handle. */
function anchorOf(handle) {
  const { x, y, width, height } = handle.getBBox();
  const first = handle.getPointAtLength(0);
  return isLabel(handle) ? [first.x, first.y] : [x + width / 2, y + height / 2];
}

async function send(page, handle, held, by) {
  const at = toPlan(page, handle.dataset.key.startsWith("tracks.") ? held : anchorOf(handle));
  const before = state.text;
  await change({ do: "drag", key: handle.dataset.key, at, by: toPlan(page, by, 0) });
  return state.text !== before;
}

function shift(handle, by) {
  for (const piece of piecesOf(handle)) {
    piece.shifted = by;
    piece.classList.toggle("moving", Boolean(by));
    piece.setAttribute("transform", `translate(${(by ?? [0, 0]).join(" ")})`);
  }
}

/** Takes hold of a handle; false while the sheet is out of date. Distances are points on paper. */
export function grab(page, handle) {
  if (state.problems.length) return false;
  return {
    move: (by) => shift(handle, by),
    cancel: () => shift(handle, null),
    click() {
      shift(handle, null);
      if (!isLabel(handle)) leadTo({ key: handle.dataset.key });
    },
    async drop(held, by) {
      shift(handle, by);
      handle.focus({ preventScroll: true });
      // It stays where it was dropped until the new sheet takes its place.
      if (!(await send(page, handle, held, by))) shift(handle, null);
      else if (!isLabel(handle) && state.section !== "text") reveal(handle.dataset.key);
    },
  };
}

export const settleHandles = (root) =>
  root.querySelectorAll(".handle.moving").forEach((handle) => shift(handle, null));

/** One press of an arrow key moves a handle by `feet`, the way that the arrow points on the screen. */
export function nudge(page, handle, [right, down], feet) {
  if (state.problems.length) return;
  const points = feet / Math.hypot(...toPlan(page, [1, 0], 0));
  const step = [right * points, down * points];
  const [x, y] = handle.shifted ?? [0, 0];
  shift(handle, [x + step[0], y + step[1]]);
  // A label's move is from where this sheet shows it; the others' are from where the model now has them.
  send(page, handle, anchorOf(handle), isLabel(handle) ? handle.shifted : step).then(
    (moved) => moved || shift(handle, null),
  );
}
