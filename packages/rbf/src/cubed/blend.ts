import { multiplyEntries, type DenseMatrix, type DenseProduct } from "@morphogen/linalg";
import type { Arena, Vector } from "@morphogen/wasm";
import { FACES, frameOf, pointOn, tabulate, type FaceGrid } from "./faces.js";

/** One of the four sides of a face, and the face that lies beyond it. */
interface Link {
  readonly face: number;
  readonly neighbour: number;
  /** Whether the side is one of constant t. The lines of the face that reach into the neighbour run along it. */
  readonly crossesT: boolean;
}

/** The lines of targets on one side of a face's middle that reach into a neighbour. */
interface Half {
  /** Their numbers among the ticks. */
  readonly lines: readonly number[];
  readonly links: readonly Link[];
  /** From a neighbour's grid to those lines, for a face with a positive and with a negative sign. */
  readonly toLines: readonly DenseMatrix[];
  /** For each line, from the neighbour's grid along it to the targets. */
  readonly alongLines: readonly DenseMatrix[];
}

/**
 * Adds up the faces' interpolants at a tensor grid of targets on each face, and divides by the sum of the windows.
 * The point (t, p) of a face is (±1/|t|, p/|t|) on its neighbour, so lines map to lines. Two passes of
 * one-dimensional interpolation therefore do it exactly, in O(N³) instead of O(N⁴), as matrix products.
 */
export class Blend {
  private readonly halves: readonly Half[];
  private readonly toOwn?: DenseMatrix;
  private readonly inverseWindows: Vector;
  private readonly onLines: Vector;
  private readonly gathered: Vector;
  private readonly results: Vector;

  constructor(
    arena: Arena,
    private readonly multiply: DenseProduct,
    private readonly grid: FaceGrid,
    private readonly ticks: Float64Array,
  ) {
    const { size, reach } = grid;
    /** A column of cardinal weights for each place. */
    const columnsAt = (places: readonly number[]): DenseMatrix => {
      const entries = arena.vector(size * places.length);
      places.forEach((place, column) => entries.values.set(grid.cardinals(place), column * size));
      return { rows: size, columns: places.length, entries };
    };
    this.halves = [1, -1].map((side) => {
      const lines = [...ticks.keys()].filter((line) => side * ticks[line] * reach >= 1);
      const distances = lines.map((line) => side * ticks[line]);
      const links = FACES.flatMap((face) =>
        [true, false].map((crossesT) => ({
          face,
          crossesT,
          neighbour: 2 * frameOf(face)[crossesT ? "t" : "p"] + Number(side < 0),
        })),
      );
      return {
        lines,
        links,
        toLines: [1, -1].map((sign) => columnsAt(distances.map((distance) => sign / distance))),
        alongLines: distances.map((distance) => ({
          ...columnsAt([...ticks].map((tick) => tick / distance)),
          transposed: true,
        })),
      };
    });
    if (ticks !== grid.ticks) this.toOwn = columnsAt([...ticks]);
    this.inverseWindows = arena.vectorOf(
      tabulate(ticks, (face, t, p) => 1 / grid.totalWindow(pointOn(face, t, p))),
    );
    this.onLines = arena.vector(12 * size * ticks.length);
    this.gathered = arena.vector(12 * size);
    this.results = arena.vector(12 * ticks.length);
  }

  apply(windowed: Vector, out: Vector): void {
    this.fromOwnFaces(windowed, out);
    for (const half of this.halves) {
      this.interpolateToLines(half, windowed);
      for (let line = 0; line < half.lines.length; line++) this.addLine(half, line, out);
    }
    multiplyEntries(out, this.inverseWindows, out);
  }

  private faceOf(windowed: Vector, face: number, transposed = false): DenseMatrix {
    const { size } = this.grid;
    return { rows: size, columns: size, entries: windowed.part(face * size * size, size * size), transposed };
  }

  private fromOwnFaces(windowed: Vector, out: Vector): void {
    const { toOwn, multiply } = this;
    if (!toOwn) return out.values.set(windowed.values);
    const { rows, columns } = toOwn;
    const entries = this.onLines.part(0, rows * columns);
    out.values.fill(0);
    for (const face of FACES) {
      entries.values.fill(0);
      multiply(1, this.faceOf(windowed, face), toOwn, entries);
      multiply(
        1,
        { ...toOwn, transposed: true },
        { rows, columns, entries },
        out.part(face * columns ** 2, columns ** 2),
      );
    }
  }

  private interpolateToLines({ links, lines, toLines }: Half, windowed: Vector): void {
    const length = this.grid.size * lines.length;
    this.onLines.values.fill(0, 0, links.length * length);
    links.forEach(({ face, neighbour, crossesT }, link) => {
      // The axes are cyclic, so a face's own axis is p of its neighbours across t, and t of those across p.
      this.multiply(
        1,
        this.faceOf(windowed, neighbour, !crossesT),
        toLines[face % 2],
        this.onLines.part(link * length, length),
      );
    });
  }

  private addLine({ links, lines, alongLines }: Half, line: number, out: Vector): void {
    const [{ size }, count] = [this.grid, this.ticks.length];
    const [onLines, gathered] = [this.onLines.values, this.gathered.values];
    for (let link = 0; link < links.length; link++) {
      const first = (link * lines.length + line) * size;
      for (let at = 0; at < size; at++) gathered[link * size + at] = onLines[first + at];
    }
    this.results.values.fill(0);
    this.multiply(
      1,
      alongLines[line],
      { rows: size, columns: links.length, entries: this.gathered },
      this.results,
    );
    const [results, sums] = [this.results.values, out.values];
    for (let link = 0; link < links.length; link++) {
      const { face, crossesT } = links[link];
      const first = face * count * count + lines[line] * (crossesT ? 1 : count);
      const stride = crossesT ? count : 1;
      for (let at = 0; at < count; at++) sums[first + at * stride] += results[link * count + at];
    }
  }
}
