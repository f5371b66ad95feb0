import { blockNorms, blockOf, type StepperContext } from "@morphogen/core";
import { axpy, copy, dot, fill, NumericalError, scale } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { inverse, oneNorm, phiSum, times } from "./dense-phi.js";

const MOST_VECTORS = 80;
const CHECK_EVERY = 3;
/** With fixed steps the result should be the method's own. */
const FIXED_TOLERANCE = 1e-10;
const SHARE_OF_ERROR = 0.01;
/** A new vector this short lies in the space already. */
const EXHAUSTED = 1e-12;
/** A species whose share of the work is this small against another's is weighted as if it were no smaller. */
const LEAST_SHARE = 1e-100;

/** dt·Σ weights[k − 1]·φₖ(dt·(M⁻¹A − shift)). */
export interface PhiCombination {
  readonly dt: number;
  readonly weights: readonly number[];
  readonly shift?: number;
}

/** x ← (M − γA)⁻¹x. */
export interface Resolvent {
  readonly gamma: number;
  apply(x: Vector): void;
}

/**
 * Functions of M⁻¹A by Arnoldi's method on Z = (M − γA)⁻¹M (van den Eshof and Hochbruck, 2006). The number of
 * solves does not grow with the stiffness, and M may be singular.
 */
export class RationalKrylov {
  private readonly basis: { readonly vector: Vector; readonly stored: Vector }[] = [];
  private readonly tolerance: number;
  /** Of each species in the inner product, so that its unit does not matter. */
  private units: readonly number[] = [];

  constructor(
    private readonly context: StepperContext,
    private readonly multiplyByMass: (x: Vector, out: Vector) => void,
  ) {
    const { step, tolerance } = context.time;
    this.tolerance =
      step === undefined ? Math.max(FIXED_TOLERANCE, SHARE_OF_ERROR * tolerance) : FIXED_TOLERANCE;
  }

  /** out += combination·M⁻¹f. It overwrites `f`. */
  add(resolvent: Resolvent, combination: PhiCombination, f: Vector, out: Vector): void {
    resolvent.apply(f);
    // The function is g(0) + Z·h(Z). Taking the last Z exactly makes the result meet any constraints.
    axpy(valueAtZero(resolvent, combination), f, out);
    const norms = blockNorms(this.context.system, f);
    if (!norms.every(Number.isFinite)) return;
    this.units = norms.map((norm) => Math.max(norm, LEAST_SHARE * Math.max(...norms)));
    copy(f, this.entry(0).vector);
    const length = this.normalise(0);
    if (!(length > 0)) return;

    const coordinates = this.converge(resolvent, combination);
    fill(0, f);
    coordinates.forEach((coordinate, j) => axpy(length * coordinate, this.basis[j].stored, f));
    resolvent.apply(f);
    axpy(1, f, out);
  }

  private converge(resolvent: Resolvent, combination: PhiCombination): Float64Array {
    const hessenberg: number[][] = [];
    let previous: Float64Array = new Float64Array(0);
    for (let size = 1; size <= MOST_VECTORS; size++) {
      const column = this.extend(resolvent, size);
      hessenberg.push(column);
      const exhausted = !(column[size] > EXHAUSTED * Math.hypot(...column));
      if (!exhausted && size % CHECK_EVERY !== 0) continue;
      const square = hessenberg.map((own) => new Float64Array(size).map((_, i) => own[i] ?? 0));
      const { value, lowered, rounding } = this.project(square, resolvent, combination);
      const change = Math.hypot(...value.map((entry, j) => entry - (previous[j] ?? 0)));
      const allowed = Math.max(this.tolerance, rounding) * Math.hypot(...value);
      if (lowered.every(Number.isFinite) && (exhausted || change <= allowed)) return lowered;
      if (exhausted) break;
      previous = value;
    }
    throw new NumericalError("not-converged", "The Krylov series of the exponential does not converge");
  }

  /** g(H)e₁ and h(H)e₁, where g(z) is the combination at the eigenvalue (1 − 1/z)/γ, over z. */
  private project(
    hessenberg: readonly Float64Array[],
    resolvent: Resolvent,
    combination: PhiCombination,
  ): { value: Float64Array; lowered: Float64Array; rounding: number } {
    const { dt, weights, shift = 0 } = combination;
    const inverted = inverse(this.context.arena, hessenberg);
    const exponent = inverted.map((column, j) =>
      column.map(
        (entry, i) => dt * (i === j ? (1 - entry) / resolvent.gamma - shift : -entry / resolvent.gamma),
      ),
    );
    const value = phiSum(exponent, inverted[0], weights).map((entry) => dt * entry);
    const rest = value.map((entry, i) => (i === 0 ? entry - valueAtZero(resolvent, combination) : entry));
    const rounding = Math.min(1e-6, Number.EPSILON * oneNorm(exponent));
    return { value, lowered: times(inverted, rest), rounding };
  }

  /** Makes the basis vector `index`, and returns its column of the Hessenberg matrix. */
  private extend(resolvent: Resolvent, index: number): number[] {
    const { vector } = this.entry(index);
    copy(this.basis[index - 1].stored, vector);
    resolvent.apply(vector);
    const column = new Array<number>(index).fill(0);
    // Z is nearly I in a short step, so one pass would leave mostly rounding.
    for (let pass = 0; pass < 2; pass++) {
      for (let j = 0; j < index; j++) {
        const overlap = this.inner(this.basis[j].stored, vector);
        axpy(-overlap, this.basis[j].vector, vector);
        column[j] += overlap;
      }
    }
    return [...column, this.normalise(index)];
  }

  private normalise(index: number): number {
    const { vector, stored } = this.basis[index];
    if (stored !== vector) this.multiplyByMass(vector, stored);
    const length = Math.sqrt(Math.abs(this.inner(stored, vector)));
    if (length > 0) for (const own of new Set([vector, stored])) scale(1 / length, own);
    return length;
  }

  private inner(a: Vector, b: Vector): number {
    return this.context.system.blocks.reduce((sum, block, index) => {
      const unit = this.units[index];
      return block.algebraic || !unit ? sum : sum + dot(blockOf(a, block), blockOf(b, block)) / unit / unit;
    }, 0);
  }

  private entry(index: number): { readonly vector: Vector; readonly stored: Vector } {
    const { arena, system } = this.context;
    if (index === this.basis.length) {
      const vector = arena.vector(system.size);
      this.basis.push({ vector, stored: system.storage.identity ? vector : arena.vector(system.size) });
    }
    return this.basis[index];
  }
}

/** The limit for infinitely stiff modes, where φₖ(x) tends to −1/((k − 1)!·x). */
function valueAtZero({ gamma }: Resolvent, { weights }: PhiCombination): number {
  return gamma * weights.reduceRight((sum, weight, k) => weight + sum / (k + 1), 0);
}
