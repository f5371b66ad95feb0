import type { ModelFile, Outcome, Transport } from "@morphogen/core";
import fc from "fast-check";
import { meshes } from "../arbitraries/domains.js";
import { decimals } from "../arbitraries/formulas.js";
import { fractions, pairCoefficients } from "../arbitraries/mixtures.js";
import { Bench, demand, seriesOf, type LawOptions } from "../bench.js";
import { compareJacobians } from "./jacobian.js";

type Setting = "line" | "interface" | "mesh";

export interface MixtureLawOptions extends LawOptions {
  /** The law's options for these species, where they depend on them. `pairCoefficients` helps. */
  readonly optionsFor?: (species: readonly string[]) => fc.Arbitrary<Readonly<Record<string, unknown>>>;
  /** The species that `options` names, if it names any. @defaultValue two to five for a mixture, else `u` and `v` */
  readonly species?: readonly string[];
  /** On an interval, as one of two phases, and on triangles. @defaultValue all three */
  readonly settings?: readonly Setting[];
}

const NAMES = ["a", "b", "c", "d", "f"];
const STEPS = 6;
const ALLOWED = { mass: 1e-12, sum: 1e-11, entropy: 1e-13 };
/** In a phase this thin, rounding in the sum grows as the inverse of its width. */
const VANISHING = { width: 1e-3, sum: 1e-8 };

type Slot = { readonly type: string };
type Stage = fc.Arbitrary<{ dimension: number; domain: Slot; transport: Slot; step: number }>;

/** The law as one phase, beside a built-in one with potentials up to ±2. Most steps are within the step bound. */
function besideAnother(transport: Slot, species: readonly string[]): Stage {
  const potentials = fc.record(Object.fromEntries(species.map((name) => [name, decimals(-2, 2)])));
  const type = fc.constantFrom("stefan-maxwell", "size-exclusion");
  return fc
    .record({
      other: fc.record(
        { type, diffusivities: pairCoefficients(species), potentials },
        { noNullPrototype: true },
      ),
      onLeft: fc.boolean(),
      position: decimals(0.02, 0.98),
      cells: fc.integer({ min: 2, max: 20 }),
      share: fc.constantFrom(0.2, 0.01, 0.2, 1),
    })
    .map(({ other, onLeft, position, cells, share }) => ({
      dimension: 1,
      domain: { type: "box", x: [0, 1], cells },
      transport: {
        type: "two-phase",
        position,
        left: onLeft ? transport : other,
        right: onLeft ? other : transport,
      },
      step: Number((share / cells).toPrecision(2)),
    }));
}

function stageFor(setting: Setting, transport: Slot, species: readonly string[]): Stage {
  if (setting === "interface") return besideAnother(transport, species);
  const domains =
    setting === "line"
      ? meshes({ domains: ["box"], dimensions: [1], periodic: true })
      : meshes({ domains: ["mesh"], dimensions: [2] });
  return fc
    .tuple(domains, fc.constantFrom(0.01, 1e-5, 1e-3, 0.1, 1, 10))
    .map(([domain, step]) => ({ ...domain, transport, step }));
}

function mixtures(
  bench: Bench,
  setting: Setting,
  { optionsFor, species: given }: MixtureLawOptions,
): fc.Arbitrary<ModelFile> {
  return fc.integer({ min: 2, max: NAMES.length }).chain((count) => {
    const species = given ?? NAMES.slice(0, count);
    const ofEach = species.flatMap((name): [string, string][] => [
      [`mass_${name}`, `integral(${name})`],
      [`lowest_${name}`, `minimum(${name})`],
    ]);
    const report = {
      ...Object.fromEntries(ofEach),
      excess: `maximum(abs(${species.join(" + ")} - 1))`,
      energy: "entropy",
      thinnest: setting === "interface" ? "min(interface, 1 - interface)" : 1,
    };
    return (optionsFor?.(species) ?? fc.constant({}))
      .chain((options) => stageFor(setting, { ...bench.slot, ...options }, species))
      .chain(({ dimension, domain, transport, step }) =>
        fractions(species, dimension).map((data) => ({
          domain,
          ...data,
          transport,
          discretisation: "fvm",
          time: { end: `${STEPS}*${step}`, step, integrator: "implicit-euler" },
          output: { every: step },
          report,
        })),
      );
  });
}

function checkSteps(outcome: Outcome, species: readonly string[]): void {
  const [excess, energy, thinnest] = ["excess", "energy", "thinnest"].map((name) => seriesOf(outcome, name));
  for (let step = 1; step < energy.length; step++) {
    for (const name of species) {
      const [mass, lowest] = [`mass_${name}`, `lowest_${name}`].map((report) => seriesOf(outcome, report));
      demand(
        Math.abs(mass[step] - mass[0]) <= ALLOWED.mass,
        () => `the mass of ${name} goes from ${mass[0]} to ${mass[step]} by step ${step}.`,
      );
      demand(
        mass[0] === 0 ? lowest[step] === 0 : lowest[step] > 0,
        () => `${name} falls to ${lowest[step]} in step ${step}.`,
      );
    }
    const isVanishing = thinnest[step] > 0 && thinnest[step] < VANISHING.width;
    demand(
      excess[step] <= (isVanishing ? VANISHING.sum : ALLOWED.sum),
      () => `the sum is ${excess[step]} off 1 in step ${step}.`,
    );
    demand(
      energy[step] <= energy[step - 1] + ALLOWED.entropy,
      () => `the entropy rises from ${energy[step - 1]} to ${energy[step]} in step ${step}.`,
    );
  }
}

/**
 * At every implicit Euler step of any length, from rough data with zeros, two to five fractions keep their masses,
 * are positive and add up to one, and their entropy does not rise.
 */
export async function assertKeepsMixture(
  transport: Transport,
  options: MixtureLawOptions = {},
): Promise<void> {
  const bench = new Bench("transports", transport, options);
  for (const setting of options.settings ?? (["line", "interface", "mesh"] as const)) {
    await bench.assert(`mixture (${setting})`, mixtures(bench, setting, options), async (model) =>
      checkSteps(await bench.solve(model), Object.keys(model.species ?? {})),
    );
  }
}

/** The slopes that a mixture's law gives match differences of its flux. */
export function assertSlopesMatch(transport: Transport, options: MixtureLawOptions = {}): Promise<void> {
  const bench = new Bench("transports", transport, options);
  // A log mean has no derivative at zero, so the data are lifted off it.
  const lifted = mixtures(bench, "line", options).map((model) => {
    const parts = Object.entries(model.define ?? {}).map(
      ([name, text]) => [name, `${text}${name === "whole" ? "" : " + 0.1"}`] as const,
    );
    return { ...model, define: Object.fromEntries(parts) };
  });
  return bench.assert("jacobian", lifted, (model) => bench.explore(model, compareJacobians));
}
