import type { DisplayField } from "@morphogen/core";
import type { Bitmap, Canvas, Rectangle } from "../drawing/canvas.js";
import type { Range } from "../drawing/scale.js";

/** A mesh laid out on the page once, so that each field and frame costs only a pass over the pixels. */
export interface View {
  readonly width: number;
  readonly height: number;
  /** What the edges of a flat view stand for. */
  readonly axes?: readonly [Range, Range];
  /** `levels` are places in the colour map. */
  paint(levels: Float32Array, location: DisplayField["location"]): Bitmap;
  /** The value that a pixel shows; NaN off the mesh. */
  valueAt(field: DisplayField, column: number, row: number): number;
  /** Draws below the picture, in the place of axes. */
  annotate?(canvas: Canvas, area: Rectangle): void;
}

/** A domain thinner than this is stretched across, so that it can still be seen; the axes say by how much. */
const LEAST_ASPECT = 1 / 6;

/** The pixels of a flat view whose longer side has `size`. */
export function fitPlane([x, y]: readonly Range[], size: number): { width: number; height: number } {
  const aspect = (y.high - y.low) / (x.high - x.low);
  const side = (share: number): number => Math.round(size * Math.max(LEAST_ASPECT, Math.min(1, share)));
  return { width: side(1 / aspect), height: side(aspect) };
}
