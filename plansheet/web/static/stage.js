// The middle of the window: the sheet, its tabs and tools, and whatever must be said above it.

import { h, iconButton, tabs } from "./dom.js";
import { redraw } from "./drawing.js";
import { set, undo } from "./editing.js";
import { resolveConflict } from "./files.js";
import { settleHandles } from "./handles.js";
import { tracePhoto } from "./importing.js";
import { leadTo } from "./leading.js";
import { reading, showPassing, toggleRuler } from "./marks.js";
import { pickingBanner } from "./picking.js";
import { state, update, valueAt } from "./state.js";
import { chooseSurvey, isLocated, tieToSurvey } from "./surveys.js";
import { term } from "./terms.js";
import { fit, showPage, viewer, zoom } from "./viewer.js";
import { told } from "./wording.js";

const pageNumber = () => Math.min(state.page, (state.preview?.pages.length ?? 1) - 1);

/** The page on show, with what the model asks of its view; and the scale and direction that it has. */
function frameNow() {
  const { sheet, asked, plans } = state.preview ?? {};
  const { scale, up } = plans?.[pageNumber()] ?? {};
  return { place: JSON.stringify([sheet, pageNumber(), asked]), scale, up };
}

export function stage() {
  const { preview, problems } = state;
  const sheets = Object.entries(preview?.sheets ?? {}).map(([name, why]) => ({
    name,
    content: term(name),
    disabled: Boolean(why),
    title: why,
  }));
  const current = preview?.sheets[state.sheet] === "" ? state.sheet : preview?.sheet;
  const choose = (sheet) => (update({ sheet, page: 0 }), redraw());
  return h(
    "section.stage",
    {
      "aria-label": "Sheets",
      class: state.picking || state.ruling ? "is-picking" : problems.length > 0 && "stale",
    },
    h(
      ".sheet-bar",
      tabs("tabs", "Sheets", sheets, current, choose),
      state.drawing && h("span.spinner", { title: "Drawing" }),
    ),
    h(".window", h(".mount", { own: true }), h(".banners", banners()), preview && tools(preview)),
  );
}

/** After the page is drawn. The viewer keeps its own elements, so that a drag outlasts a redraw of the forms. */
export function mountSheet() {
  const mount = document.querySelector(".mount");
  if (mount && viewer.parentNode !== mount) mount.append(viewer);
  const now = frameNow();
  showPage(state.preview?.pages[pageNumber()], state.preview?.plans[pageNumber()]?.motions, now.place);
  if (state.framedAs?.place !== now.place) state.framedAs = now;
  if (state.problems.length) (settleHandles(), showPassing());
}

function banners() {
  if (state.picking) return pickingBanner();
  if (state.ruling) return rulerBanner();
  const { problems, notice, conflict, file, preview } = state;
  const count = problems.length > 1 ? `the ${problems.length} mistakes are` : "the mistake is";
  return [
    problems.length > 0 &&
      h(
        "p.banner.mistake",
        h(
          "span",
          preview
            ? [h("strong", "Out of date"), ` until ${count} fixed.`]
            : `The sheet is drawn once ${count} fixed.`,
        ),
        h("button", { onclick: () => leadTo(problems[0]) }, "Show me"),
        state.undos.length > 0 && h("button", { onclick: undo }, "Undo it"),
      ),
    conflict &&
      h(
        "p.banner.warning",
        h("span", `${file} has changed on disk.`),
        h("button", { onclick: resolveConflict }, "Choose a version"),
      ),
    !problems.length && reframed(),
    preview?.unshown
      .filter(({ message }) => !state.dismissed.includes(message))
      .map((problem) =>
        h(
          "p.banner.warning",
          h("span", told(problem)),
          valueAt(["location", "points"]) && !isLocated()
            ? h("button", { onclick: tieToSurvey }, "Tie the plan to the survey")
            : h("button", { onclick: () => leadTo(problem) }, "Show me"),
          iconButton("close", "Dismiss", () => update({ dismissed: [...state.dismissed, problem.message] })),
        ),
      ),
    notice &&
      !problems.length &&
      h(
        "p.banner.info",
        h("span", notice),
        iconButton("close", "Dismiss", () => update({ notice: "" })),
      ),
  ];
}

/** The ground holds still, so a sheet that is laid out anew must say so: it is what will be downloaded. */
function reframed() {
  const [was, now] = [state.framedAs, frameNow()];
  if (was?.place !== now.place || !was.scale || !now.scale) return null;
  const [turned, scaled] = [was.up !== now.up, was.scale !== now.scale];
  if (!turned && !scaled) return null;
  const how = [turned && "turned", scaled && `redrawn at 1" = ${now.scale}'`].filter(Boolean).join(" and ");
  return h(
    "p.banner.info",
    h("span", `To fit the site, the sheet has been ${how}.`),
    h("button", { onclick: () => refit("sheet") }, "Show the sheet"),
    turned &&
      state.preview.sheet === "preemption-plan" &&
      h("button", { onclick: () => set(["sheets", "up"], was.up) }, "Turn it back"),
  );
}

function refit(what) {
  fit(what);
  update({ framedAs: frameNow() });
}

const rulerBanner = () =>
  h(
    "p.banner.info",
    h("span", "Click two points to measure between them. Hold Alt not to snap."),
    h("strong", { role: "status" }, reading()),
    h("button", { onclick: () => toggleRuler(false) }, "Done"),
  );

const toggle = (name) => update({ showing: { ...state.showing, [name]: !state.showing[name] } });

export const zoomButtons = (zoom) => [
  iconButton("minus", "Zoom out", () => zoom(1 / 1.3)),
  iconButton("plus", "Zoom in", () => zoom(1.3)),
];

function tools({ pages, photo, survey }) {
  const page = pageNumber();
  const turn = (step) => update({ page: (page + pages.length + step) % pages.length });
  const toggler = (name, label, title) =>
    iconButton(name, label, () => toggle(name), { "aria-pressed": state.showing[name], title });
  return h(
    ".tools",
    h("p.help", "Drag what lights up. Scroll to zoom."),
    h("span.position.help", { own: true }),
    pages.length > 1 &&
      h(
        ".toolbar.pager",
        iconButton("left", "Previous page", () => turn(-1)),
        h("span", `${page + 1} of ${pages.length}`),
        iconButton("right", "Next page", () => turn(1)),
      ),
    h(
      ".toolbar",
      iconButton("ruler", "Ruler", () => toggleRuler(), { "aria-pressed": state.ruling }),
      survey.length > 0
        ? toggler("points", "Surveyed points", "Show the survey's points, and snap to them")
        : iconButton("points", "Add a survey", chooseSurvey, { title: "Add a surveyor's point file" }),
      photo
        ? toggler("photo", "Photo", "Show the photo here. Sheets print it only as set under Sheets.")
        : iconButton("photo", "Add a photo", () => tracePhoto()),
    ),
    h(
      ".toolbar",
      zoomButtons(zoom),
      h("button.quiet", { onclick: () => refit("plan") }, "Fit plan"),
      h("button.quiet", { onclick: () => refit("sheet") }, "Fit sheet"),
    ),
  );
}
