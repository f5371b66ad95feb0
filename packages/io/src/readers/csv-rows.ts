import { decodeText, type FieldSource } from "@morphogen/core";
import Papa from "papaparse";
import type { CellRow } from "../tables/cells.js";
import { refuse } from "./raster.js";

const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

/** A spreadsheet's error value, such as #N/A, is no comment: dropping its row would shift the data. */
const SKIPPED = /^\s*(#(?![A-Z/0]+[!?]|N\/A|NV\b|#)|#+\s|#*$|sep=.$)/;
const BLANK = /^[\s,;|"]*$/;

/** `numpy.savetxt` writes its header as a comment. */
const COMMENTED_HEADER = /^#\s*(?=(t[\s,;]+)?x[\s,;]+[\p{L}\p{N}_\s,;.]+$)/u;

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
  /** How many empty cells follow those. */
  readonly emptyAtEnd: number;
  /** An empty row stands between it and the one before. */
  readonly afterGap: boolean;
}

/** The rows that hold anything, without `#` comments. Cells are split at tabs, semicolons, commas or spaces. */
export function readRows(source: FieldSource): Row[] {
  const lines = decodeText(source.bytes, source.file, "windows-1252")
    .split("\n")
    .map((text, index) => ({ text: text.replace(COMMENTED_HEADER, ""), line: index + 1 }))
    .filter(({ text }) => !SKIPPED.test(text.trimEnd()))
    .map((line, index, all) => ({ ...line, afterGap: index > 0 && BLANK.test(all[index - 1].text) }))
    .filter(({ text }) => !BLANK.test(text));
  const last = lines.at(-1)?.text.trimEnd() ?? refuse(source, "The file holds no data.");
  const delimiter = ["\t", ";", ",", "|"].find((candidate) => last.includes(candidate));
  return lines.map(({ text, line, afterGap }) => {
    const cells = delimiter ? Papa.parse<string[]>(text, { delimiter }).data[0] : text.trim().split(/\s+/);
    const trimmed = cells.map((cell) => cell.trim().replace(/^"(.*)"$/, "$1"));
    const width = trimmed.findLastIndex(Boolean) + 1;
    return { line, cells: trimmed.slice(0, width), emptyAtEnd: trimmed.length - width, afterGap };
  });
}

/** The rows of a workbook's one sheet that holds anything. */
export async function readSheetRows(source: FieldSource): Promise<Row[]> {
  const { readWorkbook } = await import("../tables/workbook.js");
  const isBlank = ({ cells }: CellRow): boolean => cells.every((cell) => cell === "");
  const sheets = (await readWorkbook(source.bytes, source.file)).filter((rows) => !rows.every(isBlank));
  if (sheets.length !== 1)
    refuse(source, `The workbook has ${sheets.length} sheets with data. Keep the field alone in one.`);
  return sheets[0].flatMap((row, index, all) => {
    const cells = row.cells.slice(0, row.cells.findLastIndex((cell) => cell !== "") + 1).map(String);
    const afterGap = index > 0 && isBlank(all[index - 1]);
    return isBlank(row) ? [] : [{ line: row.line, cells, emptyAtEnd: 0, afterGap }];
  });
}

/** A comma inside a cell is a decimal comma, unless it could as well mark thousands. */
export function numberIn({ line, cells }: Row, column: number, source: FieldSource): number {
  const cell = cells.at(column) ?? "";
  const text = cell.replace("−", "-").replace(",", ".");
  if (/^[-+−]?[1-9]\d{0,2},\d{3}$/.test(cell)) {
    refuse(
      source,
      `"${cell}" in column ${column + 1} could be ${text} or ${text.replace(".", "")}. Use a decimal point, and no mark for thousands.`,
      line,
    );
  }
  if (!NUMBER.test(text) || !Number.isFinite(Number(text)))
    refuse(source, `Expected a number such as 1.5e-3 in column ${column + 1}, but found "${cell}".`, line);
  return Number(text);
}
