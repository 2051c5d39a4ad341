// The screen for tracing a site over a photo, or for fitting a photo under the open model.

import { sizeOf } from "./camera.js";
import { chooseFile, h, icon, iconButton } from "./dom.js";
import { surveyForPhoto } from "./importing.js";
import { zoomButtons } from "./stage.js";
import { state } from "./state.js";
import { POINT_FILES, pointList, UNITS } from "./surveys.js";
import { fitPhoto, showTracing, view } from "./trace-view.js";
import * as trace from "./trace.js";
import { told } from "./wording.js";

const STATES =
  "AK AL AR AZ CA CO CT DC DE FL GA HI IA ID IL IN KS KY LA MA MD ME MI MN MO MS MT NC ND NE NH NJ NM NV NY " +
  "OH OK OR PA PR RI SC SD TN TX UT VA VT WA WI WV WY";
const WAYS = {
  own: "Its own coordinates",
  length: "A known length",
  points: "Two points of a survey file",
  earth: "Two points: latitude and longitude",
  survey: "Two points: northing and easting",
  plan: "Two points: feet east and north",
};
const AXES = { earth: ["Latitude", "Longitude"], survey: ["Northing", "Easting"], plan: ["East", "North"] };
const WARNINGS = {
  "": "Not known: gates",
  gates: "Gates",
  "four-quadrant": "Four-quadrant gates",
  flashers: "Flashers only",
  passive: "Signs only",
};
const LEG_FIELDS = {
  street: "Street",
  speed: "Speed, mph",
  lanes_in: "Lanes in",
  lanes_out: "Lanes out",
  lane_width: "Lane width",
  median: "Median width",
};
const TYPED = { maxlength: 200, autocomplete: "off", spellcheck: "false" };
const STEPS = {
  scale: { title: "Scale", form: scaleForm },
  center: { title: "Center", form: () => null },
  legs: { title: "Legs", form: () => rows("legs", LEG_FIELDS) },
  tracks: { title: "Tracks", form: () => rows("tracks", { speed: "Fastest train, mph" }) },
};

const lastAct = () => (state.tracing.under ? "Lay it under the plan" : "Make the model");

export function tracingScreen() {
  const { photo, under, undos, redos, problems, finishing } = state.tracing;
  return [
    h(
      "header.top.tracing",
      h("img", { src: "/static/logo.svg", alt: "Plansheet" }),
      h("h1", under ? "Fit the photo" : "Trace a site", h("span.help", photo.name)),
      iconButton("undo", "Undo", trace.undoClick, {
        disabled: !undos.length,
        title: "Undo a click (Ctrl+Z)",
      }),
      iconButton("redo", "Redo", trace.redoClick, { disabled: !redos.length, title: "Redo (Ctrl+Y)" }),
      under && h("button", { onclick: startAfresh }, "Trace a new site instead"),
      h("button", { onclick: trace.leave }, "Cancel"),
    ),
    h(
      "main.tracer",
      h(
        ".steps",
        h("ol", trace.steps().map(step)),
        h(
          "footer",
          !under && facts(),
          problems.slice(0, 2).map((problem) => h("p.note.mistake", { role: "alert" }, told(problem))),
          h(
            "button.primary",
            { onclick: trace.finish, disabled: finishing || !trace.steps().every(trace.isDone) },
            finishing && h("span.spinner"),
            lastAct(),
          ),
        ),
      ),
      h(
        ".window",
        h(".photo-mount", { own: true }),
        h(".banners", prompt()),
        h(
          ".tools",
          h(
            "p.help",
            "Scroll to zoom, and drag to pan. Drag a point to move it. Backspace takes a click back.",
          ),
          h(".toolbar", zoomButtons(view.zoom), h("button.quiet", { onclick: fitPhoto }, "Fit photo")),
        ),
      ),
    ),
  ];
}

export function mountTracing() {
  const mount = document.querySelector(".photo-mount");
  if (view.element.parentNode !== mount) mount.append(view.element);
  showTracing();
}

