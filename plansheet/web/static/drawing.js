// Keeping the preview up with the text. One request runs at a time, and the edits made meanwhile are skipped.

import { ask } from "./api.js";
import { toast } from "./dialogs.js";
import { state, update } from "./state.js";
import { sentence } from "./wording.js";

let timer = 0;
let running = false;

/** `pause` waits out a burst of typing. */
export function redraw(pause = 0) {
  clearTimeout(timer);
  timer = setTimeout(run, pause);
  update({ drawing: true });
}

async function run() {
  timer = 0;
  if (running) return;
  running = true;
  let drawn;
  const wanted = () => JSON.stringify([state.file, state.sheet, state.text]);
  while (state.file && drawn !== wanted() && !timer) {
    drawn = wanted();
    await draw(state);
  }
  running = false;
  update({ drawing: Boolean(timer) });
}

async function draw({ file, text, sheet, good, opened }) {
  const show = (changes) => state.opened === opened && update(changes); // unless another model is open by now
  try {
    const preview = await ask("preview", { file, text, sheet });
    // Such as a label that has no room where it was dropped.
    const before = state.preview?.sheet === preview.sheet ? state.preview.warnings : preview.warnings;
    const warning = preview.warnings.find((told) => !before.includes(told));
    if (warning) toast(sentence(warning));
    show({ preview, good: text, problems: [] });
  } catch (refusal) {
    if (text === state.text) show({ problems: refusal.problems });
    if (good && good !== text && (!state.preview || (sheet && state.preview.sheet !== sheet))) {
      await ask("preview", { file, text: good, sheet }).then(
        (preview) => show({ preview }),
        () => {},
      );
    }
  }
}
