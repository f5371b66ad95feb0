import { evaluateTerms, type Eigenbasis, type StepperContext, type Term } from "@morphogen/core";
import { axpy } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { splitByTags } from "../split.js";
import { AffinePart } from "../stage/affine-part.js";
import { Recent } from "../stage/recent.js";

/** A coefficient of a method, as a function of z = dt·λ and of dt. */
export type Multiplier = (z: number, dt: number) => number;

/** A system as û′ = Λû + N̂(t, u) in the eigenbasis of all but its reactions. */
export class ModalForm {
  private readonly explicit: readonly Term[];
  private readonly sources: AffinePart;
  private readonly recent: Recent<{ key: number; readonly vectors: readonly Vector[] }>;

  /** @param shift σ, which is taken from Λ and added to N. */
  constructor(
    private readonly context: StepperContext,
    readonly basis: Eigenbasis,
    private readonly multipliers: readonly Multiplier[],
    private readonly shift = 0,
  ) {
    const { system, arena, time } = context;
    const { explicit, implicit } = splitByTags(system, ["reaction"]);
    this.explicit = explicit;
    this.sources = new AffinePart(arena, implicit);
    this.recent = new Recent(time.step === undefined ? 2 : 1, () => ({
      key: NaN,
      vectors: multipliers.map(() => arena.vector(system.size)),
    }));
  }

  /** Each multiplier at every eigenvalue. */
  coefficients(dt: number): readonly Vector[] {
    const slot = this.recent.take(dt);
    if (slot.key === dt) return slot.vectors;
    const eigenvalues = this.basis.eigenvalues().values;
    this.multipliers.forEach((multiplier, index) => {
      const values = slot.vectors[index].values;
      for (let mode = 0; mode < values.length; mode++)
        values[mode] = multiplier(dt * (eigenvalues[mode] - this.shift), dt);
    });
    slot.key = dt;
    return slot.vectors;
  }

  /** out = N̂(t, u). */
  nonlinear(t: number, u: Vector, out: Vector): void {
    evaluateTerms(this.context.system, t, u, out, this.explicit);
    this.sources.accumulate(t, 1, out);
    if (this.shift !== 0) axpy(this.shift, u, out);
    this.basis.toCoefficients(out, out);
  }

  reset(): void {
    this.recent.forget();
    this.sources.reset();
  }
}
