import { add, apply, div, mul, pow, sub, type Expr } from "@morphogen/expr";
import type { Vector } from "@morphogen/wasm";
import type { Diffusivity, Logger, Model, Species, System } from "../contracts/index.js";
import { InputError, SolveError } from "../errors.js";
import { dependenciesOf, diffusionFormulas } from "../features.js";
import { brief } from "../names.js";

const ROUNDING = 1e-12;
/** A scheme may undershoot at a front, where a diffusivity such as u then dips just below zero. */
const TOLERATED_UNDERSHOOT = 0.05;
const REPORTED_UNDERSHOOT = 1e-6;

/** A formula with the sign of the least eigenvalue of the symmetric part, and the units of a diffusivity. */
function leastDiffusivity(diffusion: Diffusivity): Expr {
  if (diffusion.kind === "scalar") return diffusion.value;
  const { rows } = diffusion;
  const d = (i: number, j: number): Expr => (i === j ? rows[i][i] : mul(0.5, add(rows[i][j], rows[j][i])));
  const size = sizeOf(diffusion);
  const minors = rows.map((_, i) => d(i, i));
  const scaled = (minor: Expr, order: number): Expr => apply("if", size, div(minor, pow(size, order - 1)), 0);
  rows.forEach((_, i) => {
    for (let j = 0; j < i; j++) minors.push(scaled(sub(mul(d(i, i), d(j, j)), pow(d(i, j), 2)), 2));
  });
  if (rows.length === 3) {
    const cofactor = (j: number): Expr =>
      sub(mul(d(1, (j + 1) % 3), d(2, (j + 2) % 3)), mul(d(1, (j + 2) % 3), d(2, (j + 1) % 3)));
    minors.push(scaled(add(...[0, 1, 2].map((j) => mul(d(0, j), cofactor(j)))), 3));
  }
  return minors.reduce((least, minor) => apply("min", least, minor));
}

function sizeOf(diffusion: Diffusivity): Expr {
  const entries = diffusion.kind === "scalar" ? [diffusion.value] : diffusion.rows.flat();
  return add(...entries.map((entry) => apply("abs", entry)));
}

interface Watch {
  readonly species: string;
  readonly changes: boolean;
  readonly limit: number;
  /** How negative the diffusivity is, as a fraction of its size. */
  readonly negativity: (t: number, u: Vector) => number;
}

function watch(model: Model, system: System, species: Species, diffusion: Diffusivity): Watch {
  const { solution, time } = dependenciesOf(model, diffusionFormulas(species));
  // Gradients have no nodal values, so whatever depends on the solution is integrated.
  const observe = (formula: Expr): Watch["negativity"] =>
    system.fields.observe({ kind: solution ? "integral" : "maximum", formula, region: species.region });
  const negative = observe(apply("max", mul(-1, leastDiffusivity(diffusion)), 0));
  const size = observe(sizeOf(diffusion));
  return {
    species: species.name,
    changes: solution || time,
    limit: solution ? TOLERATED_UNDERSHOOT : ROUNDING,
    negativity(t, u) {
      const part = negative(t, u);
      return part > 0 ? part / size(t, u) : 0;
    },
  };
}

/** Diffusion backwards has no solution, so a negative diffusivity stops a run, whatever the scheme. */
export class DiffusivityGuard {
  private readonly watches: readonly Watch[];
  private readonly changing: readonly Watch[];

  constructor(
    model: Model,
    system: System,
    private readonly logger: Logger,
  ) {
    this.watches = model.species.flatMap((species) =>
      species.diffusion ? [watch(model, system, species, species.diffusion)] : [],
    );
    this.changing = this.watches.filter(({ changes }) => changes);
  }

  checkStart(t: number, u: Vector): void {
    const fault = this.watches.find(({ negativity, limit }) => negativity(t, u) > limit);
    if (!fault) return;
    throw new InputError(
      `The diffusivity of ${fault.species} is negative. It must be 0 or more everywhere, and a matrix must be positive semi-definite.`,
      { path: ["species", fault.species, "diffusion"], offset: 0 },
    );
  }

  check(t: number, u: Vector): void {
    for (const { species, negativity, limit } of this.changing) {
      const fraction = negativity(t, u);
      if (fraction > limit) {
        throw new SolveError(
          `The diffusivity of ${species} turned negative at t = ${brief(t)}. Keep it at 0 or more, as with max(…, 0).`,
        );
      }
      if (fraction > REPORTED_UNDERSHOOT) {
        this.logger.warn(
          `The diffusivity of ${species} dips below zero in places. Refine the mesh, or write it as max(…, 0).`,
        );
      }
    }
  }
}
