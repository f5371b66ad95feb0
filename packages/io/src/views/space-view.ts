import { AXES, type DisplayMesh } from "@morphogen/core";
import { type Canvas, INK, type Rectangle } from "../drawing/canvas.js";
import type { Range } from "../drawing/scale.js";
import { boundsOf, dimensionOf, positions } from "../geometry.js";
import { formatNumber } from "../text.js";
import { visitCutaway } from "./cutaway.js";
import { type Corner, PixelMap } from "./pixel-map.js";
import type { View } from "./view.js";

const TURN = (32 * Math.PI) / 180;
const TILT = (26 * Math.PI) / 180;

/** The directions in space of the page's right, its down, and depth. z points up. */
const CAMERA = [
  [Math.cos(TURN), Math.sin(TURN), 0],
  [Math.sin(TILT) * Math.sin(TURN), -Math.sin(TILT) * Math.cos(TURN), -Math.cos(TILT)],
  [-Math.cos(TILT) * Math.sin(TURN), Math.cos(TILT) * Math.cos(TURN), -Math.sin(TILT)],
];

/** From above the viewer's left shoulder, in the page's directions. */
const LIGHT = [0.3, 0.55, 0.78];

/** Mild, so that colours can still be read against the bar. */
const DEEPEST_SHADOW = 0.45;

function shadowOf(a: Corner, b: Corner, c: Corner): number {
  const [ux, uy, uz] = [b.x - a.x, b.y - a.y, b.depth - a.depth];
  const [vx, vy, vz] = [c.x - a.x, c.y - a.y, c.depth - a.depth];
  const [nx, ny, nz] = [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
  const lit = (Math.sign(nz) * (nx * LIGHT[0] + ny * LIGHT[1] + nz * LIGHT[2])) / Math.hypot(nx, ny, nz);
  return DEEPEST_SHADOW * (1 - Math.max(0, lit));
}

function project(points: Float64Array): Float64Array {
  return points.map((_, at) => {
    const [row, start] = [CAMERA[at % 3], at - (at % 3)];
    return row[0] * points[start] + row[1] * points[start + 1] + row[2] * points[start + 2];
  });
}

/** Three arms that show the axes, and the extent along each. */
function drawCompass(canvas: Canvas, area: Rectangle, bounds: readonly Range[]): void {
  const [x, y] = [area.left - 12, area.top + area.height + 26];
  AXES.forEach((name, axis) => {
    const [dx, dy] = [CAMERA[0][axis], CAMERA[1][axis]];
    const reach = 22 + 8 / Math.hypot(dx, dy);
    canvas.line([x, y, x + 22 * dx, y + 22 * dy], INK, 1.2);
    canvas.text(name, x + reach * dx, y + reach * dy + 4, "middle");
  });
  const extents = bounds.map(
    ({ low, high }, axis) => `${AXES[axis]} ${formatNumber(low, 3)} to ${formatNumber(high, 3)}`,
  );
  canvas.text(extents.join(",  "), x + 48, y + 10, "start", 12);
}

/** A shaded view of a solid, a surface, a curve or points in space. */
export function spaceView(mesh: DisplayMesh, size: number): View {
  const points = positions(mesh, "points", 3);
  const projected = project(points);
  const [x, y, depth] = boundsOf(projected, 3);
  const radius = size / 80;
  const scale = (size - 2 * radius) / (Math.max(x.high - x.low, y.high - y.low) || 1);
  const height = Math.max(Math.round(size / 2), Math.ceil(scale * (y.high - y.low) + 2 * radius));
  const corner = (point: number): Corner => ({
    point,
    x: size / 2 + scale * (projected[3 * point] - (x.low + x.high) / 2),
    y: height / 2 + scale * (projected[3 * point + 1] - (y.low + y.high) / 2),
    depth: scale * (projected[3 * point + 2] - depth.low),
  });
  const map = new PixelMap(size, height);
  const addFace = (first: number, second: number, third: number, cell: number): void => {
    const [a, b, c] = [corner(first), corner(second), corner(third)];
    map.addTriangle(a, b, c, cell, shadowOf(a, b, c));
  };
  const dimension = dimensionOf(mesh);
  if (mesh.kind === "lattice" || dimension === 3) visitCutaway(mesh, addFace);
  else {
    const { cells } = mesh;
    for (let cell = 0, at = 0; at < cells.length; cell++, at += dimension + 1) {
      if (dimension === 2) addFace(cells[at], cells[at + 1], cells[at + 2], cell);
      else map.addSegment(corner(cells[at]), corner(cells[at + dimension]), cell, radius);
    }
  }
  const bounds = boundsOf(points, 3);
  return {
    width: size,
    height,
    paint: (levels, location) => map.paint(levels, location),
    valueAt: (field, column, row) => map.valueAt(field, column, row),
    annotate: (canvas, area) => drawCompass(canvas, area, bounds),
  };
}
