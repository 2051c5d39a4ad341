// Opening, saving and watching the model's file.

import { ask, Refusal } from "./api.js";
import { askFor, dialog, toast } from "./dialogs.js";
import { h } from "./dom.js";
import { draftNames, draftOf, dropDraft, keepDraft } from "./drafts.js";
import { redraw } from "./drawing.js";
import { begin, complain, inTurn, setText } from "./editing.js";
import { blank, isUnsaved, state, update } from "./state.js";

/** The address names the open file, so that a reload comes back to it. */
export const fileInAddress = () => new URLSearchParams(location.search).get("file");

function showInAddress(file, how = "pushState") {
  if (file !== fileInAddress()) history[how](null, "", `?${new URLSearchParams({ file })}`);
}

export async function showStart() {
  showInAddress("", fileInAddress() === null ? "replaceState" : "pushState");
  const leave = async () => {
    const start = await ask("start");
    // A template or example that was only looked at is no work to keep.
    const given = [state.untouched, ...Object.values(start.examples)];
    if (state.saved === null && given.includes(state.text)) dropDraft(state.file);
    update({ start, ...blank() });
  };
  await inTurn(leave).catch(complain);
}

/** Unsaved work on the file comes back with it. Resolves with whether there was anything to open. */
export async function openFile(file) {
  const { text, stamp } = await ask("open", { file });
  const draft = draftOf(file);
  if (!stamp && !draft) return false;
  const model = { file, text, stamp, saved: stamp ? text : null };
  if (draft && draft.text !== text) {
    const conflict = Boolean(stamp) && draft.stamp !== stamp;
    Object.assign(model, draft, {
      conflict,
      notice: conflict ? "" : "Your unsaved work has been brought back.",
    });
  }
  await begin(model);
  showInAddress(file, fileInAddress() === null ? "replaceState" : "pushState");
  return true;
}

/** A model that has no file yet. It takes the name that the command gave, if no file has that. */
export async function openNew(stem, text, notice = "") {
  const taken = [...state.start.models, ...draftNames()].map((name) => name.toLowerCase());
  let file = state.start.file;
  for (let n = 1; !file || taken.includes(file.toLowerCase()); n++)
    file = `${stem}${n > 1 ? `-${n}` : ""}.yaml`;
  await begin({ file, text, notice });
  showInAddress(file);
}

function write(file, stamp, keep_backup = false) {
  return inTurn(async () => {
    const { text } = state;
    const answer = await ask("save", { file, text, stamp: stamp ?? state.stamp, keep_backup });
    dropDraft(state.file);
    update({ file, saved: text, stamp: answer.stamp, conflict: false, notice: "" });
    keepDraft();
    showInAddress(file, "replaceState");
    redraw(); // the files that it names may now be looked for in another folder
    toast(`Saved ${file}.`, keep_backup && " The other version is kept beside it as a backup.");
  });
}

export async function save() {
  if (state.saved === null) return saveAs();
  try {
    await write(state.file);
  } catch (refusal) {
    if (refusal.status === 409) resolveConflict();
    else complain(refusal);
  }
}

export function saveAs() {
  const run = async (name) => {
    const file = /\.ya?ml$/i.test(name) ? name : `${name}.yaml`;
    await write(file, file === state.file ? null : "").catch((refusal) => {
      const problems = [
        { message: `There is already a file named ${file}.`, remedy: "Choose another name." },
      ];
      throw refusal.status === 409 ? new Refusal(409, { problems }) : refusal;
    });
  };
  const help = `In the project's folder, ${state.start.folder}`;
  askFor({ title: "Save the model", label: "File name", value: state.file, help, verb: "Save", run });
}

function takeFromDisk({ text, stamp }) {
  update({ saved: text, stamp, conflict: false });
  setText(text);
  keepDraft();
}

export function resolveConflict() {
  const onDisk = () => ask("open", { file: state.file });
  update({ conflict: true });
  dialog(
    "The file changed on disk",
    [
      h("p", `Someone, or another program, changed ${state.file} after you opened it.`),
      h("p", "If you load that version, Undo brings yours back. If you replace it, it is kept as a backup."),
    ],
    [
      { label: "Load that version", run: async () => takeFromDisk(await onDisk()) },
      { label: "Replace it with mine", run: async () => write(state.file, (await onDisk()).stamp, true) },
      { label: "Save mine as…", primary: true, run: () => setTimeout(saveAs) },
    ],
  );
}

/** Follows a file that changed on disk, or says so where that would lose work. */
export async function lookAtDisk() {
  const { file, stamp } = state;
  if (!file || document.hidden) return;
  const disk = await ask("open", { file }).catch(() => null);
  if (!disk || state.editing || state.file !== file || state.stamp !== stamp) return;
  if (state.problems[0]?.passing) redraw();
  if (state.saved === null) return;
  if (!disk.stamp) {
    update({
      saved: null,
      stamp: "",
      conflict: false,
      notice: `${file} is no longer on disk. Save it to keep it.`,
    });
    keepDraft();
  } else if (disk.stamp === stamp || isUnsaved()) {
    if (state.conflict !== (disk.stamp !== stamp)) update({ conflict: !state.conflict });
  } else {
    takeFromDisk(disk);
    toast(`${file} changed on disk, and has been read again.`);
  }
}
