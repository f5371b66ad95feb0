import { dependenciesOf, diffusionFormulas, featuresOf, JacobianSum, SolveError } from "@morphogen/core";
import type { Feature, Problem, StudyContext, System } from "@morphogen/core";
import { add, evaluate, num, ONE, sym, ZERO, type Expr } from "@morphogen/expr";
import { eigenvalues } from "@morphogen/linalg";
import { wellMixedDomain } from "@morphogen/mesh";
import type { Vector } from "@morphogen/wasm";
import { lawEntry } from "../law-entry.js";
import { solveSteady } from "../steady/solve.js";
import { denseRows } from "./dense.js";
import { Dispersion } from "./dispersion.js";

const ROUNDING = 1e-12;
const KEEP_WAVES_APART: readonly Feature[] = [
  "diffusion",
  "nonlinear-diffusion",
  "periodic",
  "exchanges",
  "transport",
];

/** Whether a uniform state can be steady and each wave then grows on its own, at a rate that depends on |k| alone. */
export function hasDispersionRelation({ model, domain }: Problem): boolean {
  const local = [
    ...model.species.map(({ reaction }) => reaction),
    ...model.exchanges.map(({ rate }) => rate),
    ...(model.transport?.formulas ?? []),
  ];
  const features = [...featuresOf(model, domain).keys()];
  return (
    domain.dimension === 0 ||
    (features.every((feature) => KEEP_WAVES_APART.includes(feature)) && !dependenciesOf(model, local).place)
  );
}

/** How strongly the gradient of one species moves another, or itself. */
function diffusionEntry({ model, bindings }: Problem, moved: string, driver: string): Expr {
  const own = model.species
    .filter(({ name }) => name === moved && name === driver)
    .flatMap(diffusionFormulas);
  return add(own.at(0) ?? ZERO, lawEntry(bindings, moved, driver));
}

function diffusesBackwards(diffusion: readonly (readonly number[])[]): boolean {
  const rates = eigenvalues(diffusion).map(({ real }) => real);
  return Math.min(...rates) < -ROUNDING * Math.max(...rates);
}

export interface UniformState {
  readonly values: Readonly<Record<string, number>>;
  readonly dispersion: Dispersion;
}

/** The model without space, whose steady states are the uniform ones. */
export class UniformModel {
  private readonly state: Vector;
  private readonly jacobian: JacobianSum;

  private constructor(
    private readonly context: StudyContext,
    private readonly system: System,
    private readonly t: number,
  ) {
    this.state = system.arena.vector(system.size);
    this.jacobian = new JacobianSum(system.arena, system.terms);
  }

  /** Its initial state is the mean of the model's. */
  static async of(context: StudyContext, full: System, t: number): Promise<UniformModel> {
    const { problem } = context;
    const initial = context.initialState(full);
    const species = problem.model.species.map((own) => {
      const [total, measure] = [sym(own.name), ONE].map((formula) =>
        full.fields.observe({ kind: "integral", formula, region: own.region })(t, initial),
      );
      return { ...own, diffusion: undefined, initial: num(total / measure) };
    });
    const discretisation = context.choose("discretisations", "well-mixed", []);
    const system = await context.discretise({
      ...problem,
      model: { ...problem.model, species, transport: undefined },
      bindings: { ...problem.bindings, transport: undefined },
      domain: wellMixedDomain(),
      discretisation,
    });
    return new UniformModel(context, system, t);
  }

  /** The steady state that is found from `near`, or from the initial state, with some parameters changed. */
  async solve(changes: Readonly<Record<string, number>> = {}, near?: UniformState): Promise<UniformState> {
    const { context, system, state, t } = this;
    const { model, bindings } = context.problem;
    const parameters = { ...model.parameters, ...changes };
    system.setParameters(parameters);
    if (near) state.values.set(system.blocks.map(({ name }) => near.values[name]));
    else system.initial(t, state);
    await solveSteady(context, system, t, state);

    const values = Object.fromEntries(system.blocks.map(({ name, start }) => [name, state.values[start]]));
    const rows = denseRows(
      this.jacobian.assemble(
        t,
        state,
        system.terms.map(() => 1),
      ),
    );
    const diffusion = system.blocks.map(({ name: moved }) =>
      system.blocks.map(({ name: driver }) =>
        evaluate(
          diffusionEntry(context.problem, moved, driver),
          { ...parameters, ...values, t },
          bindings.functions,
        ),
      ),
    );
    if (![...rows, ...diffusion].flat().every(Number.isFinite) || diffusesBackwards(diffusion)) {
      throw new SolveError(
        "At the uniform state a rate has no derivative or a diffusivity is negative, so it cannot be linearised.",
      );
    }
    return { values, dispersion: new Dispersion(rows, diffusion) };
  }
}