function startAfresh() {
  state.tracing.under = false;
  trace.sketch();
}

function prompt() {
  const { step, fit, drawn, under } = state.tracing;
  const next = trace.steps()[trace.steps().indexOf(step) + 1];
  const [ends, values] = {
    length: ["both ends of a length that you know", "the length"],
    points: ["two surveyed points", "their numbers in the survey"],
  }[fit.way] ?? ["two points that you know", "their coordinates"];
  const center = under
    ? "Click the model's origin: the middle of the intersection, where its legs meet."
    : "Click the middle of the intersection, or of a mid-block crossing.";
  const words = {
    scale:
      fit.way !== "own" && drawn.pixels.length < 2
        ? `Click ${ends}, far apart.`
        : trace.isDone("scale")
          ? next && !drawn.center
            ? center
            : "Drag either point to correct it."
          : `Type ${values}.`,
    center: under && drawn.center ? `Drag the origin to correct it, or press ${lastAct()}.` : center,
    legs: "Click well out on each leg, midway between its curbs. Click on farther to follow a curve.",
    tracks: "Click along the middle of each track: twice if it is straight, more on a curve.",
  }[step];
  const offered = trace.isDone(step) && (step === "legs" || (step === "scale" && next && drawn.center));
  return h(
    "p.banner.info",
    { role: "status" },
    h("span", words),
    offered && h("button", { onclick: trace.nextStep }, `Next: ${next}`),
  );
}

function step(name, index, names) {
  const isCurrent = name === state.tracing.step;
  const options = {
    onclick: () => trace.goTo(name),
    disabled: !names.slice(0, index).every(trace.isDone),
    "aria-current": isCurrent && "step",
  };
  return h(
    "li.step",
    {
      id: `step-${name}`,
      class: [isCurrent && "current", trace.isDone(name) && "done"].filter(Boolean).join(" "),
    },
    h(
      "button.quiet.title",
      options,
      h("span.number", index + 1),
      STEPS[name].title,
      h("span.help", summary(name)),
    ),
    (isCurrent || name !== "scale" || mistaken("fit") || asksUnits()) && STEPS[name].form(),
  );
}

function summary(name) {
  const { sketch, drawn } = state.tracing;
  if (name === "scale" && sketch) {
    const toPlan = new DOMMatrix(sketch.to_plan);
    const up = Math.round((Math.atan2(-toPlan.c, -toPlan.d) * 180) / Math.PI + 360) % 360;
    return `${sizeOf(toPlan).toPrecision(3)} ft to a pixel, ${up ? `bearing ${up}°` : "north"} up`;
  }
  return name === "legs" && drawn.legs.length === 2 && "Two make a mid-block crossing";
}

const mistaken = (key) => state.tracing.problems.some((each) => `${each.key}.`.startsWith(`${key}.`));
const asksUnits = () => state.tracing.fit.way === "own" && !state.tracing.photo.system;

/** A box, or with `choices` a menu, for `holder[name]`. `key` is what the server calls it. */
function field(label, holder, name, key, { choices, hint, list, of = "" } = {}) {
  const options = {
    id: `trace-${key}`,
    value: holder[name] ?? "",
    "aria-label": of ? `${label}, ${of}` : null,
    "aria-invalid": mistaken(key) || null,
    oninput: ({ target }) => ((holder[name] = target.value), trace.sketch(!choices)),
  };
  const control = choices
    ? h(
        "select",
        options,
        Object.entries(choices).map(([value, words]) => h("option", { value }, words)),
      )
    : h("input", { ...options, ...TYPED, placeholder: hint, list });
  return h("label", { class: name }, h("span.help", label), control);
}

/** A web map copies a place as "44.62951, -123.09987". */
function pastePair(event, values) {
  const pair = /^\s*(-?\d+\.\d+)[,\s]+(-?\d+\.\d+)\s*$/.exec(event.clipboardData.getData("text"));
  if (!pair) return;
  event.preventDefault();
  values.splice(0, 2, pair[1], pair[2]);
  trace.sketch();
}

