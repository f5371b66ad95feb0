import type { StepperContext, Term } from "@morphogen/core";
import { eigenvalues, type Complex } from "@morphogen/linalg";
import { dominantMode } from "./spectrum.js";
import type { StageSolver } from "./stage/index.js";
import { entryOf, type Tableau } from "./tableaux/tableau.js";

/** |growth in one step| of u′ = λu, as a function of z = λ·dt. */
export type Amplification = (z: Complex) => number;

/** Spurious growth by less than this factor over a whole run is not worth a warning. */
const HARMLESS_GROWTH = 1.5;

export function explicitAmplification(tableau: Tableau): Amplification {
  return (z) => {
    const stages: Complex[] = [];
    const advanced = (weight: (j: number) => number): Complex => {
      const real = stages.reduce((sum, stage, j) => sum + weight(j) * stage.real, 0);
      const imaginary = stages.reduce((sum, stage, j) => sum + weight(j) * stage.imaginary, 0);
      return {
        real: 1 + z.real * real - z.imaginary * imaginary,
        imaginary: z.real * imaginary + z.imaginary * real,
      };
    };
    tableau.b.forEach((_, i) => stages.push(advanced((j) => entryOf(tableau, i, j))));
    const { real, imaginary } = advanced((j) => tableau.b[j]);
    return Math.hypot(real, imaginary);
  };
}

/** The larger root of 3ζ² − 4(1 + z)ζ + 1 + 2z, from the real form of its companion matrix. */
export const sbdf2Amplification: Amplification = ({ real, imaginary }) => {
  const [p, q, r, s] = [(4 * (1 + real)) / 3, (4 * imaginary) / 3, -(1 + 2 * real) / 3, (-2 * imaginary) / 3];
  const roots = eigenvalues([
    [p, -q, r, -s],
    [q, p, s, r],
    [1, 0, 0, 0],
    [0, 1, 0, 0],
  ]);
  return Math.max(...roots.map((root) => Math.hypot(root.real, root.imaginary)));
};

export interface ExplicitPart {
  readonly terms: readonly Term[];
  readonly amplification: Amplification;
  /** The solver that follows the explicit terms, and its γ for a step of length 1. */
  readonly solver?: { readonly stages: StageSolver; readonly gamma: number };
}

/** Warns if, at the start, a fixed step makes a mode grow that should decay. */
export function warnOfStepLimit(
  context: StepperContext,
  { terms, amplification, solver }: ExplicitPart,
): void {
  const { system, time, initial, services } = context;
  const dt = time.step;
  if (dt === undefined || terms.length === 0) return;
  const { magnitude, value } = dominantMode(context, terms, {
    t: time.start,
    u: initial,
    toRates: (vector) =>
      system.storage.identity ||
      solver?.stages.applyInverse(time.start, solver.gamma * dt, initial, vector, vector),
  });
  const { real, imaginary } = value ?? { real: -magnitude, imaginary: 0 };
  const growth = (step: number): number => amplification({ real: step * real, imaginary: step * imaginary });
  if (!(real < 0 && growth(dt) ** ((time.end - time.start) / dt) > HARMLESS_GROWTH)) return;

  let [stable, unstable] = [0, dt];
  for (let halving = 0; halving < 40; halving++) {
    const middle = (stable + unstable) / 2;
    if (growth(middle) > 1) unstable = middle;
    else stable = middle;
  }
  const what = terms.map(({ tag }) => tag).join(" and ");
  services.logger.warn(
    `The step ${dt} is beyond the limit of the explicit ${what} at the start, which is about ${stable.toPrecision(2)}. ` +
      "Use a shorter step, or remove time.step.",
  );
}
