// Every change to the model's text, in turn, with undo and redo.

import { ask } from "./api.js";
import { toast } from "./dialogs.js";
import { keepDraft } from "./drafts.js";
import { redraw } from "./drawing.js";
import { blank, state, update } from "./state.js";
import { told } from "./wording.js";

const MOST_STEPS = 200;
const TYPING_PAUSE = 180;
let queue = Promise.resolve();
let burst = null; // the box that is being typed in: its keystrokes undo as one step

/** Runs a job after the changes that are under way. */
export function inTurn(job) {
  update({ editing: state.editing + 1 });
  const done = queue.then(job).finally(() => update({ editing: state.editing - 1 }));
  queue = done.catch(() => {});
  return done;
}

export const endBurst = () => (burst = null);

export const isBeingTyped = (element) => element === burst;

/** Returns whether the box was being typed in already. */
export function typeIn(box) {
  const continues = Boolean(box) && box === burst;
  burst = box;
  return continues;
}

export const complain = (refusal) => toast(told(refusal.problems[0]));

const askEdit = (request) => ask("edit", { ...request, long_forms: true });

function commit(text, box, continues) {
  if (text === state.text) return;
  if (!continues) state.undos = [...state.undos.slice(1 - MOST_STEPS), state.text];
  update({ text, redos: [], notice: "" });
  keepDraft();
  redraw(box ? TYPING_PAUSE : 0);
}

/** Rejects if the server refuses the change. `box` is the element that was typed in, if one was. */
export function tryChange(change, box = null) {
  const continues = typeIn(box);
  return inTurn(async () => {
    const { text, ...forms } = await askEdit({ file: state.file, text: state.text, change });
    commit(text, box, continues);
    update(forms);
  });
}

/** A box whose text was refused goes back to what the model holds. */
export const change = (request, box) =>
  tryChange(request, box).catch((refusal) => (endBurst(), update(), complain(refusal)));

/** A value of null empties the field. */
export const set = (path, value, box) => change({ do: "set", values: [[path, value]] }, box);

async function readForForms() {
  const { file, text } = state;
  const { data, pictures } = await askEdit({ file, text });
  if (text === state.text) update({ data, pictures });
}

/** In a turn: puts `text` in place of whatever has been made of `base`, so that one undo goes back to that. */
export async function replaceText(base, text, box = null) {
  if (text === state.text) return;
  if (text === base) state.undos.pop();
  commit(text, box, state.text !== base);
  await readForForms();
}

export async function setText(text, box = null) {
  if (text === state.text) return; // text that is put in at once can be announced line by line
  commit(text, box, typeIn(box));
  await inTurn(() => text === state.text && readForForms()).catch(complain);
}

function step(from, to) {
  endBurst();
  inTurn(() => {
    if (!state[from].length) return null;
    state[to].push(state.text);
    update({ text: state[from].pop() });
    keepDraft();
    redraw();
    return readForForms();
  }).catch(complain);
}

export const undo = () => step("undos", "redos");
export const redo = () => step("redos", "undos");

/** Shows a model: {file, text} and whatever else of the state is known. */
export function begin(model) {
  return inTurn(async () => {
    const { data, pictures } = await askEdit({ file: model.file, text: model.text });
    update({ ...blank(), ...model, data, pictures, section: data ? "legs" : "text" });
    keepDraft();
    redraw();
  });
}
