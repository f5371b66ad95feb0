import type { Discretisation, DiscretisationLaw, ModelFile } from "@morphogen/core";
import fc from "fast-check";
import { decimals, states, velocities, waves, type StateOptions } from "../arbitraries/formulas.js";
import { DEFAULT_RUNS, demand, seriesOf, type LawOptions } from "../bench.js";
import { assertExchangesConserveMass, assertExchangesDissipateEntropy } from "./exchanges.js";
import { compareJacobians } from "./jacobian.js";
import { assertConvergesAtOrder } from "./order.js";
import { SchemeBench, type DomainNeeds } from "./scheme.js";

type SpeciesKeys = NonNullable<NonNullable<ModelFile["species"]>[string]>;

const STEPS = 3;
const ROUNDING = 1e-10;

/** A few implicit Euler steps of any length, with output at each. */
function models(
  bench: SchemeBench,
  species: (dimension: number, closed?: boolean) => fc.Arbitrary<Record<string, SpeciesKeys>>,
  report: Record<string, string>,
  needs: DomainNeeds = {},
): fc.Arbitrary<ModelFile> {
  return bench.domains(needs).chain(({ dimension, domain, closed }) =>
    fc.tuple(species(dimension, closed), fc.constantFrom(0.01, 1e-4, 1)).map(([keys, step]) => ({
      domain,
      species: keys,
      discretisation: bench.slot,
      time: { end: `${STEPS}*${step}`, step, integrator: "implicit-euler" },
      output: { every: step },
      report,
    })),
  );
}

function pureDiffusion(
  bench: SchemeBench,
  sign: StateOptions["sign"],
  report: Record<string, string>,
): fc.Arbitrary<ModelFile> {
  const species = (dimension: number): fc.Arbitrary<Record<string, SpeciesKeys>> =>
    fc.record({
      u: fc.record({ diffusion: bench.diffusivities(dimension), initial: states(dimension, { sign }) }),
    });
  return models(bench, species, report, { weaklyAcute: sign !== "any" });
}

/** A species with all the transport that the scheme treats. */
function transported(
  bench: SchemeBench,
  dimension: number,
  name: string,
  initial: fc.Arbitrary<string>,
): fc.Arbitrary<SpeciesKeys> {
  const velocity = bench.treats("convection")
    ? fc.option(velocities(dimension), { nil: undefined, freq: 2 })
    : fc.constant(undefined);
  return fc.record({ diffusion: bench.diffusivities(dimension, name), velocity, initial });
}

/** With closed walls, or walls held at its value, a constant stays constant. */
export function assertKeepsConstants(scheme: Discretisation, options: LawOptions = {}): Promise<void> {
  const bench = new SchemeBench(scheme, options);
  const walls = fc.constantFrom<SpeciesKeys["boundary"]>(
    "closed",
    ...(bench.treats("boundary-value") ? [{ value: 0.7 }] : []),
  );
  const species = (dimension: number, closed?: boolean): fc.Arbitrary<Record<string, SpeciesKeys>> =>
    fc.record({
      u: fc.record({
        diffusion: bench.diffusivities(dimension, "u"),
        initial: fc.constant(0.7),
        boundary: closed ? fc.constant(undefined) : walls,
      }),
    });
  const cases = models(bench, species, { deviation: "maximum(abs(u - 0.7))" }, { walls: true }).map(
    (model) => ({ ...model, expect: { deviation: [0, ROUNDING] as const } }),
  );
  return bench.assert("constants", cases, async (model) => void (await bench.solve(model)));
}

/** With closed walls, two species that turn into each other keep their total, under any diffusion and flow. */
export function assertConservesMass(scheme: Discretisation, options: LawOptions = {}): Promise<void> {
  const bench = new SchemeBench(scheme, options);
  const species = (dimension: number): fc.Arbitrary<Record<string, SpeciesKeys>> => {
    const [u, v] = ["u", "v"].map((name) =>
      transported(bench, dimension, name, states(dimension, { sign: "positive" })),
    );
    return fc.tuple(u, v, decimals(0, 1)).map(([first, second, rate]) => ({
      u: { ...first, reaction: `${rate}*(v - u^3)` },
      v: { ...second, reaction: `${rate}*(u^3 - v)` },
    }));
  };
  return bench.assert(
    "mass",
    models(bench, species, { mass: "integral(u) + integral(v)" }),
    async (model) => {
      const [start, ...later] = seriesOf(await bench.solve(model), "mass");
      for (const mass of later)
        demand(Math.abs(mass - start) <= ROUNDING * start, () => `the mass goes from ${start} to ${mass}.`);
    },
  );
}

