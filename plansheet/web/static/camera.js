// Pan and zoom, for the sheet and for a photo that is being traced.

import { h } from "./dom.js";

const MARGIN = 14; // pixels about what is fitted
const CLICK = 3; // pixels that a click may wander
export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export function through(matrix, [x, y]) {
  const moved = matrix.transformPoint({ x, y });
  return [moved.x, moved.y];
}

export const sizeOf = (matrix) => Math.sqrt(Math.abs(matrix.a * matrix.d - matrix.b * matrix.c));
export const minus = (a, b) => [a[0] - b[0], a[1] - b[1]];
export const plus = (a, b, times = 1) => [a[0] + b[0] * times, a[1] + b[1] * times];
export const distance = (a, b) => Math.hypot(...minus(a, b));
export const line = (points) => (points.length ? `M${points.join("L")}` : "");

/** The left, top, right and bottom of what a matrix makes of a box. */
export function boxAbout(matrix, [left, top, right, bottom]) {
  const corners = [left, right].flatMap((x) => [top, bottom].map((y) => through(matrix, [x, y])));
  return [Math.min, Math.max].flatMap((end) => [0, 1].map((n) => end(...corners.map((at) => at[n]))));
}

/**
 * A window on `world`. `marks` lies over it, in the window's own pixels. `scales` are the least and the most.
 * `press(event, point)` may give any of {move, drop, click, cancel}; without `move`, a drag pans.
 */
export function camera({ label, scales, press, moved }) {
  const [world, marks] = [h("g"), h("g.marks")];
  const element = h(
    ".viewer",
    { own: true, tabindex: 0, role: "group", "aria-label": label },
    h("svg", world, marks),
  );
  const self = { element, world, marks, matrix: new DOMMatrix(), fitted: null };

  self.show = (matrix) => {
    self.matrix = matrix;
    world.setAttribute("transform", matrix);
    moved();
  };
  const steer = (change) => {
    self.fitted = null;
    self.show(change.multiply(self.matrix));
  };

  /** Fills the window with the box that `fitted()` gives, now and whenever the window changes its size. */
  self.fit = (fitted = self.fitted) => {
    self.fitted = fitted;
    const { clientWidth: across, clientHeight: high } = element;
    const box = across && fitted?.();
    if (!box) return;
    const [x, y, width, height] = box;
    const scale = Math.min((across - 2 * MARGIN) / width, (high - 2 * MARGIN) / height);
    const middle = new DOMMatrix().translate(across / 2, high / 2);
    self.show(middle.scale(scale).translate(-x - width / 2, -y - height / 2));
  };

  self.zoom = (factor, [x, y] = [element.clientWidth / 2, element.clientHeight / 2]) => {
    const scale = sizeOf(self.matrix);
    const grown = Math.min(Math.max(scale * factor, scales[0]), scales[1]) / scale;
    steer(new DOMMatrix().scale(grown, grown, 1, x, y));
  };

  const inWindow = ({ clientX, clientY }) => {
    const corner = element.getBoundingClientRect();
    return [clientX - corner.x, clientY - corner.y];
  };
  self.pointed = (event) => through(self.matrix.inverse(), inWindow(event));

  /** The box that the window shows, after `matrix` has been applied to the world. */
  self.seen = (matrix = new DOMMatrix()) =>
    boxAbout(matrix.multiply(self.matrix.inverse()), [0, 0, element.clientWidth, element.clientHeight]);

  element.addEventListener("pointerdown", (down) => {
    if (down.button > 1) return;
    const held = (down.button === 0 && press(down, self.pointed(down))) || {};
    const dragging = new AbortController();
    const on = (type, listener) =>
      window.addEventListener(type, listener, { signal: dragging.signal, capture: true });
    const cancel = (event) => (event.stopPropagation(), dragging.abort(), held.cancel?.());
    let last = down;
    element.setPointerCapture(down.pointerId);
    on("pointermove", (event) => {
      const step = minus(inWindow(event), inWindow(last));
      if (last === down && Math.hypot(...step) < CLICK) return;
      if (held.move) held.move(self.pointed(event), event);
      else steer(new DOMMatrix().translate(...step));
      last = event;
    });
    on("pointerup", (event) => {
      dragging.abort();
      (last === down ? held.click : held.drop)?.(self.pointed(event), event);
    });
    on("pointercancel", cancel);
    on("keydown", (event) => event.key === "Escape" && cancel(event));
  });

  element.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
      self.zoom(Math.exp(-pixels * (event.ctrlKey ? 0.01 : 0.002)), inWindow(event));
    },
    { passive: false },
  );

  element.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
    const arrow = ARROWS[event.key];
    if (arrow) steer(new DOMMatrix().translate(-60 * arrow[0], -60 * arrow[1]));
    else if (event.key === "+" || event.key === "=") self.zoom(1.3);
    else if (event.key === "-") self.zoom(1 / 1.3);
    else return;
    event.preventDefault();
  });

  new ResizeObserver(() => (self.fitted ? self.fit() : moved())).observe(element);
  return self;
}
