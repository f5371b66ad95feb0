import {
  evaluateTerms,
  type Kinetics,
  type KineticsDefinition,
  type ModelFile,
  type StudyContext,
} from "@morphogen/core";
import { evaluate } from "@morphogen/expr";
import { combine, maxNorm } from "@morphogen/linalg";
import fc from "fast-check";
import { decimals } from "../arbitraries/formulas.js";
import { Bench, demand, type LawOptions } from "../bench.js";
import { compareJacobians } from "./jacobian.js";

export interface KineticsLawOptions extends LawOptions {
  /** The range in which each species is drawn. @defaultValue [0.05, 3] */
  readonly range?: readonly [number, number];
}

/** A state is moved by this share of its size, to take the rate of change of a report. */
const STEP = 1e-5;
const TOLERANCE = 1e-8;

/** A kinetics on the bench, in a well-mixed model. */
class KineticsBench extends Bench {
  private constructor(
    kinetics: Kinetics,
    override readonly settings: KineticsLawOptions,
    readonly found: { definition?: KineticsDefinition; species: readonly string[] },
  ) {
    super("kinetics", kinetics, settings);
  }

  static async of(kinetics: Kinetics, settings: KineticsLawOptions): Promise<KineticsBench> {
    const found: KineticsBench["found"] = {
      definition: "create" in kinetics ? undefined : kinetics,
      species: [],
    };
    const { name, description, options } = kinetics;
    // What a factory claims shows only in what it creates.
    const watched: Kinetics =
      "create" in kinetics
        ? {
            name,
            description,
            options,
            create: async (given, context) => (found.definition = await kinetics.create(given, context)),
          }
        : kinetics;
    const bench = new KineticsBench(watched, settings, found);
    found.species = await bench.explore({ kinetics: bench.slot }, ({ problem }) =>
      Promise.resolve(problem.model.species.map((species) => species.name)),
    );
    return bench;
  }

  /** @param withZeros Some species are exactly 0. */
  models(withZeros = false): fc.Arbitrary<ModelFile> {
    const value = decimals(...(this.settings.range ?? [0.05, 3]));
    const keys = fc.record({ initial: withZeros ? fc.oneof(fc.constant(0), value) : value });
    const species = fc.record(Object.fromEntries(this.found.species.map((name) => [name, keys])));
    return species.map((drawn) => ({ kinetics: this.slot, species: drawn, time: { end: 0.01 } }));
  }
}

/** How each report changes as the state moves a little along its rates, as a share of the report's size. */
async function reportTrends(context: StudyContext): Promise<[string, number][]> {
  const system = await context.discretise();
  const u = context.initialState(system);
  const [rates, moved] = [0, 1].map(() => system.arena.vector(system.size));
  evaluateTerms(system, 0, u, rates);
  const dt = (STEP * Math.min(...u.values.map(Math.abs))) / (maxNorm(rates) || 1);
  const [ahead, behind] = [dt, -dt].map((shift) => {
    combine(1, u, shift, rates, moved);
    return context.evaluateReports(system, 0, moved);
  });
  return Object.keys(ahead).map((name) => [
    name,
    (ahead[name] - behind[name]) / (STEP * (Math.abs(ahead[name]) + maxNorm(u))),
  ]);
}

/** The rates keep every total under `conserved`. */
export async function assertConservesTotals(
  kinetics: Kinetics,
  options: KineticsLawOptions = {},
): Promise<void> {
  const bench = await KineticsBench.of(kinetics, options);
  await bench.assert("conserved", bench.models(), async (model) => {
    for (const [name, trend] of await bench.explore(model, reportTrends)) {
      demand(name === "entropy" || Math.abs(trend) <= TOLERANCE, () => `the rates change the total ${name}.`);
    }
  });
}

/** The rates never raise the stated `entropy`. */
export async function assertDissipatesEntropy(
  kinetics: Kinetics,
  options: KineticsLawOptions = {},
): Promise<void> {
  const bench = await KineticsBench.of(kinetics, options);
  await bench.assert("entropy", bench.models(), async (model) => {
    const trend = new Map(await bench.explore(model, reportTrends)).get("entropy");
    demand(trend !== undefined && trend <= TOLERANCE, () =>
      trend === undefined ? "it states no entropy." : "the rates raise the entropy.",
    );
  });
}

/** Each species' rate and, if a split is stated, the rate that the split gives, at the initial state. */
function ratesAtStart({
  problem: { model, bindings },
}: StudyContext): Promise<{ name: string; value: number; rate: number; split: number }[]> {
  const state = Object.fromEntries(
    model.species.map(({ name, initial }) => [name, evaluate(initial, model.parameters)]),
  );
  const values = { ...model.parameters, ...state, t: 0 };
  return Promise.resolve(
    model.species.map(({ name, reaction, splitReaction = reaction }) => {
      const [rate, split] = [reaction, splitReaction].map((formula) =>
        evaluate(formula, values, bindings.functions),
      );
      return { name, value: state[name], rate, split };
    }),
  );
}

/** A species at 0 has no negative rate while the others are not negative. */
export async function assertQuasiPositive(
  kinetics: Kinetics,
  options: KineticsLawOptions = {},
): Promise<void> {
  const bench = await KineticsBench.of(kinetics, options);
  await bench.assert("positive", bench.models(true), async (model) => {
    for (const { name, value, rate } of await bench.explore(model, ratesAtStart)) {
      // A rate may have a pole where another species is 0; that is outside its range, and no loss.
      demand(value !== 0 || !(rate < 0), () => `at ${name} = 0 its rate is ${rate}.`);
    }
  });
}

/** The stated `split` gives the rates when both time levels are the same. */
export async function assertSplitMatches(
  kinetics: Kinetics,
  options: KineticsLawOptions = {},
): Promise<void> {
  const bench = await KineticsBench.of(kinetics, options);
  await bench.assert("split", bench.models(), async (model) => {
    const rates = await bench.explore(model, ratesAtStart);
    const size = Math.max(1, ...rates.map(({ rate }) => Math.abs(rate)));
    for (const { name, rate, split } of rates) {
      demand(
        Math.abs(split - rate) <= TOLERANCE * size,
        () => `the split gives ${name} the rate ${split}, not ${rate}.`,
      );
    }
  });
}

/** The Jacobian of the rates matches differences, which it cannot if they jump or are not finite. */
export async function assertRatesAreSmooth(
  kinetics: Kinetics,
  options: KineticsLawOptions = {},
): Promise<void> {
  const bench = await KineticsBench.of(kinetics, options);
  await bench.assert("jacobian", bench.models(), (model) => bench.explore(model, compareJacobians));
}

/** Checks the Jacobian and all that a kinetics states. Returns the names of the laws. */
export async function checkKinetics(kinetics: Kinetics, options: KineticsLawOptions = {}): Promise<string[]> {
  const { definition } = (await KineticsBench.of(kinetics, options)).found;
  const laws = [
    { name: "jacobian", claimed: true, check: assertRatesAreSmooth },
    {
      name: "conserved",
      claimed: Object.keys(definition?.conserved ?? {}).length > 0,
      check: assertConservesTotals,
    },
    { name: "positive", claimed: definition?.positive === true, check: assertQuasiPositive },
    { name: "entropy", claimed: definition?.entropy !== undefined, check: assertDissipatesEntropy },
    { name: "split", claimed: definition?.split !== undefined, check: assertSplitMatches },
  ].filter(({ claimed }) => claimed);
  for (const { check } of laws) await check(kinetics, options);
  return laws.map(({ name }) => name);
}
