// A tracing in progress: what each click does, undo, and the requests. All points are in the photo's pixels.

import { ask } from "./api.js";
import { distance, minus } from "./camera.js";
import { dialog, toast } from "./dialogs.js";
import { h } from "./dom.js";
import { dropTracing } from "./drafts.js";
import { setText } from "./editing.js";
import { openNew } from "./files.js";
import { state, update, valueAt } from "./state.js";
import { isLocated } from "./surveys.js";

const MOST_LEGS = 6;
const ONWARD = 35; // degrees within which a click carries a line on, and does not begin another
const TYPING_PAUSE = 200;
const NOTICE = "Traced. Check what was guessed under Unconfirmed, then drag anything to match the photo.";
let [timer, running] = [0, false];

/** With a model open, the photo goes under it; a photo that knows its place needs no questions then. */
export async function beginTracing(photo) {
  const fit = { way: photo.georeferenced ? "own" : "length", length: "", up: "", units: "ft" };
  const same = state.tracing?.photo.name === photo.name ? state.tracing : {}; // its world file has come
  const tracing = {
    file: state.file, // under whose name it is kept for a reload
    under: Boolean(state.file),
    survey: null,
    facts: { state: valueAt(["project", "state"]) ?? "", signalized: true, warning: "" },
    drawn: { pixels: [], center: null, legs: [], tracks: [] },
    undos: [],
    redos: [],
    ...same,
    photo,
    fit: { ...fit, at: [0, 1].map(() => ["", ""]), numbers: ["", ""] },
    step: photo.georeferenced ? "center" : "scale",
    sketch: null,
    problems: photo.problem ? [photo.problem] : [],
    busy: false,
  };
  update({ tracing, picking: null, ruling: false });
  if (photo.georeferenced && !needsCenter()) await finish();
  else sketch();
}

/** What was kept of a tracing when the page was left. */
export function resumeTracing(kept) {
  update({ tracing: { ...kept, undos: [], redos: [], sketch: null, problems: [] } });
  sketch();
}

/** A photo that knows its place keeps it, and the model gets the survey all the same. */
export function fitBySurvey(survey) {
  const { tracing } = state;
  if (!tracing) return;
  tracing.survey = survey;
  if (tracing.fit.way !== "own") [tracing.fit.way, tracing.step] = ["points", "scale"];
  sketch();
}

export function endTracing(changes = {}) {
  dropTracing();
  update({ tracing: null, ...changes });
}

export function needsCenter() {
  const { under, fit } = state.tracing;
  return !under || fit.way === "length" || (fit.way !== "plan" && !isLocated());
}

export function steps() {
  const drawing = state.tracing.under ? [] : ["legs", "tracks"];
  return ["scale", ...(needsCenter() ? ["center"] : []), ...drawing];
}

export function isDone(step) {
  const { fit, drawn } = state.tracing;
  const typed = { length: [fit.length], points: fit.numbers }[fit.way] ?? fit.at.flat();
  return {
    scale: fit.way === "own" || (drawn.pixels.length === 2 && typed.every((text) => text.trim())),
    center: Boolean(drawn.center),
    legs: drawn.legs.length > 1,
    tracks: drawn.tracks.some(({ points }) => points.length > 1),
  }[step];
}

export function goTo(step) {
  state.tracing.step = step;
  update();
}

export function nextStep() {
  const { step } = state.tracing;
  const next = steps()[steps().indexOf(step) + 1];
  if (isDone(step)) next ? goTo(next) : finish();
}

/** The leg or track that a click would carry on, if any. */
export function carriedOn(point, { shiftKey } = {}) {
  const { step, drawn } = state.tracing;
  const bend = ({ points }) => {
    const [last, before = step === "legs" && drawn.center] = points.toReversed();
    if (!before) return 0;
    const [way, on] = [minus(last, before), minus(point, last)];
    const turn = Math.atan2(way[0] * on[1] - way[1] * on[0], way[0] * on[0] + way[1] * on[1]);
    return Math.abs((turn * 180) / Math.PI);
  };
  const open = step === "legs" ? drawn.legs : drawn.tracks.slice(-1);
  const [best] = open.toSorted((one, other) => bend(one) - bend(other));
  return best && bend(best) <= (shiftKey ? 0 : ONWARD) ? best : null;
}

