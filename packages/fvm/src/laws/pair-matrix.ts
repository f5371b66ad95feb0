import type { Face } from "@morphogen/core";
import { logMean, logMeanSlope } from "./log-mean.js";

/**
 * The matrix B that size exclusion and Stefan–Maxwell share: (B v)_i = c* v_i + Σ_j (c_ij − c*)(ū_j v_i − ū_i v_j),
 * with c* the least coefficient and ū the log means. The means add up to less than 1, and to 0 between two pure
 * cells; splitting off c* keeps B regular even there (Cancès and Gaudeul, 2020).
 */
export class PairMatrix {
  /** B, by rows. */
  readonly entries: Float64Array;
  readonly gradient: Float64Array;
  private readonly means: Float64Array;
  private readonly excess: Float64Array;

  constructor(private readonly size: number) {
    [this.entries, this.excess] = [0, 1].map(() => new Float64Array(size * size));
    [this.gradient, this.means] = [0, 1].map(() => new Float64Array(size));
  }

  /** The coefficients are those of the pairs 10, 20, 21, 30, … */
  load({ left, right, distance, coefficients }: Face): void {
    const { size, entries, gradient, means, excess } = this;
    let least = Infinity;
    for (let pair = 0; pair < coefficients.length; pair++) least = Math.min(least, coefficients[pair]);
    for (let i = 0, pair = 0; i < size; i++) {
      means[i] = logMean(left[i], right[i]);
      gradient[i] = (right[i] - left[i]) / distance;
      for (let j = 0; j < i; j++) excess[i * size + j] = excess[j * size + i] = coefficients[pair++] - least;
    }
    for (let i = 0; i < size; i++) {
      let diagonal = least;
      for (let j = 0; j < size; j++) {
        diagonal += excess[i * size + j] * means[j];
        entries[i * size + j] = -excess[i * size + j] * means[i];
      }
      entries[i * size + i] = diagonal;
    }
  }

  /** out = −entries·v, for the column of `v` that starts at `first` and has this stride. */
  negatedProduct(v: Float64Array, out: Float64Array, first = 0, stride = 1): void {
    const { size, entries } = this;
    for (let i = 0; i < size; i++) {
      let sum = 0;
      for (let j = 0; j < size; j++) sum -= entries[i * size + j] * v[first + j * stride];
      out[first + i * stride] = sum;
    }
  }

  /** The derivatives of B·v by the values on the left and on the right, with v held fixed. */
  slopesOfProduct({ left, right }: Face, v: Float64Array, out: Float64Array): void {
    const { size, means, excess } = this;
    for (let j = 0; j < size; j++) {
      const byLeft = logMeanSlope(left[j], right[j], means[j]);
      const byRight = logMeanSlope(right[j], left[j], means[j]);
      let own = 0;
      for (let k = 0; k < size; k++) own -= excess[j * size + k] * v[k];
      for (let i = 0; i < size; i++) {
        const byMean = i === j ? own : excess[i * size + j] * v[i];
        out[2 * size * i + j] = byMean * byLeft;
        out[2 * size * i + size + j] = byMean * byRight;
      }
    }
  }
}
