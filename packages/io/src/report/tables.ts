import type { Json, Summary, Table } from "@morphogen/core";
import { escapeMarkup, formatNumber } from "../text.js";

const MOST_ROWS = 200;

type Cell = number | string | null;

function renderCell(cell: Cell): string {
  return `<td>${typeof cell === "number" ? formatNumber(cell, 8) : escapeMarkup(cell ?? "")}</td>`;
}

function frameRows(columns: readonly string[], rows: readonly string[]): string {
  if (rows.length === 0) return "";
  const head = columns.map((column) => `<th>${escapeMarkup(column)}</th>`).join("");
  const body = rows.map((row) => `<tr>${row}</tr>`).join("\n");
  return `<div class="table"><table>${head && `<thead><tr>${head}</tr></thead>`}<tbody>${body}</tbody></table></div>`;
}

export function renderTable({ name, columns, rows }: Table): string {
  const shown = rows.slice(0, MOST_ROWS).map((row) => row.map(renderCell).join(""));
  const note = `<p class="quiet">The first ${MOST_ROWS} of ${rows.length} rows; all are in ${escapeMarkup(name)}.csv.</p>`;
  return frameRows(columns, shown) + (rows.length > MOST_ROWS ? note : "");
}

function describe(value: Json): string {
  if (typeof value === "number") return formatNumber(value, 8);
  if (value === null || typeof value !== "object") return String(value ?? "none");
  const nested = (entry: Json): string =>
    entry && typeof entry === "object" ? `(${describe(entry)})` : describe(entry);
  const entries = Object.entries(value).slice(0, MOST_ROWS);
  const parts = entries.map(([key, entry]) =>
    Array.isArray(value) ? nested(entry) : `${key} ${nested(entry)}`,
  );
  return parts.join(", ") + (Object.keys(value).length > MOST_ROWS ? ", ..." : "");
}

export function renderFacts(facts: Readonly<Record<string, Json>>): string {
  const rows = Object.entries(facts).map(
    ([name, value]) => `<th>${escapeMarkup(name)}</th>${renderCell(describe(value))}`,
  );
  return frameRows([], rows);
}

/** The final values, each beside what was expected of it. */
export function renderReports({ reports, expectations = [] }: Summary): string {
  const values = new Map([
    ...expectations.map(({ report, obtained }) => [report, obtained] as const),
    ...Object.entries(reports),
  ]);
  const rows = [...values].map(([name, value]) => {
    const checks = expectations.filter(({ report }) => report === name);
    const check = checks.find(({ met }) => !met) ?? checks.at(0);
    const verdict = check?.met ? '<td class="good">met</td>' : '<td class="bad">not met</td>';
    const expected = check
      ? renderCell(`${formatNumber(check.expected, 10)} ± ${formatNumber(check.tolerance)}`) + verdict
      : "";
    return renderCell(name) + renderCell(formatNumber(value, 10)) + expected;
  });
  return frameRows(["report", "final value", ...(expectations.length > 0 ? ["expected", ""] : [])], rows);
}
