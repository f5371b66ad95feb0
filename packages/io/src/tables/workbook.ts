import { InputError } from "@morphogen/core";
import { strFromU8, unzipSync, zipSync } from "fflate";
import readSheets from "read-excel-file/universal";
import type { Cell, CellRow } from "./cells.js";

const MOST_UNPACKED_BYTES = 200e6;
/** The reader fills the whole rectangle up to the furthest cell, however empty it is. */
const MOST_CELLS = 10e6;

type Refuse = (message: string) => never;

function unpackedXml(bytes: Uint8Array, refuse: Refuse): Record<string, Uint8Array> {
  let total = 0;
  return unzipSync(bytes, {
    filter({ name, originalSize }) {
      if (!/\.(xml|rels)$/i.test(name)) return false;
      if ((total += originalSize) > MOST_UNPACKED_BYTES)
        refuse(`Unpacked, this workbook is larger than the limit of ${MOST_UNPACKED_BYTES / 1e6} MB.`);
      return true;
    },
  });
}

/** Rows times columns, up to the furthest row and cell that a sheet's XML names. */
function cellsSpanned(xml: string): number {
  let [rows, columns] = [0, 1];
  for (const [, letters, row] of xml.matchAll(/\sr\s*=\s*["']([A-Z]*)(\d+)["']/g)) {
    const column = [...letters].reduce((sum, letter) => 26 * sum + parseInt(letter, 36) - 9, 0);
    [rows, columns] = [Math.max(rows, Number(row)), Math.max(columns, column)];
  }
  return rows * columns;
}

function cellOf(value: unknown): Cell {
  if (typeof value === "number") return value;
  return value === null ? "" : JSON.stringify(value).replace(/^"|"$/g, "").trim();
}

/** The rows of each sheet of an `.xlsx` file. */
export async function readWorkbook(bytes: Uint8Array, file: string): Promise<CellRow[][]> {
  const refuse: Refuse = (message) => {
    throw new InputError(`${message} Copy the table alone into a new workbook, or save it as .csv.`, {
      place: { file },
    });
  };
  try {
    const parts = unpackedXml(bytes, refuse);
    const cells = Object.entries(parts)
      .filter(([name]) => !name.endsWith("calcChain.xml"))
      .reduce((sum, [, xml]) => sum + cellsSpanned(strFromU8(xml)), 0);
    if (cells > MOST_CELLS)
      refuse(`Its sheets span ${cells} cells, and the limit is ${MOST_CELLS / 1e6} million.`);
    // Packed again, so that the reader sees only what has been measured.
    const sheets = await readSheets(zipSync(parts, { level: 0 }).buffer);
    return sheets.map(({ data }) => data.map((row, index) => ({ line: index + 1, cells: row.map(cellOf) })));
  } catch (cause) {
    if (InputError.is(cause)) throw cause;
    throw new InputError("This is not a workbook that can be read. Save it as .xlsx or .csv.", {
      place: { file },
      cause,
    });
  }
}
