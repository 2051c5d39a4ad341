// The signal's overlaps, each with its parent phases and timing.

import { asList } from "./controls.js";
import { askFor, dialog, question, toast } from "./dialogs.js";
import { h, iconButton } from "./dom.js";
import { change, tryChange } from "./editing.js";
import { addButton, fields, fold, group } from "./fields.js";
import { letterOf, namesAt, state, update, valueAt } from "./state.js";

const PATH = ["signal", "overlaps"];
const LETTERS = [..."ABCDEFGHIJKLMNOP"];

/** Asks for a new overlap's letter and parents. */
function addOverlap(first = LETTERS.find((each) => !namesAt(...PATH).includes(each))) {
  const letter = h("input", { value: first, required: true, spellcheck: "false" });
  const phases = h("input", { required: true, placeholder: "2, 3" });
  const run = async () => {
    await tryChange({ do: "add-overlap", letter: letter.value.trim(), phases: phases.value });
    state.opened.add([...PATH, letterOf(letter.value)].join("."));
    update();
  };
  dialog(
    "Add an overlap",
    [
      h(".pair", question("Letter", letter), question("Parent phases", phases)),
      h("p.help", "It is green with any of its parents. Type its letter as a movement's phase, under Legs."),
    ],
    [{ label: "Cancel" }, { label: "Add", primary: true, run }],
  );
  phases.focus();
}

/** Under a field that names an overlap which does not exist: a way to make it. */
export function offerOverlap(path) {
  const letter = path.at(-1) === "phase" && letterOf(valueAt(path));
  if (!letter || namesAt(...PATH).includes(letter)) return null;
  return h(
    ".buttons",
    addButton(`Add overlap ${letter}…`, () => addOverlap(letter)),
  );
}

function overlap(letter) {
  const path = [...PATH, letter];
  const rename = () => {
    const run = async (to) => {
      await tryChange({ do: "rename-overlap", name: letter, to });
      state.opened.add([...PATH, letterOf(to)].join("."));
      update();
    };
    const help = "Whatever refers to this overlap will follow.";
    const title = `Change overlap ${letter}'s letter`;
    askFor({ title, label: "Letter", value: letter, help, verb: "Change", run });
  };
  const remove = async () => {
    await change({ do: "remove-overlap", name: letter });
    if (!namesAt(...PATH).includes(letter))
      toast(`Removed overlap ${letter}. Check the movements that had it. Undo brings it back.`);
  };
  const parents = asList(valueAt([...path, "phases"])).map((phase) => String(phase).replace(/^(?=\d)/, "Ø"));
  const serves = state.preview && (state.preview.overlaps[letter] ?? "not in use");
  const content = () => [
    fields(path, ["phases", "trailing_green", "trails_on_entry", "yellow", "red"]),
    h(".buttons", h("button.link", { onclick: rename }, "Change its letter")),
  ];
  return fold(path.join("."), `Overlap ${letter}`, [path.join(".")], content, {
    aside: [parents.join(" + "), serves].filter(Boolean).join(" · "),
    tool: iconButton("close", `Remove overlap ${letter}`, remove),
  });
}

export const overlaps = () =>
  group(
    PATH,
    "Overlaps",
    namesAt(...PATH).map(overlap),
    namesAt(...PATH).length < LETTERS.length &&
      h(
        ".buttons",
        addButton("Add an overlap…", () => addOverlap()),
      ),
  );
