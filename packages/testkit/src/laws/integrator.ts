import { execute, type ModelFile, type Outcome, type TimeIntegrator } from "@morphogen/core";
import { defaultPlugins } from "@morphogen/preset";
import fc from "fast-check";
import { decimals } from "../arbitraries/formulas.js";
import { Bench, demand, seriesOf, type LawOptions } from "../bench.js";
import { memoryFolder } from "../memory-folder.js";

const ALLOWANCE = 0.25;
const MOST_RUNS = 4;

/**
 * Predators and prey on a short grid: not stiff, with an eigenbasis, axes and a split, so that every kind of
 * integrator can take it.
 */
function models(bench: Bench, time: Partial<NonNullable<ModelFile["time"]>>): fc.Arbitrary<ModelFile> {
  return fc.tuple(decimals(0.02, 0.05), decimals(0.1, 0.3)).map(([diffusion, ripple]) => ({
    domain: { type: "box", x: [0, 1], cells: 4 },
    kinetics: "holling",
    species: {
      u: { diffusion, initial: `0.5 + ${ripple}*cos(pi*x)`, reaction: "cos(2*t)/4" },
      v: { diffusion: 0.02, initial: `0.4 + ${ripple}*x` },
    },
    discretisation: "grid",
    time: { end: 1, ...time, integrator: bench.slot },
    output: { every: 0.25, formats: [] },
  }));
}

function finalValues({ final }: Outcome): number[] {
  return final?.pieces.flatMap(({ fields }) => fields.flatMap(({ values }) => [...values])) ?? [];
}

function distance(a: Outcome, b: Outcome): number {
  const other = finalValues(b);
  return Math.max(...finalValues(a).map((value, index) => Math.abs(value - other[index])));
}

/** The error against a far finer solution falls at the order that the stepper states. */
export async function assertHasOrder(integrator: TimeIntegrator, options: LawOptions = {}): Promise<void> {
  let order = NaN;
  const watched: TimeIntegrator = {
    name: integrator.name,
    description: integrator.description,
    options: integrator.options,
    prepare: (model) => integrator.prepare?.(model) ?? model,
    create(context, given) {
      const stepper = integrator.create(context, given);
      order = stepper.order;
      return stepper;
    },
  };
  const bench = new Bench("integrators", watched, options);
  const check = async (model: ModelFile): Promise<void> => {
    const exact = await execute(
      { description: model },
      { plugins: defaultPlugins, set: { "time.step": 1 / 256, "time.integrator": "dopri5" } },
    );
    await bench.solve(model);
    const steps = order > 3 ? 16 : 64;
    const [coarse, fine] = [
      await bench.solve(model, { set: { "time.step": 1 / steps } }),
      await bench.solve(model, { set: { "time.step": 0.5 / steps } }),
    ];
    const observed = Math.log2(distance(coarse, exact) / distance(fine, exact));
    demand(
      observed >= order - ALLOWANCE,
      () => `from ${steps} to ${2 * steps} steps the observed order is ${observed.toFixed(2)}, not ${order}.`,
    );
  };
  await bench.assert("order", models(bench, { step: 1 / 8 }), check, MOST_RUNS);
}

/** A total that the system conserves is kept to rounding, with fixed steps and under a tolerance. */
export async function assertKeepsLinearInvariants(
  integrator: TimeIntegrator,
  options: LawOptions = {},
): Promise<void> {
  const bench = new Bench("integrators", integrator, options);
  // The kinetics is idle, and is there only because some integrators need one that states a split.
  const cases = fc.oneof(models(bench, { step: 0.05 }), models(bench, { tolerance: 1e-3 })).map((model) => ({
    ...model,
    kinetics: { type: "schnakenberg", a: 0, b: 0, gamma: 0 },
    species: {
      u: { ...model.species?.u, reaction: "v - u^2*v" },
      v: { ...model.species?.v, reaction: "u^2*v - v" },
    },
    report: { total: "integral(u + v)" },
  }));
  const check = async (model: ModelFile): Promise<void> => {
    const [start, ...later] = seriesOf(await bench.solve(model), "total");
    for (const total of later)
      demand(Math.abs(total - start) <= 1e-11, () => `the total goes from ${start} to ${total}.`);
  };
  await bench.assert("linear-invariants", cases, check, MOST_RUNS);
}

/** A run that is stopped and resumed gives the same bits as one that is not. */
export async function assertRestartChangesNothing(
  integrator: TimeIntegrator,
  options: LawOptions = {},
): Promise<void> {
  const bench = new Bench("integrators", integrator, options);
  const check = async (model: ModelFile): Promise<void> => {
    const [folder, stop] = [memoryFolder(), new AbortController()];
    const progress = {
      update: (fraction: number): void => void (fraction >= 0.5 && stop.abort()),
      finish(): void {},
    };
    const stopped = await bench.run(model, { folder, signal: stop.signal, services: { progress } });
    demand(
      stopped.summary.error?.startsWith("Interrupted") === true,
      () => stopped.summary.error ?? "the run could not be stopped.",
    );
    const gap = distance(await bench.solve(model, { folder, resume: true }), await bench.solve(model));
    demand(gap === 0, () => `after a restart at t = ${stopped.final?.t} the result differs by ${gap}.`);
  };
  for (const time of [{ step: 0.03 }, { tolerance: 1e-3 }])
    await bench.assert("restart", models(bench, time), check, MOST_RUNS / 2);
}

/** Checks the three laws that every integrator must meet. Returns their names. */
export async function checkIntegrator(
  integrator: TimeIntegrator,
  options: LawOptions = {},
): Promise<string[]> {
  await assertHasOrder(integrator, options);
  await assertKeepsLinearInvariants(integrator, options);
  await assertRestartChangesNothing(integrator, options);
  return ["order", "linear-invariants", "restart"];
}
