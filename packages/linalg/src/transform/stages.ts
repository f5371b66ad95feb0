// The tables that lead the lines of an array into a Fourier transform and out again, for kernels/parts/stages.ts.
import type { Arena } from "@morphogen/wasm";
import type { Basis } from "./bases.js";

/** Lines of `length` entries that lie `inner` apart, transformed as sequences of `padded` elements. */
interface Layout {
  readonly inner: number;
  readonly length: number;
  readonly padded: number;
}

/** A row of a table: an even number of byte offsets, then doubles. */
interface Row {
  readonly offsets: readonly number[];
  readonly weights: readonly number[];
}

const ELEMENT_BYTES = 32;

/** exp(iπ·angle), exact at whole quarter turns. */
export function unit(angle: number): [number, number] {
  const quarters = Math.round(2 * angle);
  const rest = Math.PI * (angle - quarters / 2);
  const [cos, sin] = [Math.cos(rest), Math.sin(rest)];
  const turned: [number, number][] = [
    [cos, sin],
    [-sin, cos],
    [-cos, -sin],
    [sin, -cos],
  ];
  return turned[quarters & 3];
}

/** The angle of Bluestein's chirp, exp(−iπk²/n). */
export function chirpAngle(k: number, length: number): number {
  return -((k * k) % (2 * length)) / length;
}

function storeTable(arena: Arena, rows: readonly Row[]): number {
  const width = rows[0].offsets.length / 2 + rows[0].weights.length;
  const { offset, values } = arena.vector(rows.length * width);
  const words = new Uint32Array(values.buffer, offset, 2 * values.length);
  rows.forEach(({ offsets, weights }, row) => {
    words.set(offsets, 2 * row * width);
    values.set(weights, row * width + offsets.length / 2);
  });
  return offset;
}

/** Each row has an entry, its element, and a sign. */
function singles(basis: Basis, { inner, length }: Layout, placeOf: (index: number) => number): Row[] {
  return Array.from({ length }, (_, j) => {
    const { index, sign } = basis.input(j);
    return { offsets: [8 * inner * j, ELEMENT_BYTES * placeOf(index)], weights: [sign] };
  });
}

/** Each row has two coefficients, the two elements that make up both, and their weights. The two may be one. */
function couples(basis: Basis, { inner, length }: Layout, placeOf: (index: number) => number): Row[] {
  const outputs = Array.from({ length }, (_, k) => basis.output(k));
  const owners = new Map(outputs.map(({ index }, k) => [index, k]));
  return outputs.flatMap((one, k) => {
    const partner = owners.get(one.mirror) as number;
    if (partner < k) return [];
    const other = outputs[partner];
    const entries = [k, partner].map((entry) => 8 * inner * entry);
    const elements = [one.index, one.mirror].map((index) => ELEMENT_BYTES * placeOf(index));
    const weights = [
      ...unit(one.angle).map((part) => one.size * part),
      ...unit(-other.angle).map((part) => other.size * part),
    ];
    return { offsets: [...entries, ...elements], weights };
  });
}

/**
 * The arguments of `transformLines` from `before` to `coupleCount`. The basis is orthonormal, so its inverse takes the
 * same stages in the other order.
 */
export function storeStages(arena: Arena, basis: Basis, layout: Layout, inverse: boolean): number[] {
  const { length, padded } = layout;
  const convolves = padded !== length;
  const placeBefore = (index: number): number => index;
  // In a convolution a second forward transform stands in for the inverse, which reverses the order.
  const placeAfter = (index: number): number => (convolves ? (padded - index) % padded : index);
  const [inputPlace, outputPlace] = inverse ? [placeAfter, placeBefore] : [placeBefore, placeAfter];

  const [inputAngles, outputAngles] = [new Float64Array(padded), new Float64Array(padded)];
  for (let j = 0; j < length; j++) {
    const { index, angle } = basis.input(j);
    const chirp = convolves ? chirpAngle(index, length) : 0;
    inputAngles[inputPlace(index)] = angle + chirp;
    outputAngles[outputPlace(index)] = chirp;
  }
  const factors = (inverse ? [outputAngles, inputAngles] : [inputAngles, outputAngles]).map((angles) =>
    angles.some((angle) => angle !== 0) ? arena.vectorOf([...angles].flatMap(unit)).offset : 0,
  );
  const coupleRows = couples(basis, layout, outputPlace);
  const tables = [singles(basis, layout, inputPlace), coupleRows].map((rows) => storeTable(arena, rows));
  return [...factors, ...tables, coupleRows.length];
}
