// All that the page shows. Whoever changes it calls `update`, and the page is drawn again.

/** What is forgotten when another model is opened. */
export const blank = () => ({
  file: "", // empty on the start screen
  text: "", // the model itself: everything else is made from it
  saved: null, // the text on disk; null if there is no file yet
  stamp: "", // the server's mark of that file
  conflict: false, // the file changed on disk under unsaved work
  data: null, // the text as the forms show it; null where it cannot be read
  pictures: null, // each cross-section in feet, by group and name
  undos: [],
  redos: [],
  good: "", // the last text that could be drawn
  preview: null, // what the server made of that text
  problems: [],
  notice: "",
  section: "legs",
  chosen: {}, // the leg, street, track, crossing and lane whose forms are shown
  opened: new Set(), // folds
  reveal: "", // the key of a field to bring into view
  followed: null, // the finding that led to a field, where it is shown
  framedAs: null, // the plan's scale and direction when it was last fitted to the window
  dismissed: [], // what was said of a photo or point file that cannot be shown
  ruling: false, // while the ruler is out
  picking: null, // while points are being clicked on the sheet
  retyping: null, // what is held back from the box that is being typed in, and what is offered instead
  halves: {}, // by key, what has been typed of a point or position that is not yet whole
  pointWay: "plan", // in which a new point is typed
  cures: null, // those that were tried for a text
  search: null, // for options
  review: "findings",
  sheet: "",
  page: 0,
});

export const state = {
  ...blank(),
  showing: { photo: true, points: true },
  tracing: null,
  start: null,
  untouched: null, // the text of the template that was last opened
  editing: 0,
  drawing: false,
  building: "",
};

let draw = () => {};
let due = false;

export function onUpdate(listener) {
  draw = listener;
}

export function update(changes = {}) {
  Object.assign(state, changes);
  if (due) return;
  due = true;
  queueMicrotask(() => {
    due = false;
    draw();
  });
}

export const isUnsaved = () => state.text !== state.saved;

export const valueAt = (path) =>
  path.reduce(
    (data, part) => (data && typeof data === "object" && Object.hasOwn(data, part) ? data[part] : null),
    state.data,
  );

/** As 2027-02-03. */
export const today = () => new Date().toLocaleDateString("sv");

export const isRecord = (value) => Object.getPrototypeOf(value ?? 0) === Object.prototype;

export const namesAt = (...path) => (isRecord(valueAt(path)) ? Object.keys(valueAt(path)) : []);

/** An overlap's letter, however it is typed; undefined for anything else. */
export const letterOf = (typed) =>
  /^(?:(?:overlap|ovl|ol)[ _.-]?)?([a-p])$/i.exec(String(typed).trim())?.[1].toUpperCase();

/** All that a track can cross: the legs, their slip lanes and the other streets. */
export const roadNames = () => [
  ...namesAt("legs"),
  ...namesAt("legs")
    .filter((leg) => state.pictures?.legs[leg]?.lanes_in.some((lane) => lane.slip))
    .map((leg) => `${leg}-slip`),
  ...namesAt("streets"),
];

/** Whether a dotted key is at or under another. */
export const within = (key, outer) => `${key}.`.toLowerCase().startsWith(`${outer}.`.toLowerCase());
