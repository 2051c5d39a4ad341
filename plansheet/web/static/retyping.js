// Boxes whose text is often a mistake on its way to being right: a phase or a bearing that is in use, the
// rings, a point. Such a value is held back, and the sheet stays live, until the box is left.

import { ask } from "./api.js";
import { toast } from "./dialogs.js";
import { h } from "./dom.js";
import { complain, endBurst, inTurn, replaceText, typeIn } from "./editing.js";
import { letterOf, state, update } from "./state.js";
import { told } from "./wording.js";

const at = (path) =>
  state.retyping?.key === path.join(".") && state.retyping.shown === state.text ? state.retyping : null;

export function retype(path, value, box) {
  const continues = typeIn(box);
  return inTurn(async () => {
    const base = (continues && at(path)?.base) || state.text;
    const answer = await ask("retype", { file: state.file, text: base, path, value });
    if (letterOf(value)) answer.problems = []; // the form offers to add that overlap
    const shown = answer.problems.length ? base : answer.text;
    await replaceText(base, shown, box);
    update({ retyping: { key: path.join("."), base, shown, ...answer } });
    await null; // the page is drawn by then
    box.closest(".field")?.scrollIntoView({ block: "nearest" });
  }).catch(complain);
}

/** `choose` picks what to take from what is held or offered. */
function settle(path, choose) {
  endBurst();
  return inTurn(async () => {
    const held = at(path);
    const taken = held && choose(held);
    if (!taken) return;
    await replaceText(held.base, taken.text);
    delete state.halves[held.key];
    update({ retyping: null });
    if (taken.told) toast(`${taken.told}: done. Undo takes it back.`);
  }).catch(complain);
}

const leave = (path) => settle(path, (held) => held.problems.length > 0 && (held.offers[0] ?? held));

/** The handlers of such a box, besides its `oninput`. */
export const leaving = (path) => ({
  onblur: () => leave(path),
  onkeydown: ({ key, target }) => {
    if (key === "Enter" && target.matches("input")) leave(path);
    else if (key === "Escape") settle(path, (held) => ({ text: held.base }));
  },
});

/** Under the field: what is offered, or why the value is held back. */
export function retypingNote(path) {
  const { offers = [], problems = [] } = at(path) ?? {};
  if (!offers.length) return problems.length > 0 && h("p.note.mistake", told(problems[0]));
  const button = (offer, n) =>
    h(
      "button",
      {
        class: problems.length > 0 && n === 0 && "primary",
        onmousedown: (event) => event.preventDefault(), // leaving the box would take the first offer
        onclick: () => settle(path, () => offer),
      },
      offer.told,
    );
  return h(
    ".note.info.offers",
    { role: "status" },
    h("p", problems.length ? "That is in use. Enter swaps the two, and Esc keeps them." : "Or:"),
    offers.map(button),
  );
}
