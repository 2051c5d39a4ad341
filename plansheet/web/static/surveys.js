// The surveyor's point file: choosing it, and tying a plan that has no coordinates to it.

import { ask } from "./api.js";
import { dialog, question } from "./dialogs.js";
import { chooseFile, h } from "./dom.js";
import { complain, set, setText } from "./editing.js";
import { pickPoints } from "./picking.js";
import { state, update, valueAt } from "./state.js";
import { upload } from "./uploading.js";

export const POINT_FILES = ".csv,.txt,.pts,.pnezd";
export const UNITS = { ft: "International feet", "us-ft": "US survey feet", m: "Meters" };
const INTERNATIONAL = ["AZ", "MI", "MT", "ND", "OR", "SC"];

export const isLocated = () => ["lat", "easting"].some((key) => valueAt(["location", key]) !== null);

/** Resolves with {name, points}. */
export const addSurvey = (file) =>
  upload("addsurvey", { file: state.tracing && !state.tracing.under ? "site.yaml" : state.file }, file);

export const pointList = (id, survey) =>
  h(
    "datalist",
    { id },
    survey?.points.map(([value, description]) => h("option", { value }, description)),
  );

/** Rejects if it is no point file. */
export async function takeSurvey(file) {
  const survey = await addSurvey(file);
  update({ showing: { ...state.showing, points: true } });
  if (isLocated()) await set(["location", "points"], survey.name);
  else tie(survey);
}

export const chooseSurvey = async () => takeSurvey(await chooseFile(POINT_FILES)).catch(complain);

/** To the model's own point file, or with none to coordinates that are typed. */
export function tieToSurvey() {
  const name = valueAt(["location", "points"]);
  return name ? ask("survey", { file: state.file, name }).then(tie, complain) : tie(null);
}

async function tie(survey) {
  const prompt = "To tie the plan to the survey, click two surveyed points far apart, such as poles.";
  const places = await pickPoints(prompt, 2, 2);
  if (!places?.length) return places && survey && set(["location", "points"], survey.name);
  const boxes = places.map(() => h("input", { required: true, list: "tied", autocomplete: "off" }));
  const usual = INTERNATIONAL.includes(state.preview?.state) ? "ft" : "us-ft";
  const units = h(
    "select",
    { value: usual },
    Object.entries(UNITS).map(([value, words]) => h("option", { value }, words)),
  );
  const run = async () => {
    const ties = places.map((at, n) => [at, boxes[n].value]);
    const request = { file: state.file, text: state.text, name: survey?.name, units: units.value, ties };
    const { text, turn, misfit } = await ask("tie", request);
    await setText(text);
    const how =
      places.length > 1
        ? `The plan was turned ${Math.abs(turn)}°, and its two points agree within ${misfit} ft.`
        : "With one point, the plan's north is taken for grid north.";
    update({ notice: `Tied to the survey. ${how}` });
  };
  const what = survey ? `Its number in ${survey.name}.` : "Its northing and easting, with a comma between.";
  dialog(
    "Tie the plan to the survey",
    [
      boxes.map((box, n) => question(`${["First", "Second"][n]} point that you clicked`, box, what)),
      pointList("tied", survey),
      question("The survey's units", units),
    ],
    [{ label: "Cancel" }, { label: "Tie", primary: true, run }],
  );
}
