import type { CostFunctional, Iterate, ModelFile, Objective, Optimiser } from "@morphogen/core";
import fc from "fast-check";
import { decimals } from "../arbitraries/formulas.js";
import { Bench, demand, type LawOptions } from "../bench.js";

export interface CostLawOptions extends LawOptions {
  /**
   * The model that the cost observes. All its `parameters` are unknowns.
   * @defaultValue A species `u` that diffuses and reacts on (0, 1), from t = 0 to 2
   */
  readonly model?: ModelFile;
}

const FIRST_STEP = 1e-2;
const HALVINGS = 6;
const LEAST_ORDER = 1.7;
/** A remainder below this share of the first-order change says that the cost is straight. */
const STRAIGHT = 1e-6;
const MOST_RUNS = 5;

const MODELS: fc.Arbitrary<ModelFile> = fc
  .record({ rate: decimals(0.5, 2), source: decimals(0.1, 1) }, { noNullPrototype: true })
  .map((parameters) => ({
    parameters,
    domain: { type: "box", x: [0, 1], cells: 8 },
    species: { u: { diffusion: 0.1, reaction: "source*x - rate*u^2", initial: "1 + x" } },
    time: { end: 2, step: 0.125, integrator: "sbdf2" },
  }));

/** What is wrong with the remainders J(p + h·d) − J(p) − h·∇J·d, if they do not fall as h². */
async function faultOfGradient(
  objective: Objective,
  { point, cost, gradient }: Iterate,
): Promise<string | undefined> {
  const { weights } = objective;
  const direction = point.map((value, at) => (1.5 + Math.sin(at + 1)) * (Math.abs(value) || 1));
  const slope = direction.reduce((sum, entry, at) => sum + weights[at] * gradient[at] * entry, 0);
  const remainders: number[] = [];
  for (let level = 0; level <= HALVINGS; level++) {
    const step = FIRST_STEP / 2 ** level;
    const moved = await objective.evaluate(
      point.map((value, at) => value + step * direction[at]),
      -Infinity,
    );
    if (!moved) return "the cost has no value beside the starting point.";
    const remainder = Math.abs(moved.cost - cost - step * slope);
    if (remainder <= STRAIGHT * Math.abs(step * slope) + 1e-13 * Math.abs(cost)) return undefined;
    remainders.push(remainder);
  }
  const order = Math.log2(remainders[HALVINGS - 2] / remainders[HALVINGS]) / 2;
  return order >= LEAST_ORDER ? undefined : `the Taylor remainder falls at order ${order.toFixed(2)}, not 2.`;
}

/**
 * The cost and the gradient that `fit` finds for it leave a Taylor remainder of order 2. That fails for a cost that
 * is rough, that remembers earlier runs, or that wrongly says `observesOnly`.
 */
function assertTaylorRemainderFalls(cost: CostFunctional, options: CostLawOptions = {}): Promise<void> {
  let faults: (string | undefined)[] = [];
  const probe: Optimiser = {
    name: "taylor-probe",
    description: "Tests the gradient, and stays where it is",
    async *descend(objective, start) {
      faults.push(await faultOfGradient(objective, start));
      yield* [];
    },
  };
  // An adjoint follows only what a term observes, so it is tried for a term that says that this is all.
  let hasAdjoint = cost.integrals !== undefined;
  const watched: CostFunctional = {
    ...cost,
    async create(context, own) {
      const term = await cost.create(context, own);
      hasAdjoint ||= term.observesOnly === true;
      return term;
    },
  };
  const plugins = [...(options.plugins ?? []), { name: "taylor law", optimisers: [probe] }];
  const bench = new Bench("costFunctionals", watched, { ...options, plugins });
  const studyOf = ({ parameters = {} }: ModelFile): { type: string } => ({
    type: "fit",
    ...{
      unknowns: Object.fromEntries(Object.keys(parameters).map((name) => [name, {}])),
      cost: [bench.slot],
    },
  });
  const models = options.model ? fc.constant(options.model) : MODELS;

  async function checkWith(model: ModelFile, gradient: string): Promise<void> {
    faults = [];
    const { summary } = await bench.run({
      ...model,
      study: { ...studyOf(model), gradient, optimiser: probe.name },
    });
    demand(faults.length > 0, () => summary.error ?? "the cost does not depend on the parameters.");
    demand(faults[0] === undefined, () => `with the gradient by ${gradient}, ${faults[0]}`);
  }
  return bench.assert(
    "taylor",
    models.map((model) => ({ ...model, study: studyOf(model) })),
    async (model) => {
      await checkWith(model, "differences");
      if (hasAdjoint) await checkWith(model, "adjoint");
    },
    options.model ? 1 : MOST_RUNS,
  );
}

/** Checks the laws of a cost functional. Returns their names. */
export async function checkCost(cost: CostFunctional, options: CostLawOptions = {}): Promise<string[]> {
  await assertTaylorRemainderFalls(cost, options);
  return ["taylor"];
}
