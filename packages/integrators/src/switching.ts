import type { Snapshot, Step, Stepper, StepperContext } from "@morphogen/core";
import { joinSnapshots, snapshotPart } from "@morphogen/core";
import { maxNorm, NumericalError } from "@morphogen/linalg";
import { AdditiveRungeKutta } from "./runge-kutta/additive.js";
import { dominantMode } from "./spectrum.js";
import type { Split } from "./split.js";
import { ARK4 } from "./tableaux/kennedy-carpenter.js";

/** Attempts between two looks at the stiffness. */
const INTERVAL = 30;
/** Above this dt·|λ|, stability is what limits the explicit terms. */
const NEAR_LIMIT = 2;
/** A fully implicit step costs about ten IMEX steps, so it has to reach this dt·|λ| to pay. */
const WORTHWHILE = 30;
/** With fewer IMEX steps than this to go, factorising the coupled system would not pay. */
const FEW_STEPS = 1000;

/**
 * An IMEX pair that hands its explicit terms to its own implicit half while they are stiff, in the manner of
 * Petzold (1983).
 */
export class SwitchingStepper implements Stepper {
  readonly order = ARK4.implicit.order;
  readonly errorOrder = this.order - 1;
  readonly description: string;
  private readonly imex: AdditiveRungeKutta;
  private coupled?: AdditiveRungeKutta;
  /** `patience` doubles whenever a switch has not paid. */
  private memory = { implicit: 0, countdown: 0, patience: INTERVAL };

  constructor(
    private readonly context: StepperContext,
    private readonly split: Split,
  ) {
    this.imex = new AdditiveRungeKutta(context, ARK4, split);
    const explicit = split.explicit.map(({ tag }) => tag).join(" and ");
    this.description = `imex-rk4, with ${this.imex.stages.method}, and sdirk4 whenever the ${explicit} is stiff`;
  }

  attempt(step: Step): void {
    const { memory } = this;
    if (--memory.countdown < 0) this.review(step);
    if (memory.implicit === 0) {
      if (this.context.time.step === undefined) return this.imex.attempt(step);
      // A fixed step cannot be shortened, so one that breaks down is taken again implicitly.
      if (this.survives(step)) return;
      Object.assign(memory, { implicit: 1, countdown: INTERVAL });
    }
    this.fullyImplicit().attempt(step);
  }

  reset(): void {
    this.memory.countdown = 0;
    this.imex.history.reset();
    this.coupled?.history.reset();
  }

  save(): Snapshot {
    const own = { numbers: { ...this.memory }, vectors: {} };
    return joinSnapshots({ own, imex: this.imex.history.save(), coupled: this.coupled?.history.save() });
  }

  restore(snapshot: Snapshot): void {
    Object.assign(this.memory, snapshotPart(snapshot, "own").numbers);
    this.imex.history.restore(snapshotPart(snapshot, "imex"));
    const coupled = snapshotPart(snapshot, "coupled");
    if (Object.keys(coupled.vectors).length > 0) this.fullyImplicit().history.restore(coupled);
  }

  private fullyImplicit(): AdditiveRungeKutta {
    const split = { explicit: [], implicit: this.context.system.terms };
    return (this.coupled ??= new AdditiveRungeKutta(this.context, { implicit: ARK4.implicit }, split));
  }

  private survives(step: Step): boolean {
    try {
      this.imex.attempt(step);
      return Number.isFinite(maxNorm(step.next));
    } catch (error) {
      if (error instanceof NumericalError) return false;
      throw error;
    }
  }

  private review({ t, dt, u }: Step): void {
    const { memory, context, imex } = this;
    const { system, time } = context;
    memory.countdown = INTERVAL;
    // Steps under a tolerance are stable, so their length alone shows when few are left.
    if (time.step === undefined && memory.implicit === 0 && time.end - t <= FEW_STEPS * dt) return;
    const { magnitude } = dominantMode(context, this.split.explicit, {
      t,
      u,
      toRates: (vector) =>
        system.storage.identity || imex.stages.applyInverse(t, imex.lastGamma(dt), u, vector, vector),
    });
    const stiffness = dt * magnitude;
    if (time.step !== undefined) {
      memory.implicit = Number(stiffness > NEAR_LIMIT);
    } else if (memory.implicit === 0) {
      memory.implicit = Number(stiffness > NEAR_LIMIT);
    } else if (stiffness < WORTHWHILE) {
      // If the explicit terms are still very fast, short steps are a passing transient and worth waiting out.
      if ((time.end - t) * magnitude > 1e3 * FEW_STEPS && stiffness > NEAR_LIMIT) return;
      Object.assign(memory, { implicit: 0, countdown: (memory.patience *= 2) });
    }
  }
}
