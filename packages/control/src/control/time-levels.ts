import { divideSpan, type TimeSettings } from "@morphogen/core";

/** Within this share of a step, a time counts as a level. */
const ROUNDING = 1e-9;

/** The times between the fixed steps of a run. A steady problem has one level and no steps. */
export class TimeLevels {
  readonly times: readonly number[];
  /** Of each step, exactly as the run takes it. */
  readonly lengths: readonly number[];

  constructor(time?: TimeSettings) {
    if (time?.step === undefined) {
      [this.times, this.lengths] = [[0], []];
      return;
    }
    const { start, end, step } = time;
    const { whole, remainder } = divideSpan(time, step);
    const starts = Array.from({ length: whole + Number(remainder) }, (_, index) => start + index * step);
    this.times = [...starts, end];
    this.lengths = starts.map((t, index) => (index === whole ? end - t : step));
  }

  /** The step that holds a time, and how far through it that time is. */
  locate(t: number): { step: number; share: number } {
    const { times, lengths } = this;
    if (lengths.length === 0) return { step: 0, share: 0 };
    const step = Math.max(
      0,
      Math.min(lengths.length - 1, Math.floor((t - times[0]) / lengths[0] + ROUNDING)),
    );
    const share = (t - times[step]) / lengths[step];
    return { step, share: share < ROUNDING ? 0 : share > 1 - ROUNDING ? 1 : share };
  }

  /** The weight of each level in a rule that puts this share of every step on its end. */
  weights(endShare: number): number[] {
    const { times, lengths } = this;
    if (lengths.length === 0) return [1];
    return times.map(
      (_, level) => endShare * (lengths[level - 1] ?? 0) + (1 - endShare) * (lengths[level] ?? 0),
    );
  }
}