function scaleForm() {
  const { fit, photo, survey } = state.tracing;
  const choose = async () => surveyForPhoto(await chooseFile(POINT_FILES));
  const number = (n) => field(`Point ${n + 1}`, fit.numbers, n, `fit.numbers.${n}`, { list: "surveyed" });
  const choices = Object.fromEntries(Object.entries(WAYS).slice(photo.georeferenced ? 0 : 1));
  const point = (values, n) =>
    h(
      ".fields",
      { onpaste: (event) => pastePair(event, values) },
      AXES[fit.way].map((axis, part) => field(`${axis} ${n + 1}`, values, part, `fit.at.${n}.${part}`)),
    );
  return h(
    ".line-card",
    h(".fields", field("Fit the photo by", fit, "way", "fit.way", { choices })),
    fit.way === "length" &&
      h(
        ".fields",
        field("Length, ft", fit, "length", "fit.length"),
        field("Bearing up the photo", fit, "up", "fit.up", { hint: "North" }),
      ),
    AXES[fit.way] && fit.at.map(point),
    fit.way === "points" && survey && [h(".fields", [0, 1].map(number)), pointList("surveyed", survey)],
    fit.way === "own" && h("p.help", photo.system || "Its world file names no units."),
    (asksUnits() || (["survey", "points"].includes(fit.way) && trace.needsCenter())) &&
      h(".fields", field("Units", fit, "units", "fit.units", { choices: UNITS })),
    h("button.add", { onclick: choose }, icon("upload"), survey?.name ?? "Use a surveyor's point file…"),
  );
}

/** One row for each leg or track. An empty box shows what it comes to. */
function rows(group, labels) {
  const row = (line, index) => {
    const { name = `${index + 1}`, values = {} } = state.tracing.sketch?.[group][index] ?? {};
    return h(
      ".fields",
      { id: `${group}-${index}` },
      h("strong", name),
      Object.entries(labels).map(([key, label]) =>
        field(label, line, key, `${group}.${index}.${key}`, { hint: values[key], of: name }),
      ),
      iconButton("trash", `Remove ${name}`, () => trace.removeLine(group, index), { tabindex: -1 }),
    );
  };
  const lines = state.tracing.drawn[group];
  const help =
    "Match the lanes to the photo: a count, or arrows such as L, T, TR. A leg follows the one that faces it.";
  return lines.length > 0 && h(".line-card.rows", lines.map(row), group === "legs" && h("p.help", help));
}

function facts() {
  const { facts, drawn } = state.tracing;
  const choices = { "": "Choose", ...Object.fromEntries(STATES.split(" ").map((each) => [each, each])) };
  const onchange = ({ target }) => ((facts.signalized = target.checked), trace.sketch());
  return h(
    ".fields",
    field("State", facts, "state", "state", { choices }),
    field("At the crossing", facts, "warning", "warning", { choices: WARNINGS }),
    drawn.legs.length !== 2 &&
      h("label.tick", h("input", { type: "checkbox", checked: facts.signalized, onchange }), "Signal"),
  );
}

addEventListener("keydown", (event) => {
  if (!state.tracing || document.querySelector("dialog")) return;
  const [key, command] = [event.key.toLowerCase(), event.ctrlKey || event.metaKey];
  const isTyping = event.target.matches("input, select");
  if (key === "escape") isTyping ? view.element.focus() : trace.leave();
  else if (key === "enter" && (event.target === view.element || event.target.matches("#step-scale input")))
    trace.nextStep();
  else if (isTyping) return;
  else if (command && (key === "y" || (key === "z" && event.shiftKey))) trace.redoClick();
  else if (key === "backspace" || (command && key === "z")) trace.undoClick();
  else return;
  event.preventDefault();
});
