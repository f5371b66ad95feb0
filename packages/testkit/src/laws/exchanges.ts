import type { Discretisation, ModelFile } from "@morphogen/core";
import type fc from "fast-check";
import { exchangeNetworks, type ExchangeOptions } from "../arbitraries/exchanges.js";
import { demand, seriesOf, type LawOptions } from "../bench.js";
import { SchemeBench } from "./scheme.js";

const ROUNDING = 1e-10;
/** These have no boundary for a species to live on. */
const CLOSED = ["sphere", "torus", "surface"];

function networks(
  bench: SchemeBench,
  options: ExchangeOptions,
  more: (model: ModelFile) => ModelFile,
): fc.Arbitrary<ModelFile> {
  const time = { end: 0.3, step: 0.05, integrator: "implicit-euler" };
  const uniform = bench.treats("uniform-species");
  return bench
    .domains({ walls: true })
    .chain((found) => {
      const regions = bench.treats("species-regions") && !CLOSED.includes(found.domain.type);
      return exchangeNetworks(found, { ...options, regions, uniform });
    })
    .map((model) => ({
      ...model,
      discretisation: bench.slot,
      time,
      output: { every: time.step },
      ...more(model),
    }));
}

/** Any network of exchanges keeps the total mass. With `adaptive`, it does so while the mesh changes. */
export function assertExchangesConserveMass(
  scheme: Discretisation,
  options: LawOptions & { readonly adaptive?: boolean } = {},
): Promise<void> {
  const bench = new SchemeBench(scheme, options);
  const cases = networks(bench, {}, ({ species = {} }) => ({
    report: {
      mass: Object.keys(species)
        .map((name) => `integral(${name})`)
        .join(" + "),
    },
    ...(options.adaptive && { adapt: { relative: 0.01, times: 3, marking: "maximum", maxTrials: 2 } }),
  }));
  return bench.assert("exchange-mass", cases, async (model) => {
    const [start, ...later] = seriesOf(await bench.solve(model), "mass");
    for (const mass of later)
      demand(Math.abs(mass - start) <= ROUNDING * start, () => `the mass goes from ${start} to ${mass}.`);
  });
}

/**
 * Under detailed balance, no implicit Euler step raises the entropy. If the scheme reports a dissipation, each step
 * lowers it by at least its length times that.
 */
export function assertExchangesDissipateEntropy(
  scheme: Discretisation,
  options: LawOptions = {},
): Promise<void> {
  const bench = new SchemeBench(scheme, options);
  const cases = networks(bench, { balanced: true }, ({ species = {} }) => {
    const squares = Object.keys(species).map((name) => `integral(${name}^2)/level_${name}`);
    return { report: { E: squares.join(" + "), D: 0 } };
  });
  return bench.assert("exchange-entropy", cases, async (model) => {
    const isReported = await bench.explore(model, async (context) => {
      const { capabilities } = await context.discretise();
      return capabilities.quantities?.dissipation !== undefined;
    });
    const outcome = await bench.solve(
      isReported ? { ...model, report: { E: "entropy", D: "dissipation" } } : model,
    );
    const [t, entropy, dissipation] = ["t", "E", "D"].map((name) => seriesOf(outcome, name));
    const slack = ROUNDING * (1 + entropy[0]);
    for (let step = 1; step < t.length; step++) {
      const least = (t[step] - t[step - 1]) * dissipation[step];
      demand(
        least >= -slack && entropy[step - 1] - entropy[step] >= least - slack,
        () =>
          `in step ${step} the entropy goes from ${entropy[step - 1]} to ${entropy[step]}, at a dissipation of ${dissipation[step]}.`,
      );
    }
  });
}
