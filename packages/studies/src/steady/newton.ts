import { blockOf, NewtonNorm } from "@morphogen/core";
import { copy, dot, maxNorm, Newton, NumericalError, scale } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import type { SteadyEquations } from "./equations.js";

/** The last correction is applied as well, so the error ends far below this. */
const TOLERANCE = 1e-8;
/** A mode this much slower than the fastest cannot be told from a conserved total. */
const SLOWEST_RESOLVED = 1e-14;
const INVERSE_ITERATIONS = 4;

export interface NewtonResult {
  readonly iterations: number;
  /** Whether the mode nearest to neutral grows. Others may grow even if it does not. */
  readonly repels: boolean;
}

/** The rate of the slowest mode, by inverse iteration with the factors at hand, if it is real. */
function slowestRate(equations: SteadyEquations, u: Vector): { magnitude: number; growing: boolean } {
  const { system, arena } = equations;
  const sizes = equations.sizes(u);
  const largest = Math.max(...sizes);
  const units = sizes.map((size) => (size > 1e-200 ? size : largest > 1e-200 ? largest : 1));
  const rescale = (vector: Vector, power: number): void =>
    system.blocks.forEach((block, index) => scale(units[index] ** power, blockOf(vector, block)));
  const [mode, image] = [arena.vector(system.size), arena.vector(system.size)];
  image.values.set(image.values.map((_, row) => 2 + Math.sin(row)));
  for (let iteration = 0; iteration < INVERSE_ITERATIONS; iteration++) {
    scale(1 / maxNorm(image), image, mode);
    copy(mode, image);
    rescale(image, 1);
    equations.propagate(image, image);
    rescale(image, -1);
  }
  const cosine = dot(mode, image) / Math.sqrt(dot(mode, mode) * dot(image, image));
  return { magnitude: 1 / maxNorm(image), growing: cosine < -0.95 };
}

/** Damped Newton from `u`. Returns nothing if it fails, or if the state that it finds is not isolated. */
export function solveByNewton(equations: SteadyEquations, u: Vector): NewtonResult | undefined {
  const { system, arena } = equations;
  if (system.size === 0) return { iterations: 0, repels: false };
  const norm = new NewtonNorm(system, TOLERANCE, equations.start);
  try {
    const iterations = new Newton(arena, system.size).solve(
      {
        residual(state, out) {
          equations.residual(state, out);
          scale(-1, out);
        },
        linearise(state) {
          const factors = equations.factorise(state, Infinity);
          norm.restart(equations.rounding);
          return factors;
        },
        norm: (change, state) => norm.measure(change, state),
      },
      u,
    );
    const { magnitude, growing } = slowestRate(equations, u);
    return magnitude > SLOWEST_RESOLVED * equations.fastestRate(u)
      ? { iterations, repels: growing }
      : undefined;
  } catch (error) {
    if (error instanceof NumericalError) return undefined;
    throw error;
  }
}
