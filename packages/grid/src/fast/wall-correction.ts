import type { Arena, Vector } from "@morphogen/wasm";
import { Line } from "../lattice/line.js";
import { ModeStore, type AxisModes } from "./axis-modes.js";
import type { Parameters } from "./parameters.js";
import { secondDifference, type AxisDiffusion } from "./separable.js";

const ENDS = [0, 1] as const;

/**
 * Along x, the `ecdf` operator is the cell-centred one but for its first and last row. So on a rectangle a fast
 * transform solves it, given the right sources beside the two walls. Those follow from a 2×2 system for each mode
 * in y: the capacitance matrix of Buzbee, Dorr, George and Golub (1971).
 */
export class WallCorrection {
  /** The operator along x that is solved with instead. */
  readonly centred: AxisDiffusion;
  /** For each wall, what its row has beyond that operator: weights of the nearest node and the next. */
  private readonly rows: readonly (readonly number[])[];
  private readonly ratesInX: readonly number[];
  /** In the modes along x: those two rows, and then the two nearest nodes. */
  private readonly waves: readonly Float64Array[];
  private readonly modesInY: AxisModes;
  /** Two numbers for each place along y. */
  private readonly sources: Vector;
  /** For each mode in y, the 2×2 matrix that gives the sources. */
  private readonly responses: Float64Array;

  constructor(
    arena: Arena,
    private readonly x: AxisDiffusion,
    private readonly y: AxisDiffusion,
  ) {
    const { size, spacing } = x.line;
    this.centred = {
      ...x,
      line: new Line({ from: 0, to: size * spacing, cells: size, periodic: false }, "central"),
    };
    const [own, other] = [x, this.centred].map(secondDifference);
    this.rows = ENDS.map((end) =>
      [0, 1]
        .map((depth) => 2 * x.line.fromWall(end, 0) + 1 + x.line.fromWall(end, depth))
        .map((at) => own[at] - other[at]),
    );

    const lines = arena.vector(4 * size);
    for (const end of ENDS) {
      this.rows[end].forEach(
        (weight, depth) => (lines.values[end * size + x.line.fromWall(end, depth)] = weight),
      );
      lines.values[(2 + end) * size + x.line.fromWall(end, 0)] = 1;
    }
    const modesInX = new ModeStore(arena, [size, 4]).of(this.centred);
    modesInX.forward(lines, lines);
    this.ratesInX = modesInX.eigenvalues;
    this.waves = [0, 1, 2, 3].map((line) => lines.values.slice(line * size, (line + 1) * size));
    this.modesInY = new ModeStore(arena, [2, y.line.size]).of(y);
    this.sources = arena.vector(2 * y.line.size);
    this.responses = new Float64Array(4 * y.line.size);
  }

  shift(gamma: number, parameters: Parameters): void {
    const [inX, inY] = [this.x, this.y].map(({ diffusivity }) => gamma * parameters.evaluate(diffusivity));
    const [firstRow, lastRow, firstNode, lastNode] = this.waves;
    this.modesInY.eigenvalues.forEach((rate, mode) => {
      let [a, b, c, d] = [1, 0, 0, 1];
      for (let k = 0; k < firstRow.length; k++) {
        const weight = inX / (1 - inY * rate - inX * this.ratesInX[k]);
        a -= weight * firstRow[k] * firstNode[k];
        b -= weight * firstRow[k] * lastNode[k];
        c -= weight * lastRow[k] * firstNode[k];
        d -= weight * lastRow[k] * lastNode[k];
      }
      const factor = inX / (a * d - b * c);
      this.responses.set([factor * d, -factor * b, -factor * c, factor * a], 4 * mode);
    });
  }

  /** Adds the sources to a right side, given its solution with the cell-centred operator. */
  addSources(solution: Vector, right: Vector): void {
    const { line } = this.x;
    const { responses, rows } = this;
    const [found, sources, out] = [solution.values, this.sources.values, right.values];
    const nodeAt = (at: number, depth: number): number =>
      (at >> 1) * line.size + line.fromWall(ENDS[at & 1], depth);
    for (let at = 0; at < sources.length; at++) {
      sources[at] = rows[at & 1][0] * found[nodeAt(at, 0)] + rows[at & 1][1] * found[nodeAt(at, 1)];
    }
    this.modesInY.forward(this.sources, this.sources);
    for (let at = 0; at < sources.length; at += 2) {
      const [first, last] = [sources[at], sources[at + 1]];
      sources[at] = responses[2 * at] * first + responses[2 * at + 1] * last;
      sources[at + 1] = responses[2 * at + 2] * first + responses[2 * at + 3] * last;
    }
    this.modesInY.inverse(this.sources, this.sources);
    for (let at = 0; at < sources.length; at++) out[nodeAt(at, 0)] += sources[at];
  }
}
