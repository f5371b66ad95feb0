import { dependenciesOf, diffusionFormulas, featuresOf, JacobianSum, SolveError } from "@morphogen/core";
import type { Feature, Problem, StudyContext, System } from "@morphogen/core";
import { evaluate, num, ONE, sym, ZERO } from "@morphogen/expr";
import { wellMixedDomain } from "@morphogen/mesh";
import type { Vector } from "@morphogen/wasm";
import { solveSteady } from "../steady/solve.js";
import { denseRows } from "./dense.js";
import { Dispersion } from "./dispersion.js";

const KEEP_WAVES_APART: readonly Feature[] = ["diffusion", "nonlinear-diffusion", "periodic", "exchanges"];

/** Whether a uniform state can be steady and each wave then grows on its own, at a rate that depends on |k| alone. */
export function hasDispersionRelation({ model, domain }: Problem): boolean {
  const local = [
    ...model.species.map(({ reaction }) => reaction),
    ...model.exchanges.map(({ rate }) => rate),
  ];
  const features = [...featuresOf(model, domain).keys()];
  return (
    domain.dimension === 0 ||
    (features.every((feature) => KEEP_WAVES_APART.includes(feature)) && !dependenciesOf(model, local).place)
  );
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
      model: { ...problem.model, species },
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
    const diffusivities = system.blocks.map(({ name }) => {
      const [formula = ZERO] = model.species.filter((own) => own.name === name).flatMap(diffusionFormulas);
      return evaluate(formula, { ...parameters, ...values, t }, bindings.functions);
    });
    if (!rows.flat().every(Number.isFinite) || !diffusivities.every((value) => value >= 0)) {
      throw new SolveError(
        "At the uniform state a rate has no derivative or a diffusivity is negative, so it cannot be linearised.",
      );
    }
    return { values, dispersion: new Dispersion(rows, diffusivities) };
  }
}
