// The first screen: a template, an example, a model file or an imported file.

import { dialog } from "./dialogs.js";
import { h, icon, iconButton } from "./dom.js";
import { draftNames, dropDraft } from "./drafts.js";
import { complain } from "./editing.js";
import { openFile, openNew } from "./files.js";
import { startFromFile, tracePhoto } from "./importing.js";
import { state, update } from "./state.js";
import { term } from "./terms.js";

const CROSS = "M0 30h140M70 0v90";
// Each template's name, and its roads, tracks and gates in a box of 140 by 90.
const SKETCHES = {
  "four-leg": ["Four legs", CROSS, "M0 72l140-10"],
  "t-junction": ["T junction", "M0 30h140M70 30v60", "M0 72l140-10"],
  "four-quadrant": ["Four-quadrant gates", CROSS, "M0 67h140", "M57 56h11M72 56h11M57 78h11M72 78h11"],
  "two-legs": ["Two legs crossed", CROSS, "M42 90L140 6"],
  through: ["Through the middle", "M0 45h140M70 0v90", "M10 90L130 0"],
  "mid-block": ["Mid-block", "M70 0v90", "M0 52l140-14"],
};
const MADE_UP = "These values are made up. Go through the tabs from left to right, and enter your own.";

/** The first sentence of a model's opening comment. */
const summary = (text) =>
  (
    text
      .match(/^(#.*\n)*/)[0]
      .replace(/\s*^# ?/gm, " ")
      .match(/.*?\.(?=\s|$)/)?.[0] ?? ""
  ).trim();

function template([name, text]) {
  const [title, roads, track, gates] = SKETCHES[name] ?? [term(name), CROSS];
  const paths = Object.entries({ roads, center: roads, ties: track, rails: track, gates }).map(
    ([part, d]) => d && h(`path.${part}`, { d }),
  );
  return h(
    "button.card.template",
    { onclick: () => openNew("site", text, MADE_UP).catch(complain) },
    h("svg.sketch", { viewBox: "0 0 140 90", "aria-hidden": true }, paths),
    h("strong", title),
    h("span.help", summary(text)),
  );
}

function example([name, text]) {
  const onclick = () => openNew(name, text).catch(complain);
  return h(
    "li",
    h("button", { onclick, title: summary(text) }, h("strong", term(name)), h("span.help", summary(text))),
  );
}

function model(file, unsaved) {
  const discard = () => {
    const run = () => (dropDraft(file), update());
    dialog("Discard unsaved work?", h("p", `Your unsaved changes to ${file} will be lost.`), [
      { label: "Discard", run },
      { label: "Keep", primary: true },
    ]);
  };
  return h(
    "li",
    h(
      "button",
      { onclick: () => openFile(file).catch(complain) },
      icon("file"),
      h("strong", file),
      unsaved && h("span.count.warning", "unsaved"),
    ),
    unsaved && iconButton("close", `Discard the unsaved work on ${file}`, discard),
  );
}

export function startScreen() {
  const { templates, examples, models, folder } = state.start;
  const drafts = draftNames();
  const files = [...new Set([...drafts, ...models])];
  const order = (name) => Object.keys(SKETCHES).indexOf(name) + 1 || Infinity;
  return h(
    "main.start",
    h(
      "header",
      h("img", { src: "/static/logo.svg", alt: "" }),
      h("h1", "Plansheet"),
      h("p", "Railroad preemption plans, timing and exhibits"),
    ),
    h("h2", "Start a new site"),
    h(
      ".templates",
      Object.entries(templates)
        .sort(([a], [b]) => order(a) - order(b))
        .map(template),
    ),
    h(
      ".ways",
      h(
        "section",
        h("h2", "Open a model"),
        h(
          ".card",
          h(
            "ul",
            files.map((file) => model(file, drafts.includes(file))),
          ),
          !files.length && h("p.help", "This folder has no models yet."),
        ),
        h("p.help.folder", { title: folder }, folder),
      ),
      h(
        "section",
        h("h2", "Start from a photo or a file"),
        h(
          "button.card.drop",
          { onclick: tracePhoto },
          icon("photo"),
          h("strong", "Trace a photo"),
          h("span.help", "Drop an aerial photo or a screenshot here, and draw the site over it"),
        ),
        h(
          "button.card.drop",
          { onclick: startFromFile },
          icon("upload"),
          h("strong", "Choose a file, or drop it here"),
          h("span.help", "OpenStreetMap, LandXML, Synchro UTDF or a model"),
        ),
      ),
      h(
        "section",
        h("h2", "Look at an example"),
        h(".card.examples", h("ul", Object.entries(examples).map(example))),
      ),
    ),
  );
}
