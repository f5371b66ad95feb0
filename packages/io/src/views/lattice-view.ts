import type { Bitmap } from "../drawing/canvas.js";
import { COLOURS } from "../drawing/colour-map.js";
import { blankBitmap } from "../drawing/png.js";
import { fitPlane, type View } from "./view.js";

/** For each pixel along an axis, its cell and how far into that cell it lies. */
function locatePixels(edges: Float64Array, count: number): { cells: Int32Array; shares: Float64Array } {
  const cells = new Int32Array(count);
  const shares = new Float64Array(count);
  for (let pixel = 0, cell = 0; pixel < count; pixel++) {
    const place = edges[0] + ((pixel + 0.5) / count) * (edges[edges.length - 1] - edges[0]);
    while (edges[cell + 1] < place) cell++;
    cells[pixel] = cell;
    shares[pixel] = (place - edges[cell]) / (edges[cell + 1] - edges[cell]);
  }
  return { cells, shares };
}

function isEven(edges: Float64Array): boolean {
  const spacing = edges[1] - edges[0];
  return edges.every((edge, index) => Math.abs(edge - edges[0] - index * spacing) < 1e-3 * spacing);
}

function paintCells(
  [xs, ys]: readonly Float64Array[],
  levels: Float32Array,
  width: number,
  height: number,
): Bitmap {
  // One pixel for each cell is enough where the cells are equal; the canvas stretches it.
  const bitmap = blankBitmap(
    isEven(xs) ? Math.min(width, xs.length - 1) : width,
    isEven(ys) ? Math.min(height, ys.length - 1) : height,
  );
  const columns = locatePixels(xs, bitmap.width).cells;
  locatePixels(ys, bitmap.height).cells.forEach((row, y) => {
    const start = (bitmap.height - 1 - y) * bitmap.width;
    for (let x = 0; x < bitmap.width; x++) {
      const level = levels[row * (xs.length - 1) + columns[x]];
      if (level >= 0) bitmap.pixels[start + x] = COLOURS[level | 0];
    }
  });
  return bitmap;
}

function paintPoints(
  [xs, ys]: readonly Float64Array[],
  levels: Float32Array,
  width: number,
  height: number,
): Bitmap {
  const bitmap = blankBitmap(width, height);
  const columns = locatePixels(xs, width);
  const rows = locatePixels(ys, height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const below = rows.cells[y] * xs.length + columns.cells[x];
      const above = below + xs.length;
      const lower = levels[below] + columns.shares[x] * (levels[below + 1] - levels[below]);
      const upper = levels[above] + columns.shares[x] * (levels[above + 1] - levels[above]);
      const level = lower + rows.shares[y] * (upper - lower);
      if (level >= 0) bitmap.pixels[(height - 1 - y) * width + x] = COLOURS[level | 0];
    }
  }
  return bitmap;
}

/** A lattice in the plane. */
export function latticeView(edges: readonly Float64Array[], size: number): View {
  const [x, y] = edges.map((axis) => ({ low: axis[0], high: axis[axis.length - 1] }));
  const { width, height } = fitPlane([x, y], size);
  return {
    width,
    height,
    axes: [x, y],
    paint: (levels, location) =>
      (location === "cells" ? paintCells : paintPoints)(edges, levels, width, height),
    valueAt({ values, location }, column, row) {
      const [across, up] = [locatePixels(edges[0], width), locatePixels(edges[1], height)];
      const [i, j] = [across.cells[column], up.cells[height - 1 - row]];
      if (location === "cells") return values[j * (edges[0].length - 1) + i];
      const between = (low: number, high: number, share: number): number => low + share * (high - low);
      const [lower, upper] = [j, j + 1].map((line) => {
        const at = line * edges[0].length + i;
        return between(values[at], values[at + 1], across.shares[column]);
      });
      return between(lower, upper, up.shares[height - 1 - row]);
    },
  };
}
