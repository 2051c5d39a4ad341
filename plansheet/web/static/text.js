// The model as YAML.

import { h } from "./dom.js";
import { setText } from "./editing.js";
import { state } from "./state.js";

export function textTab() {
  const mistaken = new Set(state.problems.filter(isInModel).map((problem) => problem.line));
  const count = state.text.split("\n").length;
  const numbers = Array.from({ length: count }, (_, n) =>
    mistaken.has(n + 1) ? h("mark", `${n + 1}\n`) : `${n + 1}\n`,
  );
  const gutter = h("pre.gutter", { "aria-hidden": true }, numbers);
  gutter.normalize();
  return h(
    ".yaml",
    gutter,
    h("textarea", {
      id: "yaml",
      "aria-label": "The model as YAML",
      spellcheck: "false",
      wrap: "off",
      value: state.text,
      oninput: ({ target }) => setText(target.value, target),
      onscroll: ({ target }) => (target.previousSibling.scrollTop = target.scrollTop),
      onkeydown: keepIndent,
    }),
  );
}

/** A mistake may also lie in a file that the model names. */
export const isInModel = (problem) =>
  !problem.file || problem.file.replaceAll("\\", "/").endsWith(state.file);

function keepIndent(event) {
  const { target } = event;
  if (event.key !== "Enter" || event.isComposing) return;
  event.preventDefault();
  const line = target.value.slice(0, target.selectionStart).split("\n").pop();
  document.execCommand("insertText", false, `\n${line.match(/^ */)[0]}${line.endsWith(":") ? "  " : ""}`);
}

export function goToLine(line) {
  const box = document.getElementById("yaml");
  const lines = box.value.split("\n");
  const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
  box.focus();
  box.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
  box.scrollTo(0, (line - 8) * parseFloat(getComputedStyle(box).lineHeight));
}
