// Where a dragged thing will be. The server says how each handle may move; all is in feet on the plan.

import { distance, minus, plus } from "./camera.js";

const cross = (a, b) => a[0] * b[1] - a[1] * b[0];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1];
const degrees = (from, to) => (Math.atan2(cross(from, to), dot(from, to)) * 180) / Math.PI;
const shifted = (by) => new DOMMatrix().translate(...by);
const turned = ([x, y], angle) => new DOMMatrix().translate(x, y).rotate(angle).translate(-x, -y);
const ARC_STEPS = 48;

/** The place on a rail that is abreast of a point, or in line with it on a slant, and the rail's way there. */
function onRail(rail, point, slant) {
  const places = rail.slice(1).map((end, n) => {
    const [way, aside] = [minus(end, rail[n]), minus(point, rail[n])];
    const share = slant ? cross(aside, slant) / cross(way, slant) : dot(aside, way) / dot(way, way);
    const at = plus(rail[n], way, Math.min(Math.max(share || 0, 0), 1));
    const miss = slant ? Math.abs(cross(minus(point, at), slant)) * 1e6 : 0;
    return { at, way, cost: miss + distance(point, at) };
  });
  return places.reduce((best, place) => (place.cost < best.cost ? place : best));
}

/** The arc with a heading at a point that passes through another, and as far again each way. */
function arc(point, heading, to) {
  const chord = minus(to, point);
  const bend = (2 * cross(heading, chord)) / dot(chord, chord) || 1e-9;
  const reach = Math.min(2.2 * Math.hypot(...chord), Math.PI / 2 / Math.abs(bend));
  return Array.from({ length: ARC_STEPS + 1 }, (_, n) => {
    const angle = bend * reach * ((2 * n) / ARC_STEPS - 1);
    const ahead = plus(point, heading, Math.sin(angle) / bend);
    return plus(ahead, [-heading[1], heading[0]], (1 - Math.cos(angle)) / bend);
  });
}

// Each takes the motion, the point that is held and the pointer's travel. It gives the `matrix` that moves
// the handle, and any lines that show the result: `guides` move by that matrix, and `lines` do not.
export const MOTIONS = {
  free: ({ ties }, held, by) => ({ matrix: shifted(by), lines: ties.map((tie) => [tie, plus(held, by)]) }),
  // Its words lie on the side of the elbow that is away from the target, so the elbow may change ends.
  label({ target, half }, held, by) {
    const middle = plus(plus(held, half), by);
    const share = dot(minus(middle, target), half) / dot(half, half);
    const elbow = plus(middle, half, -Math.sign(share || 1) * Math.min(1, Math.abs(share) * 0.98));
    const lands = plus(elbow, half, Math.sign(share || 1));
    return {
      matrix: shifted(minus(lands, plus(held, half))),
      lines: [[target, elbow]],
      by: minus(elbow, held),
    };
  },
  along({ point, rail, slant }, held, by) {
    const [from, to] = [point, plus(point, by)].map((each) => onRail(rail, each, slant));
    const turn = turned(point, slant ? 0 : degrees(from.way, to.way));
    return { matrix: shifted(minus(to.at, point)).multiply(turn) };
  },
  about: ({ point, guides }, held, by) => ({
    matrix: turned(point, degrees(minus(held, point), minus(plus(held, by), point))),
    guides,
  }),
  bend: ({ point, heading }, held, by) => ({
    matrix: shifted(by),
    lines: [arc(point, heading, plus(held, by))],
    alone: true,
  }),
};
