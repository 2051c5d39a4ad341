// The templates, and the questions that turn them to suit the site.

import { ask } from "./api.js";
import { h } from "./dom.js";
import { complain } from "./editing.js";
import { openNew } from "./files.js";
import { state, update } from "./state.js";
import { term } from "./terms.js";

const LEGS = ["north", "east", "south", "west"];
const STREETS = { "east-west": "East–west", "north-south": "North–south" };
const TRACK = "M-90 35L90 23";
// Each template's name, and its track and gates about the origin, as they lie across the south leg.
const SKETCHES = {
  "four-leg": ["Four legs", TRACK],
  "t-junction": ["T junction", TRACK],
  "four-quadrant": ["Four-quadrant gates", "M-90 29H90", "M-12 20h10M2 20h10M-12 38h10M2 38h10"],
  "two-legs": ["Two legs crossed", "M-50 86L86 -50"],
  through: ["Through the middle", "M-90 68L90 -68"],
  "mid-block": ["Mid-block", "M-90 9L90 -9"],
};
const MADE_UP = "These values are made up. Go through the tabs from left to right, and enter your own.";
const answers = { main_street: "east-west", crosses: "south", stem: "" };

const sides = () => LEGS.filter((leg) => !answers.main_street.includes(leg));
const stem = () => [answers.crosses, answers.stem, "south", "east"].find((leg) => sides().includes(leg));

/** The first sentence of a model's opening comment. */
export const summary = (text) =>
  (
    text
      .match(/^(#.*\n)*/)[0]
      .replace(/\s*^# ?/gm, " ")
      .match(/.*?\.(?=\s|$)/)?.[0] ?? ""
  ).trim();

/** The answers that bear on a template. */
function asked(name) {
  const { main_street, crosses } = answers;
  const own = {
    through: { main_street },
    "mid-block": { crosses },
    "t-junction": { ...answers, stem: stem() },
  };
  return own[name] ?? { main_street, crosses };
}

function sketch(name) {
  const [, track, gates] = SKETCHES[name] ?? [];
  const { main_street = "", crosses = "south", stem } = asked(name);
  const isMain = (leg) => main_street.includes(leg);
  const has = (leg, n) =>
    main_street ? isMain(leg) || !stem || leg === stem : n % 2 === LEGS.indexOf(crosses) % 2;
  const each = (draw) => LEGS.map((leg, n) => has(leg, n) && draw(leg, n));
  const arm = (part) => (leg, n) =>
    h(`path.${part}`, { d: "M0 0V-90", transform: `rotate(${90 * n})`, class: isMain(leg) && "main" });
  const phase = (leg, n) => {
    const [x, y] = [
      [-23, -36],
      [56, -20],
      [23, 42],
      [-56, 25],
    ][n];
    const fromPhase2 = n - LEGS.indexOf(main_street === "east-west" ? "west" : "south");
    return h("text", { x, y }, `Ø${2 + 2 * ((fromPhase2 + 4) % 4)}`);
  };
  const parts = Object.entries({ ties: track, rails: track, gates });
  return h(
    "svg.sketch",
    { viewBox: "-70 -48 140 96", "aria-hidden": true },
    each(arm("roads")),
    each(arm("center")),
    h(
      "g",
      { transform: `rotate(${90 * (LEGS.indexOf(crosses) - 2)})` },
      parts.map(([part, d]) => d && h(`path.${part}`, { d })),
    ),
    main_street && each(phase),
  );
}

async function open(name) {
  const { text } = await ask("template", { name, ...asked(name) });
  state.untouched = text;
  await openNew("site", text, MADE_UP);
}

function question(title, name, choices, chosen = answers[name]) {
  const choice = ([value, text]) =>
    h(
      "button",
      { "aria-pressed": value === chosen, onclick: () => ((answers[name] = value), update()) },
      text,
    );
  return h(
    ".asked",
    { role: "group", "aria-label": title },
    h("span", title),
    h(".pills", choices.map(choice)),
  );
}

export function templates() {
  const legs = (names) => names.map((leg) => [leg, term(leg)]);
  const order = (name) => Object.keys(SKETCHES).indexOf(name) + 1 || Infinity;
  const card = ([name, text]) =>
    h(
      "button.card.template",
      { onclick: () => open(name).catch(complain) },
      sketch(name),
      h("strong", SKETCHES[name]?.[0] ?? term(name)),
      h("span.help", summary(text)),
    );
  return [
    h(
      ".questions",
      question("The main street runs", "main_street", Object.entries(STREETS)),
      question("The track crosses the leg to the", "crosses", legs(LEGS)),
      stem() !== answers.crosses && question("A T's stem points", "stem", legs(sides()), stem()),
    ),
    h(
      ".templates",
      Object.entries(state.start.templates)
        .sort(([a], [b]) => order(a) - order(b))
        .map(card),
    ),
  ];
}
