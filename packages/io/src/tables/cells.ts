import { decodeText, InputError } from "@morphogen/core";
import Papa from "papaparse";

export type Cell = string | number;

export interface CellRow {
  readonly line: number;
  readonly cells: readonly Cell[];
}

const DELIMITERS = ["\t", ";", ",", "|"];

/** A table's numbers read the same in any code page, so text that is not Unicode is taken for Windows-1252. */
function textOf(bytes: Uint8Array, file: string): string {
  try {
    return decodeText(bytes, file);
  } catch (error) {
    if (bytes.includes(0)) throw error;
    return new TextDecoder("windows-1252").decode(bytes).replace(/\r\n?/g, "\n");
  }
}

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
  if (!isZip) {
    const text = textOf(bytes, file);
    return [...DELIMITERS.filter((delimiter) => text.includes(delimiter)), undefined].map((delimiter) =>
      splitAt(text, delimiter),
    );
  }
  try {
    const { default: readWorkbook } = await import("read-excel-file/universal");
    const sheets = await readWorkbook(bytes.slice().buffer);
    const cellOf = (value: unknown): Cell =>
      typeof value === "number"
        ? value
        : value === null
          ? ""
          : JSON.stringify(value).replace(/^"|"$/g, "").trim();
    return sheets.map(({ data }) => data.map((row, index) => ({ line: index + 1, cells: row.map(cellOf) })));
  } catch (cause) {
    throw new InputError("This is not a workbook that can be read. Save it as .xlsx or .csv.", {
      place: { file },
      cause,
    });
  }
}
