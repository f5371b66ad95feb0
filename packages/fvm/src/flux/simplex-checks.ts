// Refuses a mixture whose data lie off the simplex, or whose other terms would take it off.
import { blockOf, brief, evaluateTerms, InputError } from "@morphogen/core";
import type { Block, DiscretisationContext, System, Term } from "@morphogen/core";
import { maxNorm } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { largestExcess } from "./mixture.js";

const SUM_TOLERANCE = 1e-9;
/** A formula such as 1 − a − b may miss zero by this much. */
const ROUNDING = 1e-14;
const TRIALS = 6;

/** Checks the values of each species under one of its keys. */
export function checkFractions(
  blocks: readonly Block[],
  values: readonly Float64Array[],
  key: "initial" | "boundary",
): void {
  blocks.forEach(({ name }, index) => {
    const lowest = values[index].reduce((least, value) => Math.min(least, value), 0);
    if (lowest >= -ROUNDING || Number.isNaN(lowest)) return;
    throw new InputError(
      `${name} is a fraction of a mixture, but its ${key} value is negative, down to ${brief(lowest)}.`,
      {
        path: ["species", name, key],
      },
    );
  });
  const sum = values[0]
    .map((_, cell) => values.reduce((total, own) => total + own[cell], 0))
    .find((total) => Math.abs(total - 1) > SUM_TOLERANCE);
  if (sum === undefined) return;
  const names = blocks.map(({ name }) => name);
  throw new InputError(
    `The ${key} fractions ${names.join(" + ")} must add up to 1 everywhere, but come to ${Number(sum.toPrecision(11))}. ` +
      "Write the last as 1 minus the others.",
    { path: ["species", names[names.length - 1], key] },
  );
}

/** The system with its initial fractions checked. Those that miss zero by rounding are zero. */
export function withCheckedStart(system: System, blocks: readonly Block[]): System {
  return {
    ...system,
    initial(t, out) {
      system.initial(t, out);
      const values = blocks.map((block) => blockOf(out, block).values);
      checkFractions(blocks, values, "initial");
      for (const own of values) own.set(own.map((value) => Math.max(value, 0)));
    },
  };
}

/** A different composition in each cell, and one species absent from about half of them. */
function scramble(blocks: readonly Block[], { values }: Vector, draw: () => number): void {
  for (let cell = 0; cell < blocks[0].size; cell++) {
    const absent = Math.floor(2 * blocks.length * draw());
    const parts = blocks.map((_, index) => (index === absent ? 0 : 0.01 + draw() ** 2));
    const total = parts.reduce((sum, part) => sum + part);
    blocks.forEach(({ start }, index) => (values[start + cell] = parts[index] / total));
  }
}

function checkRates(blocks: readonly Block[], u: Vector, rates: Vector, key: "reaction" | "boundary"): void {
  const scale = SUM_TOLERANCE * Math.max(...blocks.map((block) => maxNorm(blockOf(rates, block))));
  const terms = key === "reaction" ? "reactions" : "influxes, flows and diffusivities";
  const names = blocks.map(({ name }) => name);
  const path = (name: string): string[] => (key === "reaction" ? ["species", name, key] : ["species", name]);
  if (Math.abs(largestExcess(blocks, rates, 0)) > scale) {
    const advice =
      key === "reaction"
        ? "They must add up to 0."
        : "Influxes must add up to 0 or to the inflow, and all must share one flow, free of divergence, and one diffusivity.";
    const first = blocks.find((block) => maxNorm(blockOf(rates, block)) > 0) ?? blocks[0];
    throw new InputError(
      `The ${terms} of ${names.join(", ")} would change the sum of these fractions. ${advice}`,
      { path: path(first.name) },
    );
  }
  const drained = blocks.find((block) =>
    blockOf(rates, block).values.some((rate, cell) => rate < -scale && u.values[block.start + cell] === 0),
  );
  if (!drained) return;
  throw new InputError(
    `The ${terms} take ${drained.name} away where there is none, so this fraction would turn negative. A loss must vanish with its species.`,
    { path: path(drained.name) },
  );
}

/** Tries the initial state, and the terms other than the law's on rough compositions at several times. */
export function checkStaysOnSimplex(
  context: DiscretisationContext,
  system: System,
  blocks: readonly Block[],
  terms: readonly Term[],
): void {
  const { start, end } = context.time ?? { start: 0, end: 0 };
  const [u, rates] = [system.arena.vector(system.size), system.arena.vector(system.size)];
  const draw = context.services.random.stream(0, 0);
  system.initial(start, u);
  for (let trial = 0; terms.length > 0 && trial < TRIALS; trial++) {
    scramble(blocks, u, draw);
    for (const key of ["reaction", "boundary"] as const) {
      const group = terms.filter(({ tag }) => (tag === "reaction") === (key === "reaction"));
      evaluateTerms(system, start + (trial / (TRIALS - 1)) * (end - start), u, rates, group);
      checkRates(blocks, u, rates, key);
    }
  }
  for (const vector of [u, rates]) system.arena.release(vector);
}
