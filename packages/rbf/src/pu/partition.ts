import { once } from "@morphogen/assembly";
import { denseProduct, type DenseProduct } from "@morphogen/linalg";
import { formatPoint } from "@morphogen/mesh";
import type { Arena, Vector } from "@morphogen/wasm";
import { optionError } from "../support.js";
import { Interpolant, type Basis } from "./interpolant.js";
import type { Nodes } from "./nodes.js";
import { weightAt, type Patch } from "./patches.js";
import { zeroRowSums, type Rows } from "./rows.js";

export const AXIS_PAIRS = [0, 1, 2].flatMap((a) => [0, 1, 2].slice(a).map((b) => [a, b]));

/** A chosen shape is raised by this factor at a time. */
const SHARPENING = 1.5;
/** Of the estimate from the pivots, which is some hundred times below the true condition number. */
const GOOD_CONDITION = 1e10;
const WORST_CONDITION = 1e15;
const MOST_SHARPENINGS = 12;

/** Some dense operators on the members of a patch. */
type PatchOperators = (interpolant: Interpolant, multiply: DenseProduct) => Vector[];

function patternOf(patchesAt: readonly (readonly number[])[], patches: readonly Patch[]): Rows {
  const start = new Int32Array(patchesAt.length + 1);
  const seenIn = new Int32Array(patchesAt.length).fill(-1);
  const rows = patchesAt.map((own, row) => {
    const columns: number[] = [];
    for (const patch of own) {
      for (const member of patches[patch].members) {
        if (seenIn[member] !== row) columns.push(member);
        seenIn[member] = row;
      }
    }
    start[row + 1] = start[row] + columns.length;
    return Int32Array.from(columns).sort();
  });
  const column = new Int32Array(start[rows.length]);
  rows.forEach((columns, row) => column.set(columns, start[row]));
  return { start, column };
}

/** The surface gradient and Laplacian: rows of the patches' own, blended by weights that are not differentiated. */
export class Partition {
  readonly rows: Rows;
  readonly gradient: readonly Float64Array[];
  readonly laplacian: Float64Array;
  /** For each node, the patches that have weight there. */
  readonly patchesAt: readonly number[][];
  /** ε for each patch. */
  readonly shapes: Float64Array;
  private readonly totalWeights: Float64Array;

  constructor(
    private readonly arena: Arena,
    readonly nodes: Nodes,
    readonly patches: readonly Patch[],
    private readonly basis: Basis,
    private readonly givenShape?: number,
  ) {
    this.patchesAt = Array.from({ length: nodes.count }, () => []);
    this.totalWeights = new Float64Array(nodes.count);
    patches.forEach((patch, number) => {
      for (const member of patch.members) {
        const weight = weightAt(patch, nodes.points, member);
        if (weight > 0) this.patchesAt[member].push(number);
        this.totalWeights[member] += weight;
      }
    });
    this.rows = patternOf(this.patchesAt, patches);
    [this.laplacian, ...this.gradient] = [0, 1, 2, 3].map(() => new Float64Array(this.rows.column.length));
    this.shapes = Float64Array.from(patches, ({ radius }) => givenShape ?? basis.kernel.flattest / radius);
    this.compute(new Uint8Array(nodes.count).fill(1));
  }

  get choosesShapes(): boolean {
    return this.givenShape === undefined && this.basis.kernel.hasShape;
  }

  /** Raises ε in some patches, and renews the rows that they have a share in. */
  sharpen(patches: Iterable<number>): void {
    const stale = new Uint8Array(this.nodes.count);
    for (const patch of patches) {
      this.shapes[patch] *= SHARPENING;
      for (const member of this.patches[patch].members)
        if (this.patchesAt[member].includes(patch)) stale[member] = 1;
    }
    this.compute(stale);
  }

  withInterpolant<Result>(patch: number, work: (interpolant: Interpolant) => Result): Result {
    const { members, centre } = this.patches[patch];
    return this.arena.withScratch((scratch) => {
      const build = (): Interpolant =>
        new Interpolant(scratch, this.basis, this.nodes, members, this.shapes[patch]);
      let interpolant = build();
      for (
        let step = 0;
        this.choosesShapes && interpolant.factors.condition > GOOD_CONDITION && step < MOST_SHARPENINGS;
        step++
      ) {
        this.shapes[patch] *= SHARPENING;
        interpolant = build();
      }
      if (interpolant.factors.condition < WORST_CONDITION) return work(interpolant);
      const cure = this.givenShape
        ? 'Raise "shape", or leave it out'
        : 'Thin the points with "nodes", or use smaller patches';
      throw optionError(
        "shape",
        `The kernel matrix of the patch at ${formatPoint(centre)} is singular to rounding. ${cure}.`,
      );
    });
  }

  /** The symmetric second derivatives along `AXIS_PAIRS`, on the same rows. Ask only once the shapes are settled. */
  readonly secondDerivatives = once(() => {
    const targets = AXIS_PAIRS.map(() => new Float64Array(this.rows.column.length));
    this.blend(new Uint8Array(this.nodes.count).fill(1), targets, (interpolant, multiply) =>
      interpolant.secondDerivatives(multiply, AXIS_PAIRS),
    );
    return targets;
  });

  private compute(stale: Uint8Array): void {
    this.blend(stale, [...this.gradient, this.laplacian], (interpolant, multiply) =>
      interpolant.operators(multiply),
    );
  }

  private blend(stale: Uint8Array, targets: readonly Float64Array[], operators: PatchOperators): void {
    const { start } = this.rows;
    const rows = [...stale.keys()].filter((row) => stale[row]);
    for (const row of rows) for (const entries of targets) entries.fill(0, start[row], start[row + 1]);
    this.arena.withScratch((scratch) => {
      const multiply = denseProduct(scratch);
      for (const patch of new Set(rows.flatMap((row) => this.patchesAt[row])))
        this.withInterpolant(patch, (own) =>
          this.addPatch(patch, stale, targets, operators(own, multiply), own.size),
        );
    });
    if (!this.basis.constant) return;
    // Rows add up to zero but for rounding, which the conditioning magnifies.
    for (const entries of targets) zeroRowSums(this.rows, entries, rows);
  }

  private addPatch(
    number: number,
    stale: Uint8Array,
    targets: readonly Float64Array[],
    operators: readonly Vector[],
    size: number,
  ): void {
    const patch = this.patches[number];
    const { members } = patch;
    const { start, column } = this.rows;
    const sources = operators.map(({ values }) => values);
    members.forEach((row, i) => {
      const weight = weightAt(patch, this.nodes.points, row) / this.totalWeights[row];
      if (!stale[row] || weight === 0) return;
      for (let l = 0, entry = start[row]; l < members.length; l++) {
        while (column[entry] !== members[l]) entry++;
        for (let k = 0; k < targets.length; k++) targets[k][entry] += weight * sources[k][i * size + l];
      }
    });
  }
}
