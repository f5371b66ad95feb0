import type { RawCloud } from "../surface/cloud-domain.js";
import { readPly } from "./ply.js";
import { Scanner } from "./scanner.js";

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
/** Such as #N/A or #DIV/0!, which is a damaged row and no comment. */
const SPREADSHEET_ERROR = /^#([A-Z/0]+[!?]|N\/A|NV\b|#+[,;\t])/;
const COLUMNS = ["x", "y", "z", "nx", "ny", "nz"];

interface Row {
  readonly text: string;
  /** Where it starts in the file. */
  readonly place: number;
}

function fieldsOf(text: string, separator: RegExp): string[] {
  const fields = text.split(separator).map((field) => field.trim().replace(/^"\s*(.*?)\s*"$/, "$1"));
  while (fields.at(-1) === "") fields.pop();
  return fields;
}

/** Reads `X (mm)`, `//X`, `Points:0` and `normal_x` as the names in `COLUMNS`. */
function columnName(field: string): string {
  return field
    .toLowerCase()
    .replace(/^(#|\/\/)\s*|\s*[([].*$|^points[:_]/g, "")
    .replace(/^n(ormals?)?[ :_]?/, "n")
    .replace(/^(n?)([012])$/, (whole, prefix: string, digit: string) =>
      whole === field ? whole : prefix + COLUMNS[Number(digit)],
    );
}

/** Rows of x, y, z and perhaps a normal, parted by spaces, tabs, commas or semicolons, under any heading. */
function readTable(scanner: Scanner): RawCloud {
  const rows: Row[] = [];
  while (!scanner.atEnd()) {
    const text = scanner.line().replaceAll("\u2212", "-");
    if (/[^\s,;"]/.test(text)) rows.push({ text, place: scanner.start });
  }
  const isComment = ({ text }: Row): boolean => /^(#|\/\/)/.test(text) && !SPREADSHEET_ERROR.test(text);
  const sample = rows.filter((row) => !isComment(row));
  const middle = sample[sample.length >> 1]?.text ?? "";
  const hasDecimalCommas = /^([+-]?\d+(,\d+)?(e[+-]?\d+)?( +|$)){3,}$/i.test(middle);
  const separator =
    [/;/, /\t/, ...(hasDecimalCommas ? [] : [/,(?=(?:[^"]*"[^"]*")*[^"]*$)/])].find((mark) =>
      mark.test(middle),
    ) ?? /\s+/;
  const decimal = (field: string): string => field.replace(",", ".");
  const numbersIn = ({ text }: Row): number =>
    fieldsOf(text, separator).filter((field) => DECIMAL.test(decimal(field))).length;
  // Two numbers are enough, so that a damaged first row is refused and not taken for a heading.
  const first = rows.findIndex((row) => !isComment(row) && numbersIn(row) >= 2);
  if (first < 0) throw scanner.error("The file has no rows of three numbers, x, y and z.", 0);

  const headings = rows
    .slice(0, first)
    .map(({ text }) => fieldsOf(text.replace(/^(#|\/\/)\s*/, ""), separator).map(columnName));
  const header = headings
    .reverse()
    .find((names) => COLUMNS.slice(0, 3).every((name) => names.includes(name)));
  const width = fieldsOf(rows[first].text, separator).length;
  if (!header && width !== 3 && width !== 6)
    throw scanner.error(
      `The rows have ${width} columns. Name them in a first line: x, y, z, and nx, ny, nz for normals.`,
      rows[first].place,
    );
  const named = header ? COLUMNS.map((name) => header.indexOf(name)) : [0, 1, 2, 3, 4, 5].slice(0, width);
  const columns = named.includes(-1) ? named.slice(0, 3) : named;

  const [points, normals]: number[][] = [[], []];
  for (const row of rows.slice(first).filter((found) => !isComment(found))) {
    const fields = fieldsOf(row.text, separator);
    if (fields.length > (header?.length ?? width))
      throw scanner.error(
        `This row has ${fields.length} columns, not ${header?.length ?? width}. Use decimal points, and one kind of separator.`,
        row.place,
      );
    columns.forEach((column, at) => {
      const text = decimal(fields[column] ?? "");
      if (!DECIMAL.test(text) || !Number.isFinite(Number(text)))
        throw scanner.error(
          `Expected a number for ${COLUMNS[at]}, but found "${(fields[column] ?? "").slice(0, 40)}".`,
          row.place,
        );
      (at < 3 ? points : normals).push(Number(text));
    });
  }
  if (!header && width === 6 && normals.every((value) => value >= 0))
    throw scanner.error(
      "Columns 4 to 6 are never negative, so they are no normals. Name the columns in a first line, such as x y z r g b.",
      rows[first].place,
    );
  return {
    points: Float64Array.from(points),
    normals: normals.length > 0 ? Float64Array.from(normals) : undefined,
  };
}

/** The points of an XYZ or CSV file, or of a PLY file. Gives nothing for a mesh. */
export function readCloud(bytes: Uint8Array, file: string): RawCloud | undefined {
  if (/\.(xyzn?|csv|tsv|txt)$/i.test(file)) return readTable(new Scanner(bytes, file));
  if (!/\.ply$/i.test(file)) return undefined;
  const { points, normals, shapes } = readPly(bytes, file);
  if (shapes.length > 0) return undefined;
  return {
    points: Float64Array.from(points),
    normals: normals.length > 0 ? Float64Array.from(normals) : undefined,
  };
}
