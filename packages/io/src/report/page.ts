import type { Outcome, Summary, Table } from "@morphogen/core";
import type { Figure } from "../drawing/canvas.js";
import { plotFigure } from "../drawing/plot-figure.js";
import { figureAsSvg } from "../drawing/svg-canvas.js";
import { escapeMarkup, formatNumber, withThousands } from "../text.js";
import { isSteady, subjectsOf } from "../views/subjects.js";
import { tilingFigure } from "../views/tiling-figure.js";
import { PLAYER_SCRIPT, STYLE } from "./assets.js";
import type { Still } from "./film.js";
import { renderFacts, renderReports, renderTable } from "./tables.js";

/** Two fit side by side. */
export const PLOT_WIDTH = 500;

const section = (title: string, body: string): string =>
  body && `<section>\n<h2>${escapeMarkup(title)}</h2>\n${body}\n</section>`;

const gallery = (figures: readonly Figure[]): string =>
  figures.length > 0 ? `<div class="figures">${figures.map(figureAsSvg).join("\n")}</div>` : "";

function renderHeader(title: string, { status, error, warnings, stats }: Summary): string {
  const count = (amount: number, noun: string): string =>
    `${withThousands(amount)} ${noun}${amount === 1 ? "" : "s"}`;
  const facts = [
    status === "ok" ? '<span class="good">Finished</span>' : '<span class="bad">Failed</span>',
    count(stats.unknowns, "unknown"),
    ...(stats.steps > 0 ? [count(stats.steps, "step")] : []),
    ...(stats.rejectedSteps > 0 ? [count(stats.rejectedSteps, "rejected step")] : []),
    `${formatNumber(stats.seconds, 2)} s`,
  ];
  return [
    `<h1>${title}</h1>`,
    `<p class="quiet">${facts.join(" · ")}</p>`,
    ...(error ? [`<p class="notice failure">${escapeMarkup(error)}</p>`] : []),
    ...warnings.map((warning) => `<p class="notice">${escapeMarkup(warning)}</p>`),
  ].join("\n");
}

/** Shows the last still, also where scripts do not run. */
function renderFilm(stills: readonly Still[]): string {
  const last = stills.length - 1;
  const frames = stills.map(
    ({ t, pictures }, index) =>
      `<div class="figures" data-time="${formatNumber(t)}"${index < last ? " hidden" : ""}>${pictures.join("\n")}</div>`,
  );
  if (last < 1) return frames.join("");
  return [
    '<div class="player"><button type="button">Play</button>',
    `<input type="range" min="0" max="${last}" value="${last}" aria-label="Time" autocomplete="off">`,
    `<output>t = ${formatNumber(stills[last].t)}</output></div>`,
    ...frames,
    `<script>${PLAYER_SCRIPT}</script>`,
  ].join("\n");
}

/** Without time, a species that has no extent is a number and not a curve. */
function renderSingleValues({ final }: Outcome): string {
  const subjects = (final ? subjectsOf(final) : []).filter(({ shownAs }) => shownAs === "course");
  return renderFacts(Object.fromEntries(subjects.map(({ label, field }) => [label, [...field.values]])));
}

function seriesFigures({ columns, rows }: Table): Figure[] {
  if (rows.length < 2) return [];
  const column = (index: number): number[] =>
    rows.map((row) => (typeof row[index] === "number" ? row[index] : NaN));
  return columns.slice(1).flatMap((label, index) => {
    // A constant, such as a fitted parameter, is already in the table.
    if (new Set(column(index + 1)).size === 1) return [];
    const curves = [{ label, x: column(0), y: column(index + 1) }];
    return plotFigure({ title: label, x: { label: columns[0] }, y: { label: "" }, curves }, PLOT_WIDTH);
  });
}

/** One file that needs nothing else: no network, and no other file of the result. */
export function renderPage(outcome: Outcome, stills: readonly Still[], courses: readonly Figure[]): string {
  const { summary } = outcome;
  const title = escapeMarkup(summary.title ?? "Morphogen run");
  const findings =
    renderFacts(summary.results ?? {}) +
    gallery([
      ...outcome.plots.map((plot) => plotFigure(plot, PLOT_WIDTH)),
      ...(outcome.tilings ?? []).map(tilingFigure),
    ]);
  const body = [
    renderHeader(title, summary),
    section(
      "Fields",
      renderFilm(stills) + (isSteady(outcome) ? renderSingleValues(outcome) : gallery(courses)),
    ),
    section("Reports", renderReports(summary) + gallery(seriesFigures(outcome.series))),
    section("Study", findings),
    ...outcome.tables.map((table) => section(table.title, renderTable(table))),
    section("Choices", renderFacts(summary.choices)),
    section("Model", `<pre>${escapeMarkup(outcome.modelText)}</pre>`),
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${STYLE}</style>
</head>
<body>
${body.filter(Boolean).join("\n")}
</body>
</html>
`;
}
