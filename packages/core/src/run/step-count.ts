import type { TimeRun } from "./time-run.js";

export interface Steps {
  readonly steps: number;
  readonly rejectedSteps: number;
}

const plus = (sum: Steps, run: TimeRun): Steps => ({
  steps: sum.steps + run.steps,
  rejectedSteps: sum.rejectedSteps + run.controller.rejected,
});

/** Adds up the steps of a study's runs. A fit makes thousands, so those that are over are not kept. */
export class StepCount {
  private live: TimeRun[] = [];
  private past: Steps = { steps: 0, rejectedSteps: 0 };

  get total(): Steps {
    return this.live.reduce(plus, this.past);
  }

  include(run: TimeRun): void {
    this.past = this.live.filter(({ disposed }) => disposed).reduce(plus, this.past);
    this.live = [...this.live.filter(({ disposed }) => !disposed), run];
  }
}
