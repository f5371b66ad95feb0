import { blockOf, conditionsOf, evaluateTerms, type Step, type System } from "@morphogen/core";
import { axpy, fill, scale } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import type { Flow, Problem } from "./problem.js";

/** Of the species' total. */
const REPORTED_DRIFT = 0.05;

/** Whether its walls state all that enters and leaves, so that any other gain is the scheme's error. */
function isAccountedFor({ resident: { species } }: Flow): boolean {
  return conditionsOf(species).every(({ kind }) => kind === "influx");
}

/**
 * Adds up the mass that steps along characteristics make or lose, and warns of it. Where a flow piles a species up
 * against a wall, that error grows exponentially.
 */
export class MassDrift {
  private readonly drifts: Map<Flow, number>;
  private readonly stored: Vector;
  private readonly defect: Vector;
  private lastStart = -Infinity;

  constructor(
    private readonly problem: Problem,
    flows: readonly Flow[],
    private readonly system: System,
  ) {
    this.drifts = new Map(flows.filter(isAccountedFor).map((flow) => [flow, 0]));
    this.stored = system.arena.vector(system.size);
    this.defect = system.arena.vector(system.size);
  }

  record(step: Step): void {
    const { drifts, problem, system } = this;
    if (drifts.size === 0) return;
    // A step that is taken again, as by a new run, starts a new count.
    const isAfresh = step.t <= this.lastStart;
    this.lastStart = step.t;
    this.findDefect(step);
    for (const [flow, before] of drifts) {
      const block = system.blocks[problem.layout.residents.indexOf(flow.resident)];
      const [defects, masses] = [this.defect, this.stored].map((vector) => blockOf(vector, block).values);
      let drift = isAfresh ? 0 : before;
      let total = 0;
      for (let i = 0; i < block.size; i++) {
        drift += defects[i];
        total += Math.abs(masses[i]);
      }
      drifts.set(flow, drift);
      if (Math.abs(drift) > REPORTED_DRIFT * total) this.warn(flow);
    }
  }

  /** S(next) − S(u) − dt·F(next), whose entries would add up to 0 under a conservative scheme. */
  private findDefect({ t, dt, u, next }: Step): void {
    const { system, stored, defect } = this;
    evaluateTerms(system, t + dt, next, defect);
    scale(-dt, defect);
    system.storage.accumulate(t, u, -1, defect);
    fill(0, stored);
    system.storage.accumulate(t + dt, next, 1, stored);
    axpy(1, stored, defect);
  }

  private warn({ resident: { species } }: Flow): void {
    this.problem.context.services.logger.warn(
      `The method of characteristics has made or lost over ${100 * REPORTED_DRIFT}% of the total of ${species.name}. ` +
        'Use shorter steps, or "supg", which keeps it.',
    );
  }
}
