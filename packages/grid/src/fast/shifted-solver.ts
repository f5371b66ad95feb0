import { once } from "@morphogen/assembly";
import type { ShiftedSolver } from "@morphogen/core";
import { copy, multiplyEntries } from "@morphogen/linalg";
import { KernelModule, type Arena, type Call, type Kernel, type Task, type Vector } from "@morphogen/wasm";
import { encoded } from "../kernels/tridiagonal.generated.js";
import { product } from "../lattice/line.js";
import { productOverAxes } from "../lattice/tensor-product.js";
import type { ModeStore } from "./axis-modes.js";
import { bySpecies, type SpeciesMap } from "./by-species.js";
import { ModalBasis } from "./modal-basis.js";
import type { Parameters } from "./parameters.js";
import { secondDifference, symmetriser, type AxisDiffusion, type SeparableDiffusion } from "./separable.js";
import { WallCorrection } from "./wall-correction.js";

const module = KernelModule.fromBase64<{ factorise: Kernel; solve: Kernel }>(encoded);

/** Nanoseconds for each unknown. */
const SOLVE_WORK = 0.7;

/** The last axis is solved directly where its operator is tridiagonal, which is cheaper than a transform. */
function tridiagonalPart(parts: readonly AxisDiffusion[]): AxisDiffusion | undefined {
  const last = parts.at(-1);
  return last && !last.line.periodic && !last.line.spectral ? last : undefined;
}

export function needsTransforms(diffusion: SeparableDiffusion): boolean {
  return diffusion.some((parts) => parts.length > (tridiagonalPart(parts) ? 1 : 0));
}

/** (I − γL)⁻¹ for one species. */
class SpeciesSolver implements SpeciesMap {
  private readonly basis: ModalBasis;
  private readonly direct?: AxisDiffusion;
  private readonly correction?: WallCorrection;
  private readonly trial = once(() => this.arena.vector(product(this.store.shape)));
  private readonly rows: Vector;
  /** Of the transformed axes, for each line of the direct one. */
  private readonly rates: Vector;
  private readonly pivots: Vector;
  private revision = -1;
  private factor = 0;
  /** L is W⁻¹ times a symmetric matrix. These are W and W⁻¹. */
  private readonly weights = once(() =>
    [1, -1].map((power) =>
      this.arena.vectorOf(
        productOverAxes({ counts: this.store.shape }, (axis, node) => {
          const part = this.parts.find((own) => own.axis === axis);
          return part ? symmetriser(part, node) ** power : 1;
        }),
      ),
    ),
  );

  constructor(
    private readonly arena: Arena,
    private readonly store: ModeStore,
    private readonly parts: readonly AxisDiffusion[],
    private readonly parameters: Parameters,
  ) {
    this.direct = tridiagonalPart(parts);
    const transformed = this.direct ? parts.slice(0, -1) : parts;
    if (this.direct && store.shape.length === 2 && transformed[0]?.line.atCorners) {
      this.correction = new WallCorrection(arena, transformed[0], this.direct);
    }
    this.basis = new ModalBasis(store, this.correction ? [this.correction.centred] : transformed);
    this.rows = arena.vectorOf(this.direct ? secondDifference(this.direct) : [0, 0, 0]);
    this.rates = arena.vector(parts.length === 0 ? 0 : product(store.shape.slice(0, this.direct?.axis)));
    this.pivots = arena.vector(this.rates.length * this.length);
  }

  private get length(): number {
    return this.rows.length / 3;
  }

  shift(gamma: number): void {
    const { rates, parameters, direct } = this;
    if (this.revision !== parameters.revision) this.basis.rates(parameters, rates.values);
    this.revision = parameters.revision;
    this.correction?.shift(gamma, parameters);
    this.factor = direct ? gamma * parameters.evaluate(direct.diffusivity) : 0;
    this.arena
      .kernels(module)
      .factorise(
        rates.length,
        this.length,
        this.rows.offset,
        this.factor,
        gamma,
        rates.offset,
        this.pivots.offset,
      );
  }

  apply(b: Vector, x: Vector): void {
    if (this.parts.length === 0) return copy(b, x);
    if (!this.correction) return this.solveInModes(b, x);
    const trial = this.trial();
    this.solveInModes(b, trial);
    copy(b, x);
    this.correction.addSources(trial, x);
    this.solveInModes(x, x);
  }

  calls(b: Vector, x: Vector, thread: number): Task | undefined {
    if (this.parts.length === 0 || this.correction) return undefined;
    const [forward, inverse] = [
      this.basis.calls("forward", b, x, thread),
      this.basis.calls("inverse", x, x, thread),
    ];
    const lines: Call = [this.arena.kernels(module).solve, 0, this.rates.length, ...this.lineArguments(b, x)];
    return forward && inverse && [...forward, lines, ...inverse];
  }

  get work(): number {
    return 2 * this.basis.work + SOLVE_WORK * product(this.store.shape);
  }

  private solveInModes(b: Vector, x: Vector): void {
    const { arena, basis, rates } = this;
    const transforms = basis.parts.length > 0;
    if (transforms) basis.forward(b, x);
    arena.threads.split(
      arena.kernels(module).solve,
      rates.length,
      SOLVE_WORK * x.length,
      ...this.lineArguments(b, x),
    );
    if (transforms) basis.inverse(x, x);
  }

  /** For the tridiagonal solves, which start from `x` if a transform has come before them. */
  private lineArguments(b: Vector, x: Vector): number[] {
    const { rates, rows, pivots } = this;
    const from = this.basis.parts.length > 0 ? x : b;
    const sizes = [rates.length, this.length, x.length / pivots.length];
    return [...sizes, rows.offset, this.factor, pivots.offset, from.offset, x.offset];
  }

  solveTransposed(b: Vector, x: Vector): void {
    if (!this.parts.some(({ line }) => line.atCorners)) return this.apply(b, x);
    const [weights, inverseWeights] = this.weights();
    multiplyEntries(inverseWeights, b, x);
    this.apply(x, x);
    multiplyEntries(weights, x, x);
  }
}

export function shiftedSolverOf(
  arena: Arena,
  store: ModeStore,
  diffusion: SeparableDiffusion,
  parameters: Parameters,
): ShiftedSolver {
  const size = product(store.shape);
  const solvers = diffusion.map((parts) => new SpeciesSolver(arena, store, parts, parameters));
  const own = (vector: Vector, index: number): Vector => vector.part(index * size, size);
  const dense = diffusion.flat().some(({ line }) => line.atCorners);
  const transforms = dense ? "Sylvester solves" : "fast transforms";
  return {
    method: needsTransforms(diffusion) ? transforms : "tridiagonal solves",
    shift: (gamma) => solvers.forEach((solver) => solver.shift(gamma)),
    solve: bySpecies(arena, solvers),
    solveTransposed: (b, x) =>
      solvers.forEach((solver, index) => solver.solveTransposed(own(b, index), own(x, index))),
  };
}
