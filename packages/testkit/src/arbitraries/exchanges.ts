import type { ModelFile } from "@morphogen/core";
import fc from "fast-check";
import type { DomainCase } from "./domains.js";
import { decimals, states } from "./formulas.js";

export interface ExchangeOptions {
  /** Linear rates in detailed balance, in place of any nonlinear ones. A species `c` rests at `level_c`. @defaultValue false */
  readonly balanced?: boolean;
  /** Whether species may live on the boundary. @defaultValue true */
  readonly regions?: boolean;
  /** Whether species may be uniform. @defaultValue true */
  readonly uniform?: boolean;
}

const HOMES: readonly { region?: string; uniform?: boolean }[] = [
  {},
  { region: "boundary" },
  { uniform: true },
];
const KINETICS = ["A", "A^2", "A/(1 + A^2)", "A*exp(-B)"];

/** Two to four species, in the volume, on its boundary or uniform, all joined by exchanges. With `regions`, the domain needs a boundary. */
export function exchangeNetworks(
  { dimension, domain }: DomainCase,
  { balanced = false, regions = true, uniform = true }: ExchangeOptions = {},
): fc.Arbitrary<ModelFile> {
  const species = fc.record({
    home: fc.constantFrom(...HOMES.filter((home) => (regions || !home.region) && (uniform || !home.uniform))),
    diffusion: decimals(0.1, 1),
    initial: states(dimension, { sign: "positive" }),
    level: decimals(0.5, 2),
  });
  const link = fc.record({ partner: fc.nat(), speed: decimals(0.2, 2), law: fc.constantFrom(...KINETICS) });
  const members = fc.array(fc.tuple(species, fc.array(link, { minLength: 1, maxLength: 2 })), {
    minLength: 2,
    maxLength: 4,
  });
  return members.map((all) => ({
    domain,
    parameters: Object.fromEntries(all.map(([{ level }], k) => [`level_c${k}`, level])),
    species: Object.fromEntries(
      all.map(([{ home, diffusion, initial }], k) => [
        `c${k}`,
        k > 0 && home.uniform ? { ...home, initial } : { ...(k > 0 && home), diffusion, initial },
      ]),
    ),
    // Each species is linked to earlier ones, so the network is connected and may have cycles.
    exchanges: all.flatMap(([, links], k) =>
      links.slice(0, k).map(({ partner, speed, law }) => {
        const [from, to] = [`c${k}`, `c${partner % k}`];
        const forward = balanced ? from : law.replaceAll("A", from).replaceAll("B", to);
        return { from, to, rate: `${speed}*(${forward}/level_${from} - ${to}/level_${to})` };
      }),
    ),
  }));
}
