import type { Table } from "../contracts/index.js";

type Cell = Table["rows"][number][number];

function formatCell(cell: Cell): string {
  if (typeof cell !== "string") return cell === null ? "" : String(cell);
  // A spreadsheet would run text that starts like a formula.
  const text = /^[=+\-@\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvLine(cells: readonly Cell[]): string {
  return `${cells.map(formatCell).join(",")}\n`;
}

export function csvText({ columns, rows }: Pick<Table, "columns" | "rows">): string {
  return [columns, ...rows].map(csvLine).join("");
}