/** Under pure diffusion, no implicit Euler step raises ∫u², or ∫u ln u on a weakly acute mesh. */
export function assertEntropyDecays(
  scheme: Discretisation,
  options: LawOptions & { readonly entropy?: "quadratic" | "boltzmann" } = {},
): Promise<void> {
  const bench = new SchemeBench(scheme, options);
  const { entropy = "quadratic" } = options;
  const cases =
    entropy === "quadratic"
      ? pureDiffusion(bench, "any", { entropy: "integral(u^2)" })
      : pureDiffusion(bench, "positive", { entropy: "integral(u*ln(u) - u + 1)" });
  return bench.assert(`${entropy}-entropy`, cases, async (model) => {
    const values = seriesOf(await bench.solve(model), "entropy");
    values.slice(1).forEach((value, step) => {
      demand(
        value <= values[step] + ROUNDING * (1 + values[0]),
        () => `the entropy rises from ${values[step]} to ${value} in step ${step + 1}.`,
      );
    });
  });
}

/** Under pure diffusion with implicit Euler, on a weakly acute mesh, data with exact zeros stay non-negative. */
export function assertKeepsPositivity(scheme: Discretisation, options: LawOptions = {}): Promise<void> {
  const bench = new SchemeBench(scheme, options);
  return bench.assert(
    "positivity",
    pureDiffusion(bench, "non-negative", { lowest: "minimum(u)" }),
    async (model) => {
      const lowest = Math.min(...seriesOf(await bench.solve(model), "lowest"));
      demand(lowest >= -1e-13, () => `u falls to ${lowest}.`);
    },
  );
}

/** The Jacobian of every term matches differences, on a coupled nonlinear model. */
export function assertJacobianMatches(scheme: Discretisation, options: LawOptions = {}): Promise<void> {
  const bench = new SchemeBench(scheme, options);
  const species = (dimension: number, closed?: boolean): fc.Arbitrary<Record<string, SpeciesKeys>> => {
    const [u, v] = ["u", "v"].map((name) =>
      transported(
        bench,
        dimension,
        name,
        waves(dimension).map((wave) => `1.5 + ${wave}`),
      ),
    );
    return fc.tuple(u, v).map(([first, second]) => ({
      u: {
        ...first,
        reaction: "u^2*v - u",
        boundary: !closed && bench.treats("boundary-flux") ? { influx: "1 - u*v" } : "closed",
      },
      v: {
        ...second,
        reaction: "sin(u) - v",
        boundary: !closed && bench.treats("boundary-value") ? { value: "1 + x/4" } : "closed",
      },
    }));
  };
  return bench.assert("jacobian", models(bench, species, {}, { walls: true }), (model) =>
    bench.explore(model, compareJacobians),
  );
}

const LAWS: Readonly<
  Record<DiscretisationLaw, (scheme: Discretisation, options: LawOptions) => Promise<void>>
> = {
  constants: assertKeepsConstants,
  jacobian: assertJacobianMatches,
  order: assertConvergesAtOrder,
  mass: assertConservesMass,
  "quadratic-entropy": assertEntropyDecays,
  "boltzmann-entropy": (scheme, options) => assertEntropyDecays(scheme, { ...options, entropy: "boltzmann" }),
  positivity: assertKeepsPositivity,
};

/** A scheme that treats exchanges must extend these claims to them. */
const EXCHANGE_LAWS = [
  { name: "exchange-mass", follows: "mass", check: assertExchangesConserveMass },
  { name: "exchange-entropy", follows: "quadratic-entropy", check: assertExchangesDissipateEntropy },
] as const;

/** Checks every law that a discretisation claims, and those that all must meet. Returns their names. */
export async function checkDiscretisation(
  scheme: Discretisation,
  options: LawOptions = {},
): Promise<string[]> {
  const bench = new SchemeBench(scheme, options);
  const { laws } = bench.claims;
  for (const law of laws) await LAWS[law](scheme, options);
  const ofExchanges = EXCHANGE_LAWS.filter(
    ({ follows }) => bench.treats("exchanges") && laws.includes(follows),
  );
  // Each case is a network of several species, which costs as much as a few cases of another law.
  const runs = Math.ceil((options.runs ?? DEFAULT_RUNS) / 4);
  for (const { check } of ofExchanges) await check(scheme, { ...options, runs });
  return [...laws, ...ofExchanges.map(({ name }) => name)];
}
