// The middle of the window: the sheet, its tabs and tools, and whatever must be said above it.

import { h, iconButton, tabs } from "./dom.js";
import { redraw } from "./drawing.js";
import { set, undo } from "./editing.js";
import { resolveConflict } from "./files.js";
import { settleHandles } from "./handles.js";
import { leadTo } from "./leading.js";
import { pickingBanner } from "./picking.js";
import { state, update } from "./state.js";
import { term } from "./terms.js";
import { fit, showPage, viewer, zoom } from "./viewer.js";

const pageNumber = () => Math.min(state.page, (state.preview?.pages.length ?? 1) - 1);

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
    { "aria-label": "Sheets", class: state.picking ? "is-picking" : problems.length > 0 && "stale" },
    h(
      ".sheet-bar",
      tabs("tabs", "Sheets", sheets, current, choose),
      state.drawing && h("span.spinner", { title: "Drawing" }),
    ),
    h(
      ".window",
      h(".mount", { own: true }),
      h(".banners", banners()),
      preview && tools(preview.pages.length),
    ),
  );
}

/** After the page is drawn. The viewer keeps its own elements, so that a drag outlasts a redraw of the forms. */
export function mountSheet() {
  const mount = document.querySelector(".mount");
  if (mount && viewer.parentNode !== mount) mount.append(viewer);
  showPage(state.preview?.pages[pageNumber()]);
  if (state.problems.length) settleHandles(viewer);
}

function banners() {
  if (state.picking) return pickingBanner();
  const { problems, notice, conflict, file, preview, turnedFrom } = state;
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
    turnedFrom !== null &&
      !problems.length &&
      h(
        "p.banner.info",
        h("span", "The plan has been turned to fit the sheet better."),
        h("button", { onclick: () => set(["sheets", "up"], turnedFrom) }, "Turn it back"),
        iconButton("close", "Dismiss", () => update({ turnedFrom: null })),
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

function tools(pages) {
  const page = pageNumber();
  return h(
    ".tools",
    h("p.help", "Drag a stop line, gate, track, street or label. Scroll to zoom."),
    h("span.position.help", { own: true }),
    pages > 1 &&
      h(
        ".toolbar.pager",
        iconButton("left", "Previous page", () => update({ page: (page + pages - 1) % pages })),
        h("span", `${page + 1} of ${pages}`),
        iconButton("right", "Next page", () => update({ page: (page + 1) % pages })),
      ),
    h(
      ".toolbar",
      iconButton("minus", "Zoom out", () => zoom(1 / 1.3)),
      iconButton("plus", "Zoom in", () => zoom(1.3)),
      h("button.quiet", { onclick: () => fit("plan") }, "Fit plan"),
      h("button.quiet", { onclick: () => fit("sheet") }, "Fit sheet"),
    ),
  );
}
