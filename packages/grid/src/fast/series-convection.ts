import type { ShiftedSolver, Term } from "@morphogen/core";
import { isZero } from "@morphogen/expr";
import { axpy, copy, gmres, maxNorm, multiplyEntries, scale, type LinearOperator } from "@morphogen/linalg";
import type { Arena, Vector } from "@morphogen/wasm";
import { product, shapeOf } from "../lattice/line.js";
import { speed, type Problem } from "../scheme/problem.js";
import { SeriesDerivative } from "./series-derivative.js";

/** Convection on the `spectral` stencil without its matrix, which would couple whole lines. */
export class SeriesConvection {
  private readonly size: number;
  private readonly derivatives: readonly SeriesDerivative[];
  /** For each axis, every species' speed at every node. */
  private readonly speeds: readonly Vector[];
  private readonly work: Vector;

  /** @param speedTerms Give those speeds, where any is not zero. */
  constructor(
    arena: Arena,
    private readonly problem: Problem,
    private readonly speedTerms: readonly (Term | undefined)[],
  ) {
    const { lattice, model } = problem;
    this.size = product(shapeOf(lattice));
    this.derivatives = lattice.map((_, axis) => new SeriesDerivative(arena, lattice, axis));
    this.speeds = lattice.map(() => arena.vector(this.size * model.species.length));
    this.work = arena.vector(this.size);
  }

  takeSpeeds(t: number, u: Vector): void {
    this.speeds.forEach((speeds, axis) => {
      speeds.values.fill(0);
      this.speedTerms[axis]?.accumulate(t, u, 1, speeds);
    });
  }

  /** out += factor·C·x at the speeds last taken, where C is Dᵀ·b or else −b·D; or the same with Cᵀ. */
  add(factor: number, x: Vector, out: Vector, transposed = false): void {
    const { size, work } = this;
    this.problem.model.species.forEach((species, index) => {
      const conservative = species.form === "conservative";
      const weak = conservative !== transposed;
      this.derivatives.forEach((derivative, axis) => {
        if (isZero(speed(species, axis))) return;
        const speeds = this.speeds[axis].part(index * size, size);
        copy(x.part(index * size, size), work);
        if (weak) multiplyEntries(speeds, work, work);
        derivative.apply(work, weak);
        if (!weak) multiplyEntries(speeds, work, work);
        axpy(conservative ? factor : -factor, work, out.part(index * size, size));
      });
    });
  }

  /** Extends a solver for diffusion to a steady flow. GMRES solves (I − γ·C·P)·y = b, where P is that solver. */
  shiftedSolver(arena: Arena, diffusion: ShiftedSolver): ShiftedSolver {
    const { species } = this.problem.model;
    const { size } = this;
    const [right, solution, smoothed] = Array.from({ length: 3 }, () => arena.vector(size * species.length));
    const krylov = gmres(arena, right.length, { tolerance: 1e-12, maxIterations: 5000, restart: 40 });
    let gamma = 0;
    const solve = (transposed: boolean, b: Vector, x: Vector): void => {
      const operator: LinearOperator = (y, out) => {
        diffusion.solve(y, smoothed);
        copy(y, out);
        this.add(-gamma, smoothed, out, transposed);
      };
      // The species do not touch, so each can be brought to size 1, and all are solved equally well.
      const units = species.map((_, index) => maxNorm(b.part(index * size, size)) || 1);
      const rescale = (power: number, from: Vector, to: Vector): void =>
        units.forEach((unit, index) =>
          scale(unit ** power, from.part(index * size, size), to.part(index * size, size)),
        );
      rescale(-1, b, right);
      copy(right, solution);
      krylov.solve(operator, right, solution);
      rescale(1, solution, solution);
      diffusion.solve(solution, x);
    };
    return {
      method: "GMRES and fast transforms",
      shift: (value) => {
        gamma = value;
        diffusion.shift(value);
        this.takeSpeeds(0, right);
      },
      solve: (b, x) => solve(false, b, x),
      solveTransposed: (b, x) => solve(true, b, x),
    };
  }
}
