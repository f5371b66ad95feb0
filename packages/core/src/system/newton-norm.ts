import type { Vector } from "@morphogen/wasm";
import type { System } from "../contracts/index.js";
import { blockNorms } from "./blocks.js";

/** Measures Newton's corrections against the size of each species, so that 1 is the tolerance. */
export class NewtonNorm {
  private readonly reference: readonly number[];
  private rounding: readonly number[] = [];
  private sizes?: readonly number[];

  /** @param reference A state whose sizes count too, so that a species can converge to zero. */
  constructor(
    private readonly system: System,
    private readonly tolerance: number,
    reference: Vector,
  ) {
    this.reference = blockNorms(system, reference);
  }

  /**
   * Call this at each linearisation: the trials of one iteration must be measured in the same units.
   * @param rounding For each block, a correction that is too small to mean anything.
   */
  restart(rounding: readonly number[]): void {
    this.rounding = rounding;
    this.sizes = undefined;
  }

  measure(change: Vector, u: Vector): number {
    const { system, tolerance } = this;
    const changes = blockNorms(system, change);
    const sizes = (this.sizes ??= blockNorms(system, u).map((size, block) =>
      Math.max(size, changes[block], this.reference[block]),
    ));
    const ratios = changes.map((norm, block) => {
      if (!Number.isFinite(norm)) return Infinity;
      if (norm <= this.rounding[block] || system.blocks[block].algebraic) return 0;
      // A species that only now begins to move has not converged, but that is no reason to damp the step.
      return sizes[block] === 0 ? 2 : norm / sizes[block] / tolerance;
    });
    return Math.max(0, ...ratios);
  }
}
