// What the designer puts on the sheets: revisions, drawing numbers, notes and callouts.

import { idOf, sheetNames } from "./controls.js";
import { askFor } from "./dialogs.js";
import { h, icon, iconButton } from "./dom.js";
import { set } from "./editing.js";
import { addButton, entries, field, fields, fold, form, group, row } from "./fields.js";
import { tracePhoto } from "./importing.js";
import { clickedPoint } from "./points.js";
import { isRecord, namesAt, state, today, valueAt } from "./state.js";
import { term } from "./terms.js";

const TITLE_BLOCK = [
  ...["name", "highway", "city", "county", "state", "agency", "designed_by", "date", "drawing_number"],
  ...["status", "title_block", "notes"],
];

/** 3 after 2, and C after B. */
function nextNumber(last, place) {
  if (/^[A-Ya-y]$/.test(last ?? "")) return String.fromCharCode(last.charCodeAt(0) + 1);
  return /\d+$/.test(last) ? last.replace(/\d+$/, (digits) => Number(digits) + 1) : String(place);
}

function revisions() {
  const path = ["project", "revisions"];
  const add = (place) => {
    const last = valueAt([...path, place - 2]);
    const initials = valueAt(["project", "designed_by"])
      ?.replace(/,.*/, "")
      .match(/\p{Lu}/gu)
      ?.join("");
    return { number: nextNumber(last?.number, place), date: today(), by: last?.by ?? initials };
  };
  return group(
    path,
    "Revisions",
    entries(
      path,
      { "Add a revision": add },
      (at) => fields(at, ["description", "number", "date", "by", "sheets"]),
      {
        name: (item, n) => [item.number ?? n + 1, item.description].filter(Boolean).join(". "),
        aside: (item) => item.date,
      },
    ),
  );
}

export function titleBlock() {
  const [first, more] = form(["project"], TITLE_BLOCK, ["revisions"]);
  return [first, more, revisions()];
}

export function eachSheet() {
  const lists = ["numbers", "notes"];
  const names = new Set([...sheetNames(), ...lists.flatMap((list) => namesAt("sheets", list))]);
  const sheet = (name) => {
    const [number, notes] = lists.map((list) => ["sheets", list, name]);
    const count = [valueAt(notes) ?? []].flat().length;
    const content = () => [
      field(
        number,
        "Drawing number",
        "In place of the project's. For several pages, put commas between theirs.",
      ),
      field(notes, "Notes", "On this sheet only."),
    ];
    return fold(`sheet ${name}`, term(name), [number.join("."), notes.join(".")], content, {
      aside: [valueAt(number), count && `${count} note${count > 1 ? "s" : ""}`].filter(Boolean).join(" · "),
    });
  };
  return [h("h4", "Each sheet's number and notes"), [...names].map(sheet)];
}

export function photo() {
  const path = ["location", "aerial"];
  const value = valueAt(path);
  const file = isRecord(value) ? value.file : value;
  const choice = h(
    ".inputs",
    file && h("span.chosen", { title: file }, file),
    h(
      "button.add",
      { id: idOf(path), onclick: () => tracePhoto() },
      icon("upload"),
      file ? "Another…" : "Choose a photo…",
    ),
    file && iconButton("close", "Remove the photo", () => set(path, null)),
  );
  const placing = () =>
    isRecord(value)
      ? fields(path, ["file", "crs", "fit"])
      : addButton("Give its coordinate system", () => set(path, { file }));
  const keys = ["file", "crs", "fit"].map((name) => [...path, name].join("."));
  return [
    row(path, "Aerial photo", choice, { wide: true, description: "It is copied beside the model." }),
    file && [
      field(["sheets", "aerial"], "Show the photo on"),
      fold("photo", "How it is placed", keys, placing),
    ],
  ];
}

export function callouts() {
  const path = ["sheets", "callouts"];
  const add = async () => {
    const at = await clickedPoint("Click what the callout points to.");
    const sheet = state.preview?.sheet;
    const sheets = ["preemption-plan", "exhibit-a", undefined].includes(sheet) ? null : [sheet];
    const text = at && (await askFor({ title: "Add a callout", label: "What it says", verb: "Add" }));
    return text && { text, at, sheets };
  };
  return group(
    path,
    "Callouts",
    entries(path, { "Add a callout": add }, undefined, { name: (item) => item.text }),
  );
}
