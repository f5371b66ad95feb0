import type { Point } from "../domain.js";

const LEAF_SIZE = 12;

/** A k-d tree over points in space. Each range of `order` is split at its middle entry. */
export class PointIndex {
  private readonly order: Int32Array;
  private readonly axes: Uint8Array;

  /** @param points Three coordinates for each point. */
  constructor(readonly points: Float64Array) {
    this.order = new Int32Array(points.length / 3).map((_, point) => point);
    this.axes = new Uint8Array(this.order.length);
    this.build(0, this.order.length);
  }

  /** Calls `visit` for each point closer than `radius`, with the square of its distance. */
  within(centre: Point, radius: number, visit: (point: number, square: number) => void): void {
    this.search(0, this.order.length, centre, { square: radius * radius }, visit);
  }

  /** The `count` nearest points, nearest first. */
  nearest(centre: Point, count: number): Int32Array {
    const found = new Int32Array(Math.min(count, this.order.length));
    const squares = new Array<number>(found.length).fill(Infinity);
    const reach = { square: Infinity };
    let filled = 0;
    this.search(0, this.order.length, centre, reach, (point, square) => {
      let at = Math.min(filled++, found.length - 1);
      for (; at > 0 && squares[at - 1] > square; at--) {
        squares[at] = squares[at - 1];
        found[at] = found[at - 1];
      }
      squares[at] = square;
      found[at] = point;
      reach.square = squares[found.length - 1];
    });
    return found;
  }

  private search(
    start: number,
    end: number,
    centre: Point,
    reach: { square: number },
    visit: (point: number, square: number) => void,
  ): void {
    const { order, points } = this;
    const middle = (start + end) >> 1;
    const isLeaf = end - start <= LEAF_SIZE;
    const gap = isLeaf ? 0 : centre[this.axes[middle]] - points[3 * order[middle] + this.axes[middle]];
    if (!isLeaf) this.search(gap < 0 ? start : middle + 1, gap < 0 ? middle : end, centre, reach, visit);
    for (let at = isLeaf ? start : middle; at < (isLeaf ? end : middle + 1); at++) {
      const first = 3 * order[at];
      const x = points[first] - centre[0];
      const y = points[first + 1] - centre[1];
      const z = points[first + 2] - centre[2];
      const square = x * x + y * y + z * z;
      if (square < reach.square) visit(order[at], square);
    }
    if (!isLeaf && gap * gap < reach.square)
      this.search(gap < 0 ? middle + 1 : start, gap < 0 ? end : middle, centre, reach, visit);
  }

  private build(start: number, end: number): void {
    if (end - start <= LEAF_SIZE) return;
    const middle = (start + end) >> 1;
    const extents = [0, 1, 2].map((axis) => this.extent(start, end, axis));
    this.axes[middle] = extents.indexOf(Math.max(...extents));
    this.select(start, end - 1, middle, this.axes[middle]);
    this.build(start, middle);
    this.build(middle + 1, end);
  }

  private extent(start: number, end: number, axis: number): number {
    let least = Infinity;
    let most = -Infinity;
    for (let at = start; at < end; at++) {
      const coordinate = this.points[3 * this.order[at] + axis];
      if (coordinate < least) least = coordinate;
      if (coordinate > most) most = coordinate;
    }
    return most - least;
  }

  /** Hoare's selection: puts the entry of rank `rank` in its place. */
  private select(first: number, last: number, rank: number, axis: number): void {
    const { order, points } = this;
    for (let low = first, high = last; low < high;) {
      const pivot = points[3 * order[rank] + axis];
      let left = low;
      let right = high;
      while (left <= right) {
        while (points[3 * order[left] + axis] < pivot) left++;
        while (points[3 * order[right] + axis] > pivot) right--;
        if (left > right) break;
        const moved = order[left];
        order[left++] = order[right];
        order[right--] = moved;
      }
      if (right < rank) low = left;
      if (rank < left) high = right;
    }
  }
}
