import type { Problem, TimeSettings } from "../contracts/index.js";

/** A count this close to a whole number is taken to be it. */
const WHOLE = 1e-9;

/** How many intervals of a given length fit a span, and whether a shorter one is left over. */
export function divideSpan(
  { start, end }: TimeSettings,
  length: number,
): { whole: number; remainder: boolean } {
  const count = (end - start) / length;
  const rounding = (4 * Number.EPSILON * Math.max(Math.abs(start), Math.abs(end))) / length;
  const nearest = Math.round(count);
  const fits = nearest > 0 && Math.abs(count - nearest) <= WHOLE + rounding;
  return fits ? { whole: nearest, remainder: false } : { whole: Math.floor(count), remainder: true };
}

/** Whether `t` has come to `target`, allowing for the rounding of fixed steps. */
export function hasReached(t: number, target: number, { step }: TimeSettings): boolean {
  return t >= target - (step === undefined ? 0 : WHOLE * step + 4 * Number.EPSILON * Math.abs(target));
}

/** The first output time after `t`. Each is computed from its number, so that nothing drifts. */
export function nextOutputTime(time: TimeSettings, every: number, t: number): number {
  const { whole, remainder } = divideSpan(time, every);
  for (
    let index = Math.max(1, Math.floor((t - time.start) / every));
    index < whole + Number(remainder);
    index++
  ) {
    // 3 × 0.1 should read 0.3.
    const candidate = Number((time.start + index * every).toPrecision(15));
    if (!hasReached(t, candidate, time)) return candidate;
  }
  return time.end;
}

const DEFAULT_FRAMES = { spatial: 20, wellMixed: 200 };

export function outputInterval({ output, domain }: Problem, time: TimeSettings): number {
  return (
    output.every ??
    (time.end - time.start) / (domain.dimension === 0 ? DEFAULT_FRAMES.wellMixed : DEFAULT_FRAMES.spatial)
  );
}

/** Every output time, from the start to the end. */
export function outputTimes(problem: Problem, time: TimeSettings): number[] {
  const every = outputInterval(problem, time);
  const times = [time.start];
  while (times[times.length - 1] < time.end) times.push(nextOutputTime(time, every, times[times.length - 1]));
  return times;
}
