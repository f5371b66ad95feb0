import { didYouMean, InputError, type DataColumns } from "@morphogen/core";
import { readingsOf, type Cell, type CellRow } from "./cells.js";

const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const MISSING = /^(|na|n\/a|#n\/a|nan|null|none|[-–—])$/i;
/** 1,234 is 1.234 or 1234, and so is 1.234 in a file whose other numbers have decimal commas. */
const COULD_BE_THOUSANDS = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;

const plain = (cell: Cell): string =>
  String(cell).replace(/^#/, "").normalize("NFKC").trim().replace(/\s+/g, " ").toUpperCase();

/** Where each name stands in a row. Case and spaces matter only if two columns would otherwise match. */
function placesIn({ cells }: CellRow, names: readonly string[]): number[][] {
  const placesOf = (matches: (cell: Cell) => boolean): number[] =>
    cells.flatMap((cell, place) => (matches(cell) ? [place] : []));
  return names.map((name) => {
    const exact = placesOf((cell) => cell === name);
    return exact.length > 0 ? exact : placesOf((cell) => plain(cell) === plain(name));
  });
}

/** `numpy.savetxt` writes its header as a comment. */
function withoutMark(row: CellRow, _: number, rows: readonly CellRow[]): CellRow {
  const isMark =
    row.cells[0] === "#" && !rows.some(({ cells }) => cells[0] !== "#" && cells.length === row.cells.length);
  return isMark ? { ...row, cells: row.cells.slice(1) } : row;
}

function findHeader(
  readings: readonly CellRow[][],
  names: readonly string[],
  file: string,
): { rows: CellRow[]; places: number[]; width: number } {
  const candidates = readings.flatMap((rows) =>
    rows.map(withoutMark).map((row, index) => ({ rows, row, index, places: placesIn(row, names) })),
  );
  const score = ({ places }: { places: number[][] }): number =>
    places.filter(({ length }) => length > 0).length;
  const { rows, row, index, places } = candidates.reduce((best, other) =>
    score(other) > score(best) ? other : best,
  );
  const place = { file, line: row.line };
  names.forEach((name, at) => {
    if (places[at].length > 1)
      throw new InputError(`Two columns are called "${name}". Rename one.`, { place });
    if (places[at].length === 0)
      throw new InputError(`There is no column "${name}".${didYouMean(name, row.cells.map(String))}`, {
        place,
      });
  });
  return {
    rows: rows.slice(index + 1),
    places: places.flat(),
    width: row.cells.findLastIndex((cell) => cell !== "") + 1,
  };
}

/** Reads cells as numbers, taking the decimal mark from those of them that leave no doubt. */
function numberReader(cells: readonly Cell[]): (cell: Cell, refuse: (message: string) => never) => number {
  const certain = cells
    .filter((cell) => typeof cell === "string" && !COULD_BE_THOUSANDS.test(cell))
    .map(String);
  const [hasCommas, hasPoints] = [/^[-+−]?\d*,\d/, /^[-+−]?\d*\.\d/].map((pattern) =>
    certain.some((cell) => pattern.test(cell)),
  );
  return (cell, refuse) => {
    if (typeof cell === "number") return cell;
    if (MISSING.test(cell)) return NaN;
    const text = cell.replace("−", "-").replace(",", ".");
    if (COULD_BE_THOUSANDS.test(cell) && (cell.includes(",") ? hasPoints || !hasCommas : hasCommas)) {
      refuse(
        `"${cell}" could be ${text} or ${text.replace(".", "")}. Use a decimal point, and no mark for thousands.`,
      );
    }
    return NUMBER.test(text) && Number.isFinite(Number(text))
      ? Number(text)
      : refuse(`Expected a number such as 1.5e-3, or NA, but found "${cell}".`);
  };
}

export async function readColumns(
  bytes: Uint8Array,
  file: string,
  names: readonly string[],
): Promise<DataColumns> {
  const readings = await readingsOf(bytes, file);
  if (!readings.some((rows) => rows.some(({ cells }) => cells.some((cell) => cell !== ""))))
    throw new InputError("The file holds no data.", { place: { file } });
  const { rows: below, places, width } = findHeader(readings, names, file);
  const isComment = ({ cells }: CellRow): boolean => /^#(\s|$)/.test(String(cells[0]));
  const rows = below.filter((row) => !isComment(row) && row.cells.some((cell) => cell !== ""));
  const read = numberReader(rows.flatMap(({ cells }) => places.map((place) => cells[place] ?? "")));

  const table = rows.map(({ line, cells }) => {
    const refuse = (message: string): never => {
      throw new InputError(message, { place: { file, line } });
    };
    // An unquoted decimal comma, or an empty cell between spaces, would shift the columns.
    if (cells.slice(width).some((cell) => cell !== ""))
      refuse(
        `This row has more cells than the header's ${width}. With commas between cells, use decimal points.`,
      );
    if (cells.length < width && typeof cells[0] === "string")
      refuse(`This row has ${cells.length} cells, and the header ${width}. Mark a gap with NA.`);
    return places.map((place, at) =>
      read(cells[place] ?? "", (message) => refuse(`In the column "${names[at]}": ${message}`)),
    );
  });
  return { lines: rows.map(({ line }) => line), columns: names.map((_, at) => table.map((row) => row[at])) };
}
