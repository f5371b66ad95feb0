import { eigenvalues, symmetricEigenpairs, type Complex } from "@morphogen/linalg";

const SAMPLES_PER_DECADE = 24;
/** How far the scan goes beyond the wavenumbers at which diffusion and reaction balance. */
const MARGIN = 1e4;
/** Rates below this share of the fastest are zero, as those of conserved totals are. */
const NEUTRAL = 1e-11;
const REFINEMENTS = 60;

/** A squared wavenumber, and the growth rate there. */
export interface Wave {
  readonly k2: number;
  readonly rate: number;
}

/** The point between `inside` and `outside` at which `holds` stops holding. */
function bisect(inside: number, outside: number, holds: (value: number) => boolean): number {
  for (let step = 0; step < REFINEMENTS; step++) {
    const middle = (inside + outside) / 2;
    if (holds(middle)) inside = middle;
    else outside = middle;
  }
  return inside;
}

/** How disturbances of a uniform state grow: by the eigenvalues of J − k²·D. */
export class Dispersion {
  /** The rates at k = 0, the largest real part first. */
  readonly uniform: readonly Complex[];
  /** Smaller rates are rounding. */
  readonly neutral: number;
  /** From k = 0 upwards, evenly in the logarithm. */
  readonly samples: readonly Wave[];

  constructor(
    readonly jacobian: readonly (readonly number[])[],
    private readonly diffusion: readonly (readonly number[])[],
  ) {
    this.uniform = eigenvalues(jacobian);
    const own = jacobian.map((row, i) => Math.abs(row[i]));
    const fastest =
      Math.max(...own, ...this.uniform.map(({ real, imaginary }) => Math.hypot(real, imaginary))) || 1;
    this.neutral = NEUTRAL * fastest;

    const moving = diffusion.flatMap((row, i) => (row[i] > 0 ? row[i] : []));
    const slowest = Math.min(fastest, ...own.filter((rate) => rate > this.neutral));
    const from = slowest / MARGIN / Math.max(...moving);
    const decades = moving.length === 0 ? 0 : Math.log10((fastest * MARGIN) / Math.min(...moving) / from);
    const squares = Array.from(
      { length: Math.ceil(decades * SAMPLES_PER_DECADE) },
      (_, i) => from * 10 ** (i / SAMPLES_PER_DECADE),
    );
    this.samples = [0, ...squares].map((k2) => this.at(k2));
  }

  at(k2: number): Wave {
    const rows = this.jacobian.map((row, i) => row.map((entry, j) => entry - k2 * this.diffusion[i][j]));
    return { k2, rate: eigenvalues(rows)[0].real };
  }

  /** The top eigenvalue of the symmetric part of J. If it is positive, some disturbance grows at first. */
  reactivity(): number {
    const { jacobian } = this;
    return (
      symmetricEigenpairs(jacobian.map((row, i) => row.map((entry, j) => (entry + jacobian[j][i]) / 2))).at(
        -1,
      )?.value ?? 0
    );
  }

  /** The local maxima with k > 0. The last sample is one if the curve still rises, as it can when a species stays put. */
  peaks(): Wave[] {
    const { samples, neutral } = this;
    return samples.flatMap((wave, i) => {
      if (i === 0 || wave.rate <= samples[i - 1].rate + neutral) return [];
      if (i === samples.length - 1) return [wave];
      if (samples[i + 1].rate > wave.rate + neutral) return [];
      const rises = (k2: number): boolean => this.at(k2 * (1 + 1e-6)).rate > this.at(k2 * (1 - 1e-6)).rate;
      return [this.at(bisect(samples[i - 1].k2, samples[i + 1].k2, rises))];
    });
  }

  /** The ranges of k² that grow. One that never closes ends at infinity. */
  bands(): [number, number][] {
    // A narrow band may lie between two samples, but not without its peak.
    const waves = [...this.samples, ...this.peaks()].sort((a, b) => a.k2 - b.k2);
    const grows = (k2: number): boolean => this.at(k2).rate > this.neutral;
    const bands: [number, number][] = [];
    waves.forEach(({ k2, rate }, i) => {
      const wasGrowing = i > 0 && waves[i - 1].rate > this.neutral;
      if (rate > this.neutral && !wasGrowing)
        bands.push([i === 0 ? 0 : bisect(k2, waves[i - 1].k2, grows), Infinity]);
      if (rate <= this.neutral && wasGrowing) bands[bands.length - 1][1] = bisect(waves[i - 1].k2, k2, grows);
    });
    return bands;
  }
}
