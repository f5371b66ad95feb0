import { AXES, brief, type FieldSource, type InputField, type Logger } from "@morphogen/core";
import { PointLocator } from "@morphogen/mesh";
import { numberIn, readRows, readSheetRows, type Row } from "./csv-rows.js";
import { pickField } from "./pick-field.js";
import { pointwiseField } from "./pointwise-field.js";
import { type Raster, rasterField, refuse } from "./raster.js";

const UNLIKE_EXTENTS = 8;

function checkWidths(rows: readonly Row[], width: number, source: FieldSource): void {
  const odd = rows.find(({ cells }) => cells.length !== width);
  if (odd) refuse(source, `This row has ${odd.cells.length} cells where ${width} are expected.`, odd.line);
}

/**
 * An empty last column reads like a separator at the end of each row, and an empty row like a blank line. Leaving
 * either out stretches the picture. That is refused where the domain's cells show that values are missing.
 */
function reviewGaps(rows: readonly Row[], source: FieldSource, logger: Logger): void {
  const [width, height] = [rows[0].cells.length, rows.length];
  const counts = source.domain.box?.axes.map(({ cells }) => cells) ?? [];
  const [across, down] = counts.length !== 1 ? counts : width > 1 ? [counts[0], 1] : [1, counts[0]];
  const doubt = (what: string, isMissing: boolean, line: number): void => {
    const cure = "Fill in the missing values, or remove what is empty.";
    if (isMissing) refuse(source, `${what}, where the domain's cells need values. ${cure}`, line);
    logger.warn(
      `${source.file}:${line}: ${what}, which is left out: ${height} rows of ${width} values cover the domain. ${cure}`,
    );
  };
  if (rows.every(({ emptyAtEnd }) => emptyAtEnd > 0))
    doubt("Every row ends in an empty cell", width + rows[0].emptyAtEnd === across, rows[0].line);
  const gaps = rows.slice(1).filter(({ afterGap }) => afterGap);
  // Doubled line ends put a blank line after every row.
  const isDoubleSpaced = gaps.length > 1 && gaps.length === height - 1;
  if (gaps.length > 0 && !isDoubleSpaced)
    doubt("An empty row comes before this one", height + gaps.length === down, gaps[0].line);
}

/** The first row is the lowest y, as NumPy writes `array[y, x]`. */
function readMatrix(rows: readonly Row[], source: FieldSource, logger: Logger): Raster {
  const width = rows[0].cells.length;
  const values = Float64Array.from(
    rows.flatMap((row) => row.cells.map((_, column) => numberIn(row, column, source))),
  );
  checkWidths(rows, width, source);
  reviewGaps(rows, source, logger);
  return { shape: [width, rows.length], values };
}

/** Linear between the two samples on either side, and constant beyond the ends. */
function alongLine(places: Float64Array, values: Float64Array): (x: number) => number {
  const order = [...places.keys()].sort((a, b) => places[a] - places[b]);
  return (x) => {
    let [low, high] = [0, order.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (places[order[middle]] <= x) low = middle;
      else high = middle;
    }
    const [left, right] = [order[low], order[high]];
    if (x <= places[left] || x >= places[right]) return values[x <= places[left] ? left : right];
    return (
      values[left] + ((x - places[left]) / (places[right] - places[left])) * (values[right] - values[left])
    );
  };
}

/** Reads `X (µm)` as x. */
const asAxis = (heading: string): string => heading.toLowerCase().replace(/\s*[([].*[)\]]$/, "");

/** Each point takes the nearest row however far that is, which would hide positions in other units. */
function reviewExtent(points: Float64Array, { domain, file }: FieldSource, logger: Logger): void {
  const { bounds, spaceDimension } = domain;
  for (let axis = 0; axis < spaceDimension; axis++) {
    const places = points.filter((_, entry) => entry % spaceDimension === axis);
    const [from, to] = [places.reduce((a, b) => Math.min(a, b)), places.reduce((a, b) => Math.max(a, b))];
    const [lower, upper] = [bounds.lower[axis], bounds.upper[axis]];
    const ratio = (to - from) / (upper - lower);
    const isApart = to < lower || from > upper || ratio > UNLIKE_EXTENTS || ratio < 1 / UNLIKE_EXTENTS;
    if (!isApart || to === from || upper === lower) continue;
    return logger.warn(
      `In ${file}, ${AXES[axis]} runs from ${brief(from)} to ${brief(to)}, but in the domain from ${brief(lower)} to ${brief(upper)}. Check that both have the same unit and origin.`,
    );
  }
}

function readTable([header, ...rows]: readonly Row[], source: FieldSource, logger: Logger): InputField {
  const { spaceDimension } = source.domain;
  const axes: readonly string[] = AXES.slice(0, spaceDimension);
  const lowerCase = header.cells.map(asAxis);
  const columns = axes.map((axis) => (header.cells.includes(axis) ? header.cells : lowerCase).indexOf(axis));
  if (columns.includes(-1) || rows.length === 0 || spaceDimension === 0) {
    refuse(
      source,
      `A table needs a domain, the columns ${axes.join(", ")} and at least one row.`,
      header.line,
    );
  }
  checkWidths(rows, header.cells.length, source);
  const names = header.cells.filter(
    (name, column) => !columns.includes(column) && name !== "t" && name !== "",
  );
  const name = pickField(names, source);
  const twice = [name, ...axes].find((used) => header.cells.indexOf(used) !== header.cells.lastIndexOf(used));
  if (twice) refuse(source, `Two columns are called "${twice}". Rename one.`, header.line);
  const column = header.cells.indexOf(name);
  const values = Float64Array.from(rows, (row) => numberIn(row, column, source));
  const points = Float64Array.from(rows.flatMap((row) => columns.map((at) => numberIn(row, at, source))));
  reviewExtent(points, source, logger);
  if (spaceDimension === 1) {
    const valueAt = alongLine(points, values);
    return pointwiseField(([x]) => valueAt(x), source);
  }
  const locator = new PointLocator(
    { points, spaceDimension },
    { dimension: 0, simplices: Int32Array.from(rows.keys()) },
  );
  return pointwiseField((point) => values[locator.nearest(point).simplex], source);
}

/** Either bare numbers, which are a raster, or a table whose header names the coordinates and the fields. */
export async function readCsvField(source: FieldSource, logger: Logger): Promise<InputField> {
  const rows = /\.xlsx$/i.test(source.file) ? await readSheetRows(source) : readRows(source);
  const header = rows.findIndex(({ cells }) => cells.some((cell) => asAxis(cell) === "x"));
  return header >= 0
    ? readTable(rows.slice(header), source, logger)
    : rasterField(readMatrix(rows, source, logger), source, logger);
}
