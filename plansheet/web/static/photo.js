// An aerial photo, fetched in windows: a coarse one of all that may be shown, and a sharp one of what is.

import { ask } from "./api.js";
import { boxAbout, sizeOf } from "./camera.js";
import { h } from "./dom.js";
import { complain } from "./editing.js";
import { numbersOf, sheet } from "./sheet.js";
import { state } from "./state.js";

const COARSE = 1800; // pixels on the longer side
const MOST = 4000;
const PAUSE = 150; // milliseconds after the last pan or zoom
const SPARE = 0.15; // of a window, on each side, so that a small move needs no new one

const longerSide = ([left, top, right, bottom]) => Math.max(right - left, bottom - top);
const holds = (outer, inner) => outer.every((edge, n) => (n < 2 ? edge <= inner[n] : edge >= inner[n]));
const within = (box, limits) =>
  box.map((edge, n) =>
    Math.min(Math.max(Math[n < 2 ? "floor" : "ceil"](edge), limits[n % 2]), limits[2 + (n % 2)]),
  );
const grown = (box) => box.map((edge, n) => edge + (n < 2 ? -SPARE : SPARE) * longerSide(box));

// The page's policy allows images from data: and not from blob: addresses.
const addressOf = (blob) =>
  new Promise((resolve) => {
    const reader = Object.assign(new FileReader(), { onload: () => resolve(reader.result) });
    reader.readAsDataURL(new Blob([blob], { type: "image/jpeg" }));
  });

/** `show(photo, box, seen, zoom)` takes boxes in the photo's pixels, and the screen's pixels to one of those. */
export function photoLayer() {
  const tiers = [0, 1].map(() => ({ image: h("image", { preserveAspectRatio: "none" }) }));
  const element = h(
    "g",
    tiers.map(({ image }) => image),
  );
  let [wanted, stamp, failed, timer, running] = [null, "", "", 0, false];

  /** The next tier that lacks something, and the window for it. */
  function lacking() {
    const { photo, box, seen, zoom } = wanted;
    const all = [0, 0, ...photo.size];
    const [whole, part] = [within(box, all), within(seen, within(box, all))];
    const has = ({ window, sharpness }, box, least) =>
      box[0] >= box[2] || box[1] >= box[3] || (window && holds(window, box) && sharpness >= least);
    if (!has(tiers[0], whole, 0)) return [tiers[0], within(grown(whole), all), COARSE];
    const sharpness = Math.min(1, zoom * devicePixelRatio, MOST / longerSide(grown(part)));
    if (tiers.some((tier) => has(tier, part, 0.8 * sharpness))) return null;
    const window = within(grown(part), all);
    return [tiers[1], window, Math.min(MOST, Math.ceil(longerSide(window) * sharpness))];
  }

  async function fetchAll() {
    if (running) return;
    running = true;
    for (let next; failed !== stamp && (next = lacking());) {
      const [[tier, window, longest], asked] = [next, stamp];
      try {
        const href = await addressOf(await ask("picture", { name: wanted.photo.name, window, longest }));
        if (asked !== stamp) continue;
        const [x, y, right, bottom] = window;
        const place = { href, x, y, width: right - x, height: bottom - y };
        for (const name in place) tier.image.setAttribute(name, place[name]);
        Object.assign(tier, { window, sharpness: Math.min(1, longest / longerSide(window)) });
      } catch (refusal) {
        if (refusal.problems[0].passing) break;
        failed = asked;
        complain(refusal);
      }
    }
    running = false;
  }

  function show(photo, box, seen, zoom) {
    wanted = { photo, box, seen, zoom };
    if (stamp !== photo.name + photo.stamp) {
      stamp = photo.name + photo.stamp;
      for (const tier of tiers) ((tier.window = null), tier.image.removeAttribute("href"));
    }
    clearTimeout(timer);
    timer = setTimeout(fetchAll, tiers[0].window ? PAUSE : 0);
  }

  return { element, show };
}

const layer = photoLayer();
const framed = h("svg.photo", layer.element); // which cuts it to the plan's frame

/** Under the sheet's plan. It is multiplied into it, so that no fill hides it. */
export function showPhoto() {
  const photo = state.showing.photo && state.preview?.photo;
  if (!photo || !sheet.toPlan) return framed.remove();
  const [x, y, width, height] = numbersOf(sheet.page.dataset.frame);
  const toPaper = sheet.toPlan.inverse().multiply(new DOMMatrix(photo.to_plan));
  const frame = { x, y, width, height, viewBox: sheet.page.dataset.frame };
  for (const name in frame) framed.setAttribute(name, frame[name]);
  layer.element.setAttribute("transform", toPaper);
  if (framed.parentNode !== sheet.page) sheet.page.querySelector(".plan").after(framed);
  const box = boxAbout(toPaper.inverse(), [x, y, x + width, y + height]);
  layer.show(photo, box, sheet.view.seen(toPaper.inverse()), sizeOf(sheet.view.matrix.multiply(toPaper)));
}
