import { decodeText } from "@morphogen/core";
import Papa from "papaparse";

export type Cell = string | number;

export interface CellRow {
  readonly line: number;
  readonly cells: readonly Cell[];
}

const DELIMITERS = ["\t", ";", ",", "|"];

function splitAt(text: string, delimiter: string | undefined): CellRow[] {
  if (!delimiter)
    return text.split("\n").map((row, index) => ({ line: index + 1, cells: row.trim().split(/\s+/) }));
  let line = 1;
  return Papa.parse<string[]>(text, { delimiter, newline: "\n" }).data.map((cells) => {
    const row = { line, cells: cells.map((cell) => cell.trim().replace(/^"(.*)"$/, "$1")) };
    line += cells.join("").split("\n").length;
    return row;
  });
}

/** Every way in which a file might be cut into cells. Its header then shows which is right. */
export async function readingsOf(bytes: Uint8Array, file: string): Promise<CellRow[][]> {
  const isZip = bytes[0] === 0x50 && bytes[1] === 0x4b;
  if (isZip) return (await import("./workbook.js")).readWorkbook(bytes, file);
  const text = decodeText(bytes, file, "windows-1252");
  return [...DELIMITERS.filter((delimiter) => text.includes(delimiter)), undefined].map((delimiter) =>
    splitAt(text, delimiter),
  );
}
