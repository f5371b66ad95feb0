import type { DisplayMesh } from "@morphogen/core";
import type { Range, View } from "@morphogen/io/views";

/** The edges of a flat mesh, on a clear sheet as large as its view. */
export function meshLines(
  mesh: DisplayMesh,
  { width, height }: View,
  [xs, ys]: readonly Range[],
): HTMLCanvasElement {
  const sheet = Object.assign(document.createElement("canvas"), {
    width: width * devicePixelRatio,
    height: height * devicePixelRatio,
  });
  const column = (x: number): number => (sheet.width * (x - xs.low)) / (xs.high - xs.low);
  const row = (y: number): number => (sheet.height * (ys.high - y)) / (ys.high - ys.low);
  const context = sheet.getContext("2d");
  if (!context) return sheet;
  context.strokeStyle = context.fillStyle = "white";
  context.lineWidth = 0.6 * devicePixelRatio;
  if (mesh.kind === "lattice") {
    for (const x of mesh.edges[0]) context.fillRect(column(x), 0, context.lineWidth, sheet.height);
    for (const y of mesh.edges[1]) context.fillRect(0, row(y), sheet.width, context.lineWidth);
    return sheet;
  }
  const { points, cells, dimension } = mesh;
  for (let first = 0; first < cells.length; first += dimension + 1) {
    context.beginPath();
    for (const point of cells.subarray(first, first + dimension + 1)) {
      const [x, y] = [column(points[2 * point]), row(points[2 * point + 1])];
      // The cells of a curve show by their ends.
      if (dimension < 2) context.fillRect(x - 1, y - 1, 2, 2);
      else context.lineTo(x, y);
    }
    context.closePath();
    context.stroke();
  }
  return sheet;
}
