// The form panel: one section's fields, with each mistake and finding at the field that it is about.

import { h, icon } from "./dom.js";
import { chooseDownload } from "./downloads.js";
import { sectionOf, SECTIONS } from "./sections.js";
import { state, update, within } from "./state.js";
import { goToLine, isInModel } from "./text.js";
import { sentence, told } from "./wording.js";

let followed = null; // the finding that led here, which is shown at its field

export function panel() {
  const index = SECTIONS.findIndex(({ name }) => name === state.section);
  const { name, title, intro, content } = SECTIONS[index];
  const options = { id: `panel:${name}`, role: "tabpanel", "aria-label": title };
  if (name === "text") return h("section.panel.text", options, content());
  if (!state.data) {
    const toText = h("button", { onclick: () => leadTo(state.problems[0] ?? {}) }, "Show it in the text");
    return h(
      "section.panel",
      options,
      h("h2", title),
      h("p.note.mistake", "The text has a mistake that keeps the forms from reading it."),
      toText,
    );
  }
  const next = SECTIONS[index + 1];
  const onward =
    next.name === "text"
      ? h("button.primary", { onclick: chooseDownload }, "Download the packet")
      : h("button", { onclick: () => leadTo({ key: next.name }) }, `Next: ${next.title}`, icon("right"));
  const element = h(
    "section.panel",
    options,
    h("h2", title),
    intro && h("p.intro", intro),
    h(".messages"),
    content(),
    h("footer", onward),
  );
  state.problems.forEach((problem, n) => {
    if (isInModel(problem) && sectionOf(problem.key) === name)
      showAt(element, problem.key, "mistake", told(problem), `mistake:${n}`);
  });
  for (const { rule, key, level, message } of state.preview?.findings ?? []) {
    if (rule === followed?.rule && key === followed.key && sectionOf(key) === name)
      showAt(element, key, level, sentence(message));
  }
  return element;
}

/** The innermost field or group that holds a key. */
function holderOf(root, key) {
  const holders = [...root.querySelectorAll("[data-key]")].filter((element) =>
    within(key, element.dataset.key),
  );
  return holders.sort((a, b) => a.dataset.key.length - b.dataset.key.length).at(-1);
}

function showAt(root, key, level, content, id) {
  const holder = holderOf(root, key);
  const [top, name] = key.split(".");
  if (!holder && name && top in state.chosen) return; // it is on another leg's or track's form, whose tab is marked
  const note = h("p.note", { class: level, id }, content);
  const isField = holder?.matches(".field, td");
  if (isField && level === "mistake") {
    for (const input of holder.querySelectorAll("input, select, textarea")) {
      input.setAttribute("aria-invalid", "true");
      input.setAttribute("aria-describedby", id);
    }
  }
  const group = holder?.closest(".phases") ?? holder ?? root;
  if (group.matches(".field")) group.append(note);
  else (group.querySelector(":scope > .messages, :scope > .fold-body") ?? group).prepend(note);
}

/** Goes to the field of a mistake, finding or assumption, or else to its line in the text. */
export async function leadTo(item, section = isInModel(item) ? sectionOf(item.key ?? "") : "text") {
  followed = item;
  if (section === "text") {
    update({ section });
    return queueMicrotask(() => goToLine((isInModel(item) && item.line) || 1));
  }
  const holder = await reveal(item.key ?? "", section);
  holder.querySelector("input, select, textarea, button")?.focus({ preventScroll: true });
}

/** Brings a key's field into view, and leaves the focus where it is. Resolves with the field. */
export async function reveal(key, section = sectionOf(key)) {
  update({ section, reveal: key });
  await null; // the page is drawn by then
  state.reveal = "";
  const root = document.querySelector(".panel");
  const holder = holderOf(root, key);
  if (holder) {
    holder.scrollIntoView({ block: holder.offsetHeight < root.offsetHeight ? "center" : "start" });
    holder.animate({ backgroundColor: ["#dcebfa", "transparent"] }, 1400);
  } else root.scrollTo(0, 0);
  return holder ?? root;
}
