import { blockOf, evaluateTerms, type StepperContext, type Term } from "@morphogen/core";
import { axpy, combine, copy, dot, maxNorm, scale, type Complex } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { sizesOf, TINY } from "./control/error-scale.js";

const ITERATIONS = 10;
const DISTURBANCE = 1e-7;
/** Below this misfit, the last three iterates are taken to span a true pair of eigenvectors. */
const GOOD_FIT = 0.02;

export interface DominantMode {
  readonly magnitude: number;
  /** Given where the iteration has settled on one eigenvalue or a conjugate pair. */
  readonly value?: Complex;
}

const PERIOD = 10007;

/** Fixed, but in no relation to any mesh. */
function disturb(values: Float64Array): void {
  for (let row = 0; row < Math.min(PERIOD, values.length); row++)
    values[row] = Math.sin(1 + ((row * row) % PERIOD));
  for (let row = PERIOD; row < values.length; row += PERIOD) values.copyWithin(row, 0, PERIOD);
}

/** The larger root of λ² = p·λ + q, with p and q fitted so that w2 = p·w1 + q·w0. */
function fitPair(w0: Vector, w1: Vector, w2: Vector): DominantMode {
  const [g00, g01, g11, g02, g12, g22] = [
    dot(w0, w0),
    dot(w0, w1),
    dot(w1, w1),
    dot(w0, w2),
    dot(w1, w2),
    dot(w2, w2),
  ];
  const magnitude = (g22 / g00) ** 0.25;
  const determinant = g00 * g11 - g01 * g01;
  if (determinant <= GOOD_FIT * g00 * g11 * GOOD_FIT)
    return { magnitude, value: { real: g12 / g11, imaginary: 0 } };
  const p = (g00 * g12 - g01 * g02) / determinant;
  const q = (g11 * g02 - g01 * g12) / determinant;
  const discriminant = (p * p) / 4 + q;
  const root = Math.sqrt(Math.abs(discriminant));
  const value =
    discriminant < 0
      ? { real: p / 2, imaginary: root }
      : { real: p / 2 + (p < 0 ? -root : root), imaginary: 0 };
  const fits = g22 - p * g12 - q * g02 <= GOOD_FIT * g22;
  return fits ? { magnitude: Math.hypot(value.real, value.imaginary), value } : { magnitude };
}

/**
 * The largest eigenvalue of some terms, by power iteration on differences, with each species in units of its
 * own size. `toRates` turns what the terms give into rates of change of the state.
 */
export function dominantMode(
  { system, arena }: StepperContext,
  terms: readonly Term[],
  at: { readonly t: number; readonly u: Vector; toRates(vector: Vector): void },
): DominantMode {
  const { t, u } = at;
  const own = sizesOf(system, u);
  const largest = Math.max(...own);
  const sizes = own.map((size) => (size > TINY ? size : largest > TINY ? largest : 1));
  const rescale = (vector: Vector, power: number): void =>
    system.blocks.forEach((block, index) =>
      scale((DISTURBANCE * sizes[index]) ** power, blockOf(vector, block)),
    );

  return arena.withScratch((scratch) => {
    const [base, disturbed, ...iterates] = Array.from({ length: 5 }, () => scratch.vector(system.size));
    evaluateTerms(system, t, u, base, terms);
    disturb(iterates[2].values);

    for (let iteration = 0; iteration < ITERATIONS; iteration++) {
      iterates.push(...iterates.splice(0, 1));
      const [older, latest, product] = iterates;
      const norm = maxNorm(latest);
      if (!(norm > 0 && norm < Infinity)) return { magnitude: 0 };
      scale(1 / norm, older);
      scale(1 / norm, latest);
      copy(latest, disturbed);
      rescale(disturbed, 1);
      combine(1, u, 1, disturbed, disturbed);
      evaluateTerms(system, t, disturbed, product, terms);
      axpy(-1, base, product);
      // A disturbance may leave the range of a formula, such as √u at 0; those rows say nothing.
      if (!Number.isFinite(maxNorm(product)))
        product.values.set(product.values.map((value) => (Number.isFinite(value) ? value : 0)));
      at.toRates(product);
      rescale(product, -1);
    }
    if (!(maxNorm(iterates[2]) > 0)) return { magnitude: 0 };
    const plain = fitPair(iterates[0], iterates[1], iterates[2]);

    // A species that starts near 0 swamps the others in its own units, and would hide that it oscillates with them.
    for (const block of system.blocks) {
      const parts = iterates.map((iterate) => blockOf(iterate, block));
      const size = Math.max(maxNorm(parts[0]), maxNorm(parts[1]) / plain.magnitude);
      if (size > 0) for (const part of parts) scale(1 / size, part);
    }
    const balanced = fitPair(iterates[0], iterates[1], iterates[2]);
    return balanced.value?.imaginary ? balanced : plain;
  });
}
