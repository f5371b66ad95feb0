import { type FieldSource, InputError, type InputField, type Logger } from "@morphogen/core";
import { coarsened } from "./coarsen.js";

/** Values on a regular lattice over the domain's bounding box. `shape` lists x first, and x varies fastest. */
export interface Raster {
  readonly shape: readonly number[];
  readonly values: Float64Array;
}

/** Entry i of n lies at the share (i + offset)/(n + extra) of the way along an axis. */
interface Layout {
  readonly offset: number;
  readonly extra: number;
}

const PIXELS: Layout = { offset: 0.5, extra: 0 };
const NODES: Layout = { offset: 0, extra: -1 };
const INNER_NODES: Layout = { offset: 1, extra: 1 };
const PERIODIC_NODES: Layout = { offset: 0, extra: 0 };

/** The place of each point among the entries of one axis: whole numbers where they are the scheme's own points. */
function placesAlong(shares: Float64Array, size: number, periodic: boolean): Float64Array {
  const placed = ({ offset, extra }: Layout): Float64Array =>
    shares.map((share) => share * (size + extra) - offset);
  for (const layout of [PIXELS, NODES, INNER_NODES, ...(periodic ? [PERIODIC_NODES] : [])]) {
    const places = placed(layout);
    if (!places.every((place) => Math.abs(place - Math.round(place)) < 1e-6)) continue;
    const entries = places.map(Math.round);
    const inRange = periodic || entries.every((entry) => entry >= 0 && entry < size);
    // Nodes with a fixed boundary value need not be among the points.
    if (inRange && new Set(entries).size >= size - (layout === NODES ? 2 : 0)) return entries;
  }
  return placed(PIXELS);
}

function interpolate(
  { shape, values }: Raster,
  places: readonly Float64Array[],
  wraps: readonly boolean[],
  point: number,
): number {
  const along = (axis: number, outer: number): number => {
    if (axis < 0) return values[outer];
    const size = shape[axis];
    const place = wraps[axis]
      ? places[axis][point] + size
      : Math.max(0, Math.min(size - 1, places[axis][point]));
    const entry = Math.floor(place);
    const lower = along(axis - 1, outer * size + (entry % size));
    return place === entry
      ? lower
      : lower + (place - entry) * (along(axis - 1, outer * size + ((entry + 1) % size)) - lower);
  };
  return along(shape.length - 1, 0);
}

export function refuse({ file }: FieldSource, message: string, line?: number): never {
  throw new InputError(message, { place: { file, line } });
}

function checkRaster({ shape, values }: Raster, source: FieldSource, logger: Logger): void {
  const { spaceDimension, box } = source.domain;
  const written = `(${shape.toReversed().join(", ")})`;
  if (source.field !== undefined)
    refuse(source, `The file holds one array without a name, so it has no field "${source.field}".`);
  if (shape.length !== spaceDimension || values.length === 0) {
    refuse(
      source,
      `The data have the shape ${written}, but the domain needs an array with ${spaceDimension} axes.`,
    );
  }
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) refuse(source, `Value number ${bad + 1} is ${values[bad]}. Values must be finite.`);
  const fits = (sizes: readonly number[]): boolean =>
    !!box?.axes.every(({ cells }, axis) => Math.abs(sizes[axis] - cells) <= 1);
  if (!fits(shape) && fits(shape.toReversed())) {
    logger.warn(
      `${source.file} has the shape ${written}, which fits the cells only when transposed. Its last index is taken as x.`,
    );
  }
}

/** Exact where the raster has one entry for each of the scheme's points; otherwise its pixels are interpolated. */
export function rasterField(given: Raster, source: FieldSource, logger: Logger): InputField {
  const { bounds, box, spaceDimension } = source.domain;
  const hasSpareAxes = given.shape.length > spaceDimension;
  const whole = hasSpareAxes ? { ...given, shape: given.shape.filter((size) => size !== 1) } : given;
  checkRaster(whole, source, logger);
  const raster = source.resolution ? coarsened(whole, source.resolution) : whole;
  const wraps = raster.shape.map((_, axis) => box?.axes[axis].periodic ?? false);
  return {
    timeDependent: false,
    sample({ count, coordinates }, _, out) {
      const places = raster.shape.map((size, axis) => {
        const length = bounds.upper[axis] - bounds.lower[axis] || 1;
        return placesAlong(
          coordinates[axis].map((x) => (x - bounds.lower[axis]) / length),
          size,
          wraps[axis],
        );
      });
      for (let point = 0; point < count; point++) out[point] = interpolate(raster, places, wraps, point);
    },
  };
}
