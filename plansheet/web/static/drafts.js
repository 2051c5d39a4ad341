// Unsaved work, kept in the browser by folder and file, so that it survives a reload.

import { isUnsaved, state } from "./state.js";

const KEPT_STEPS = 20;
const prefix = () => `plansheet\n${state.start.folder}\n`;

/** The browser's store can be full, or switched off. */
function attempt(job, otherwise) {
  try {
    return job();
  } catch {
    return otherwise;
  }
}

export const draftOf = (file) => attempt(() => JSON.parse(localStorage.getItem(prefix() + file)), null);

export const dropDraft = (file) => attempt(() => localStorage.removeItem(prefix() + file));

export const draftNames = () =>
  attempt(() => Object.keys(localStorage), [])
    .filter((key) => key.startsWith(prefix()))
    .map((key) => key.slice(prefix().length))
    .sort();

const tracingKey = (file) => `tracing\n${prefix()}${file}`;

export const keptTracing = () => attempt(() => JSON.parse(localStorage.getItem(tracingKey(state.file))), null);

export const dropTracing = () => attempt(() => localStorage.removeItem(tracingKey(state.tracing.file)));

/** Returns whether it is safe. The photo is in the folder already. */
export function keepTracing() {
  if (!state.tracing) return true;
  const { file, under, facts, drawn, photo, fit, step, survey } = state.tracing;
  const kept = { file, under, facts, drawn, photo: { ...photo, upload: null }, fit, step, survey };
  return attempt(() => (localStorage.setItem(tracingKey(file), JSON.stringify(kept)), true), false);
}

/** Returns whether the work is safe. */
export function keepDraft() {
  if (!state.file) return true;
  if (!isUnsaved()) {
    dropDraft(state.file);
    return true;
  }
  const { text, stamp, good } = state;
  const store = (draft) => {
    localStorage.setItem(prefix() + state.file, JSON.stringify(draft));
    return true;
  };
  const whole = { text, stamp, good, undos: state.undos.slice(-KEPT_STEPS) };
  return attempt(() => store(whole), false) || attempt(() => store({ text, stamp }), false);
}
