import { apply, mul, type Expr } from "@morphogen/expr";
import type { Vector } from "@morphogen/wasm";
import type { Logger, Problem, System } from "../contracts/index.js";
import { InputError, SolveError, type KeyPath } from "../errors.js";
import { dependenciesOf } from "../features.js";
import { brief } from "../names.js";
import { ofDiffusivity, ofLaw, type Ellipticity } from "./ellipticity.js";

const ROUNDING = 1e-12;
/** A scheme may undershoot at a front, where a diffusivity such as u then dips just below zero. */
const TOLERATED_UNDERSHOOT = 0.05;
const REPORTED_UNDERSHOOT = 1e-6;

type Equations = Pick<Problem, "model" | "bindings">;

/** What to change if it is negative at the start, if it turns so later, and if it only dips. */
type Advice = Readonly<Record<"start" | "later" | "dip", string>>;

const FOR_DIFFUSIVITY: Advice = {
  start: "It must be 0 or more everywhere, and a matrix must be positive semi-definite.",
  later: "Keep it at 0 or more, as with max(…, 0).",
  dip: "Refine the mesh, or write it as max(…, 0).",
};

const BACKWARDS = "The species would diffuse backwards, which has no solution.";
const FOR_LAW: Advice = {
  start: `${BACKWARDS} Check the signs in J = −A∇u, or weaken the entries off the diagonal.`,
  later: `${BACKWARDS} Bound the entries off the diagonal, or refine the mesh if a species undershoots.`,
  dip: "Refine the mesh, or keep the species in its entries from undershooting, as with max(…, 0).",
};

/** What must not be negative, and how messages speak of it. */
interface Subject extends Ellipticity {
  readonly name: string;
  readonly region: string;
  readonly path: KeyPath;
  readonly advice: Advice;
}

function subjectsOf({ model: { species }, bindings: { transport: law } }: Equations): Subject[] {
  const subjects = species.flatMap(({ name, region, diffusion }): Subject[] => {
    if (!diffusion) return [];
    const path = ["species", name, "diffusion"];
    return [
      {
        ...ofDiffusivity(diffusion),
        name: `The diffusivity of ${name}`,
        region,
        path,
        advice: FOR_DIFFUSIVITY,
      },
    ];
  });
  const moved = species.find(({ name }) => law?.species.includes(name));
  const coupled = moved && law?.kind === "matrix" && ofLaw(law, species);
  if (!coupled) return subjects;
  const name = "An eigenvalue of the transport law's matrix";
  return [...subjects, { ...coupled, name, region: moved.region, path: ["transport"], advice: FOR_LAW }];
}

interface Watch extends Subject {
  readonly changes: boolean;
  readonly limit: number;
  /** How negative it is, as a fraction of its size. */
  readonly negativity: (t: number, u: Vector) => number;
}

function watch({ model }: Equations, system: System, subject: Subject): Watch {
  const { solution, time } = dependenciesOf(model, [subject.least]);
  // Gradients have no nodal values, so whatever depends on the solution is integrated.
  const observe = (formula: Expr): Watch["negativity"] =>
    system.fields.observe({ kind: solution ? "integral" : "maximum", formula, region: subject.region });
  const negative = observe(apply("max", mul(-1, subject.least), 0));
  const size = observe(subject.size);
  return {
    ...subject,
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
    equations: Equations,
    system: System,
    private readonly logger: Logger,
  ) {
    this.watches = subjectsOf(equations).map((subject) => watch(equations, system, subject));
    this.changing = this.watches.filter(({ changes }) => changes);
  }

  checkStart(t: number, u: Vector): void {
    const fault = this.watches.find(({ negativity, limit }) => negativity(t, u) > limit);
    if (fault)
      throw new InputError(`${fault.name} is negative. ${fault.advice.start}`, {
        path: fault.path,
        offset: 0,
      });
  }

  check(t: number, u: Vector): void {
    for (const { name, negativity, limit, advice } of this.changing) {
      const fraction = negativity(t, u);
      if (fraction > limit)
        throw new SolveError(`${name} turned negative at t = ${brief(t)}. ${advice.later}`);
      if (fraction > REPORTED_UNDERSHOOT)
        this.logger.warn(`${name} dips below zero in places. ${advice.dip}`);
    }
  }
}
