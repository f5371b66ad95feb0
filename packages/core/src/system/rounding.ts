import { axpy, scale } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import type { System, Term } from "../contracts/index.js";
import { blockNorms, blockOf, evaluateTerms } from "./blocks.js";

/** The state is shaken by this share of itself: a few thousand roundings. */
const SHAKE = 1e-12;
const IMBALANCE = 0.01;
/** Only a species this much smaller than another can be made of that other's rounding. */
const SUSPECT = 1e-6;

/**
 * How finely each species is determined by the others. A species that should be 0, and holds only their rounding,
 * has no relative accuracy to ask for. `respond` turns a change of the terms into the change of state that it causes.
 */
export function roundingLevels(
  system: System,
  terms: readonly Term[],
  t: number,
  u: Vector,
  respond: (change: Vector) => void,
): number[] {
  const sizes = blockNorms(system, u);
  const bound = SUSPECT * Math.max(...sizes);
  if (terms.length === 0 || !sizes.some((size) => size < bound)) return sizes.map(() => 0);

  return system.arena.withScratch((scratch) => {
    const [shaken, change] = [scratch.vectorOf(u), scratch.vector(system.size)];
    const values = shaken.values;
    for (let row = 0; row < values.length; row++) values[row] *= 1 + SHAKE * (((row * 0.618) % 1) + 0.5);
    evaluateTerms(system, t, shaken, change, terms);
    evaluateTerms(system, t, u, shaken, terms);
    axpy(-1, shaken, change);
    // True rounding keeps no balance between the equations, and so is not undone by moving the state back.
    system.blocks.forEach((block, index) =>
      scale(1 + IMBALANCE * Math.cos(1 + 2 * index), blockOf(change, block)),
    );
    respond(change);
    return blockNorms(system, change).map((level, block) =>
      sizes[block] < bound && Number.isFinite(level) ? level : 0,
    );
  });
}
