// Who may go in each interval: a small plan of each, and the table behind them.

import { dialog } from "./dialogs.js";
import { h, parseSvg } from "./dom.js";

/** The id changes with the drawing, so the page keeps the element until there is a new one to show. */
function picture(svg, label) {
  let hash = 0;
  for (let index = 0; index < svg.length; index++) hash = (Math.imul(hash, 31) + svg.charCodeAt(index)) | 0;
  return h(
    ".interval",
    { own: true, "data-key": `plan:${hash}`, role: "img", "aria-label": label },
    parseSvg(svg),
  );
}

function showTable({ header, rows, note }) {
  const row = (cells) =>
    h(
      "tr",
      cells.map((cell) => h("td", cell)),
    );
  const head = h(
    "thead",
    h(
      "tr",
      header.map((name) => h("th", { scope: "col" }, name)),
    ),
  );
  dialog(
    "Table of indications",
    [h("table.indications", head, h("tbody", rows.map(row))), h("p.help", note)],
    [],
    "wider",
  );
}

const preempt = (intervals) => [
  intervals.title && h("h4", intervals.title),
  intervals.plans.map(({ title, svg }) => picture(svg, `Who may go: ${title}`)),
  intervals.signals.map(({ title, told }) => h("p", h("strong", title), h("br"), told)),
  intervals.rows.length > 0 && h("button", { onclick: () => showTable(intervals) }, "Show the table"),
];

export function intervalPlans(intervals) {
  if (!intervals) return h("p.help", "No signal is preempted here.");
  return h(
    ".intervals",
    [intervals, ...intervals.preempts].map(preempt),
    intervals.plans.length > 0 && picture(intervals.key, "Key"),
  );
}
