import { boundsOf, pointCount, type Simplices } from "../geometry.js";
import { type Corner, PixelMap } from "./pixel-map.js";
import { fitPlane, type View } from "./view.js";

/** Triangles, curves or points in the plane. */
export function planeView(mesh: Simplices, size: number): View {
  const bounds = boundsOf(mesh.points, 2);
  const extent = Math.max(...bounds.map(({ low, high }) => high - low)) || 1;
  const margin = mesh.dimension === 2 ? 0 : 0.05 * extent;
  const [x, y] = bounds.map(({ low, high }) => ({ low: low - margin, high: high + margin }));
  const { width, height } = fitPlane([x, y], size);
  const corners = Array.from({ length: pointCount(mesh) }, (_, point): Corner => ({
    point,
    x: (width * (mesh.points[2 * point] - x.low)) / (x.high - x.low),
    y: (height * (y.high - mesh.points[2 * point + 1])) / (y.high - y.low),
    depth: 0,
  }));
  const map = new PixelMap(width, height);
  const { cells, dimension } = mesh;
  for (let cell = 0, at = 0; at < cells.length; cell++, at += dimension + 1) {
    const [first, last] = [corners[cells[at]], corners[cells[at + dimension]]];
    if (dimension === 2) map.addTriangle(first, corners[cells[at + 1]], last, cell);
    else map.addSegment(first, last, cell, size / 70);
  }
  return {
    width,
    height,
    axes: [x, y],
    paint: (levels, location) => map.paint(levels, location),
    valueAt: (field, column, row) => map.valueAt(field, column, row),
  };
}
