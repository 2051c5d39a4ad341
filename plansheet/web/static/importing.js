// Starting from a file, or merging one into the open model.

import { ask, Refusal } from "./api.js";
import { dialog, question } from "./dialogs.js";
import { chooseFile, h, sentence, told } from "./dom.js";
import { setText } from "./editing.js";
import { openNew } from "./files.js";
import { state } from "./state.js";

const MOST_SHOWN = 200;
const TITLES = {
  osm: "Choose the crossing",
  utdf: "Choose the intersection",
  landxml: "Choose the alignments",
};
const refusal = (message, remedy) => new Refusal(422, { problems: [{ message, remedy }] });

/** Refused here too, since a browser cannot read an answer that comes before its upload ends. */
export async function upload(action, request, file) {
  const limit = state.start.upload_limit;
  if (file.size > limit) {
    throw refusal(
      `${file.name} is over the editor's limit of ${limit / 1e6} MB.`,
      "Cut it down to the site, or use the command line.",
    );
  }
  return ask(action, { ...request, name: file.name }, { upload: file });
}

export const startFromFile = async () =>
  importFile(await chooseFile(".yaml,.yml,.osm,.pbf,.gz,.bz2,.xml,.landxml,.csv"));

export const mergeFile = async (accept) => importFile(await chooseFile(accept), true);

export async function importFile(file, merging = false) {
  const finish = async ({ text, notes, changes }) => {
    const stem = file.name.split(".")[0].replace(/[^\p{L}\p{N} _-]/gu, "") || "site";
    await (merging ? setText(text) : openNew(stem, text));
    const list = (items) =>
      h(
        "ul",
        items.map((item) => h("li", sentence(item))),
      );
    if (notes.length || merging) {
      const changed = changes.length ? [h("h3", "What changed"), list(changes)] : h("p", "Nothing changed.");
      setTimeout(
        dialog,
        0,
        `Imported ${file.name}`,
        [list(notes), merging && changed],
        [{ label: "Continue", primary: true }],
      );
    }
  };
  const closeWait = dialog(
    `Reading ${file.name}`,
    h("p", h("span.spinner"), " A large file can take minutes."),
  );
  try {
    const held = await upload("import", {}, file).finally(closeWait);
    if (merging && !["utdf", "landxml"].includes(held.format)) {
      throw refusal(
        "Only LandXML and Synchro files can be merged into a model.",
        "Start a new site from this one.",
      );
    }
    if (!held.format) return await finish(held);
    const [content, chosen] = (held.format === "landxml" ? alignments : oneOf)(held.choices);
    const run = async () =>
      finish(await upload("import", { choice: chosen(), into: merging ? state.text : null }, file));
    dialog(
      TITLES[held.format],
      content,
      [{ label: "Cancel" }, { label: "Import", primary: true, run }],
      "wide",
    );
  } catch (failure) {
    const problems = failure.problems.map((problem) =>
      h("p", problem.line && `Line ${problem.line}: `, told(problem)),
    );
    dialog(`${file.name} cannot be used`, problems, [{ label: "Close", primary: true }]);
  }
}

const described = ({ title, detail }) => h("span", h("strong", title), h("span.help", detail));

/** The rows for the choices, with a box to search them where they are many. */
function searchable(choices, row) {
  const list = h(".choices");
  const show = (words = "") => {
    const found = choices.filter((choice) =>
      `${choice.title} ${choice.detail} ${choice.id}`.toLowerCase().includes(words),
    );
    const more =
      found.length > MOST_SHOWN ? [h("p.help", `Search to see the other ${found.length - MOST_SHOWN}.`)] : [];
    list.replaceChildren(...found.slice(0, MOST_SHOWN).map(row), ...more);
  };
  show();
  const oninput = ({ target }) => show(target.value.trim().toLowerCase());
  return [
    choices.length > 6 &&
      h("input", { type: "search", placeholder: "Search", "aria-label": "Search", oninput }),
    list,
  ];
}

function oneOf(choices) {
  let node = choices.length === 1 ? choices[0].id : null;
  const row = (choice) => {
    const onchange = () => (node = choice.id);
    return h(
      "label.choice",
      h("input", { type: "radio", name: "node", checked: node === choice.id, onchange }),
      described(choice),
    );
  };
  const chosen = () => {
    if (node === null) throw refusal("Nothing is chosen.", "Choose one from the list.");
    return { node };
  };
  return [searchable(choices, row), chosen];
}

function alignments(choices) {
  const uses = new Map();
  const row = (choice) => {
    const onchange = ({ target }) => uses.set(choice.id, target.value);
    const options = ["Leave out", "Road", "Track"].map((use) => h("option", use));
    const value = uses.get(choice.id) ?? "Leave out";
    return h(
      "label.choice",
      described(choice),
      h("select", { "aria-label": choice.title, value, onchange }, options),
    );
  };
  const [station, crs] = [h("input"), h("input")];
  const used = (use) => [...uses.keys()].filter((name) => uses.get(name) === use);
  const more = h(
    ".pair",
    question("Station of the site", station, "Only where the alignments do not meet, such as 12+50."),
    question("EPSG code", crs, "Only if the file names no coordinate system."),
  );
  const chosen = () => ({
    roads: used("Road"),
    tracks: used("Track"),
    station: station.value.trim(),
    crs: crs.value.trim(),
  });
  return [[searchable(choices, row), more], chosen];
}
