import { interpolateViridis } from "d3-scale-chromatic";
import type { Bitmap } from "./canvas.js";
import { isConstant, type Range } from "./scale.js";

/** Leaves room in a palette of 256 for the greys of the labels. */
const LEVELS = 224;

/** Viridis, whose lightness rises evenly with the value. */
export const COLOURS = Int32Array.from({ length: LEVELS }, (_, level) =>
  parseInt(interpolateViridis(level / (LEVELS - 1)).slice(1), 16),
);

/** Each value's place in `COLOURS`, to be rounded down; NaN for a value that is not finite. */
export function colourLevels(values: Float64Array, range: Range): Float32Array {
  const levels = new Float32Array(values.length);
  const constant = isConstant(range);
  const offset = constant ? LEVELS / 2 : 0.5;
  const factor = constant ? 0 : (LEVELS - 1) / (range.high / 2 - range.low / 2);
  for (let index = 0; index < values.length; index++) {
    levels[index] = Number.isFinite(values[index])
      ? offset + factor * (values[index] / 2 - range.low / 2)
      : NaN;
  }
  return levels;
}

const FULL_BAR: Bitmap = { width: 1, height: COLOURS.length, pixels: COLOURS.toReversed() };
const CONSTANT_BAR: Bitmap = { width: 1, height: 1, pixels: COLOURS.slice(LEVELS / 2, LEVELS / 2 + 1) };

export function colourBar(range: Range): Bitmap {
  return isConstant(range) ? CONSTANT_BAR : FULL_BAR;
}