export function click(point, event) {
  const { step, drawn, fit } = state.tracing;
  if (step === "scale" && (fit.way === "own" || drawn.pixels.length === 2)) {
    if (!isDone(step) || !needsCenter() || drawn.center) return;
    goTo("center");
    return click(point, event);
  }
  const line = ["legs", "tracks"].includes(step) && carriedOn(point, event);
  if (step === "legs" && !line && drawn.legs.length === MOST_LEGS)
    return toast("A site has six legs at most.");
  remember();
  if (step === "scale") drawn.pixels.push(point);
  else if (step === "center") drawn.center = point;
  else if (line) line.points.push(point);
  else drawn[step].push({ points: [point] });
  if (step === "center" && !state.tracing.under) goTo("legs");
  sketch();
  if (step === "scale" && drawn.pixels.length === 2)
    setTimeout(() => document.querySelector(".steps .current input")?.focus());
}

/** The nearest point that has been clicked, which can be changed in place. */
export function clickedNear(point, reach) {
  const { step, drawn } = state.tracing;
  const lines = [...drawn.legs, ...drawn.tracks].flatMap(({ points }) => points);
  const all = step === "scale" ? drawn.pixels : [drawn.center, ...lines].filter(Boolean);
  const [nearest] = all.toSorted((one, other) => distance(one, point) - distance(other, point));
  return nearest && distance(nearest, point) <= reach ? nearest : null;
}

const snapshot = ({ step, drawn }) => structuredClone({ step, drawn });

export function remember() {
  state.tracing.undos.push(snapshot(state.tracing));
  state.tracing.redos = [];
}

/** What has been typed about a leg or track since is kept. */
function turnBack(from, to) {
  const { tracing } = state;
  const other = tracing[from].pop();
  if (!other) return;
  tracing[to].push(snapshot(tracing));
  for (const group of ["legs", "tracks"]) {
    if (other.drawn[group].length > tracing.drawn[group].length) continue;
    other.drawn[group] = other.drawn[group].map(({ points }, n) => ({ ...tracing.drawn[group][n], points }));
  }
  Object.assign(tracing, other);
  sketch();
}

export const undoClick = () => turnBack("undos", "redos");
export const redoClick = () => turnBack("redos", "undos");

export function removeLine(group, index) {
  remember();
  state.tracing.drawn[group].splice(index, 1);
  state.tracing.sketch?.[group].splice(index, 1);
  sketch();
}

function request() {
  const { photo, fit, drawn, facts, under, survey } = state.tracing;
  const center = needsCenter() ? drawn.center : null;
  const common = { name: photo.name, fit: { ...fit, pixels: drawn.pixels, points: survey?.name }, center };
  if (under) return { ...common, file: state.file, text: state.text };
  return { ...common, file: "site.yaml", legs: drawn.legs, tracks: drawn.tracks, ...facts };
}

/** Asks what the clicks come to. One request runs at a time. */
export function sketch(typing = false) {
  clearTimeout(timer);
  state.tracing.busy = true;
  timer = setTimeout(keepUp, typing ? TYPING_PAUSE : 0);
  update();
}

async function keepUp() {
  timer = 0;
  if (running) return;
  running = true;
  const wanted = () => state.tracing && JSON.stringify(request());
  for (let asked; state.tracing && asked !== wanted() && !timer;) {
    const { tracing } = state;
    asked = wanted();
    if (tracing.under || !isDone("scale")) tracing.sketch = null;
    else {
      await ask("trace", request()).then(
        (sketch) => Object.assign(tracing, { sketch, problems: [] }),
        ({ problems }) => Object.assign(tracing, { problems }),
      );
    }
    update();
  }
  running = false;
  if (state.tracing) state.tracing.busy = Boolean(timer || state.tracing.finishing);
  update();
}

export async function finish() {
  const { tracing } = state;
  if (tracing.finishing) return;
  const lacking = steps().find((step) => !isDone(step));
  if (lacking) return goTo(lacking);
  clearTimeout(timer);
  timer = 0;
  Object.assign(tracing, { busy: true, finishing: true });
  update();
  try {
    if (tracing.under) await setText((await ask("fitphoto", request())).text);
    else await openNew("site", (await ask("trace", { ...request(), finish: true })).text, NOTICE);
    endTracing({ showing: { ...state.showing, photo: true } });
  } catch ({ problems }) {
    Object.assign(tracing, { problems, busy: false, finishing: false });
    update();
    setTimeout(() => document.querySelector(".steps [aria-invalid]")?.focus());
  }
}

export function leave() {
  const run = () => endTracing();
  if (!state.tracing.drawn.legs.length) return run();
  dialog(
    "Discard this tracing?",
    h("p", "What you have drawn will be lost. The photo stays in the folder."),
    [
      { label: "Discard", run },
      { label: "Keep tracing", primary: true },
    ],
  );
}
