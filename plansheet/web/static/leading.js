// Going to the field that a mistake, finding or assumption is about.

import { sectionOf } from "./sections.js";
import { state, update, within } from "./state.js";
import { goToLine, isInModel } from "./text.js";

/** The field that stands for a short form's key, or else the innermost field or group that holds the key. */
export function holderOf(root, key) {
  const standIn = [...root.querySelectorAll("[data-short]")].find((field) => field.dataset.short === key);
  if (standIn) return standIn;
  const holders = [...root.querySelectorAll("[data-key]")].filter((element) =>
    within(key, element.dataset.key),
  );
  return holders.sort((a, b) => a.dataset.key.length - b.dataset.key.length).at(-1);
}

/** Goes to the field of a mistake, finding or assumption, or else to its line in the text. */
export async function leadTo(item, section = isInModel(item) ? sectionOf(item.key ?? "") : "text") {
  state.followed = item;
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
