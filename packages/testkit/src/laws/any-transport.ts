import type { ModelFile, Transport } from "@morphogen/core";
import fc from "fast-check";
import { waves } from "../arbitraries/formulas.js";
import { Bench, demand, seriesOf } from "../bench.js";
import { compareJacobians } from "./jacobian.js";
import { assertKeepsMixture, assertSlopesMatch, type MixtureLawOptions } from "./transport.js";

const ROUNDING = 1e-11;

/** Smooth positive fractions on an interval, which suit a law of any kind. */
function smoothCases(
  bench: Bench,
  { species = ["u", "v"], optionsFor }: MixtureLawOptions,
): fc.Arbitrary<ModelFile> {
  return fc
    .tuple(fc.tuple(...species.map(() => waves(1))), optionsFor?.(species) ?? fc.constant({}))
    .map(([shapes, own]) => {
      const parts = shapes.map((shape) => `(2 + ${shape})`);
      const initial = (at: number): string =>
        parts.length > 1 ? `${parts[at]}/(${parts.join(" + ")})` : parts[at];
      return {
        domain: { type: "box", x: [0, 1], cells: 9 },
        species: Object.fromEntries(species.map((name, at) => [name, { initial: initial(at) }])),
        transport: { ...bench.slot, ...own },
        discretisation: "fvm",
        time: { end: 0.003, step: 0.001, integrator: "implicit-euler" },
        output: { every: 0.003 },
        report: Object.fromEntries(species.map((name) => [`mass_${name}`, `integral(${name})`])),
      };
    });
}

/** Checks that a transport law keeps each mass and has true slopes, and a mixture's guarantees. Returns the laws' names. */
export async function checkTransport(
  transport: Transport,
  options: MixtureLawOptions = {},
): Promise<string[]> {
  const bench = new Bench("transports", transport, options);
  const cases = smoothCases(bench, options);
  const [sample] = fc.sample(cases, { numRuns: 1, seed: 1 });
  const law = await bench.explore(sample, ({ problem }) => Promise.resolve(problem.bindings.transport));
  if (law?.kind === "flux" && law.mixture) {
    await assertKeepsMixture(transport, options);
    await assertSlopesMatch(transport, options);
    return ["mixture", "jacobian"];
  }
  await bench.assert("mass", cases, async (model) => {
    const outcome = await bench.solve(model);
    for (const name of Object.keys(model.species ?? {})) {
      const [start, end] = seriesOf(outcome, `mass_${name}`);
      demand(Math.abs(end - start) <= ROUNDING, () => `the mass of ${name} goes from ${start} to ${end}.`);
    }
  });
  if (law?.kind === "interface") return ["mass"];
  await bench.assert("jacobian", cases, (model) => bench.explore(model, compareJacobians));
  return ["mass", "jacobian"];
}
