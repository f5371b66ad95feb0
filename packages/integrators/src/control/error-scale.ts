import { blockNorms, type System } from "@morphogen/core";
import type { Vector } from "@morphogen/wasm";

/**
 * A small disturbance that is about to grow into a pattern lies far below the tolerance, and long implicit
 * steps would damp it. So the error is also held to this share of the change that the step makes…
 */
const SHARE_OF_CHANGE = 0.15;
/** …down to this fraction of the species' size. */
const SMALLEST_RESOLVED = 1e-9;

/** The error that a step may make in a species of this size, which it changes by this much. */
export function allowedError(tolerance: number, size: number, change: number): number {
  return Math.min(tolerance * size, Math.max(SHARE_OF_CHANGE * change, SMALLEST_RESOLVED * size));
}

/** Below this, doubles lose digits. */
export const TINY = 1e-290;

/** The size of each block over two states. */
export function sizesOf(system: System, ...states: Vector[]): number[] {
  const norms = states.map((state) => blockNorms(system, state));
  return system.blocks.map((_, block) => Math.max(TINY, ...norms.map((norm) => norm[block])));
}
