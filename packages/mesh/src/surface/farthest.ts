import { Heap } from "./heap.js";
import { PointIndex } from "./point-index.js";
import { triple } from "./vectors.js";

/** Starts with the first point, and keeps adding the one farthest from all chosen (Gonzalez, 1985). */
export function farthestPoints(points: Float64Array, count: number): Int32Array {
  const index = new PointIndex(points);
  const squares = new Float64Array(points.length / 3).fill(Infinity);
  const chosen = new Int32Array(count);
  const shorten = (point: number, square: number): void => {
    if (square < squares[point]) squares[point] = square;
  };
  index.within(triple(points, 0), Infinity, shorten);
  const heap = new Heap();
  for (let point = 1; point < squares.length; point++) heap.push(-squares[point], point);
  for (let taken = 1; taken < count;) {
    const square = -heap.leastKey;
    const point = heap.pop();
    // Distances only shrink, so an entry is brought up to date when it comes to the top.
    if (squares[point] < square) {
      heap.push(-squares[point], point);
      continue;
    }
    chosen[taken++] = point;
    index.within(triple(points, point), Math.sqrt(square), shorten);
  }
  return chosen;
}
