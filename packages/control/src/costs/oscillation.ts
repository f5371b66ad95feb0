import { amplitudesOf, type FourierTransform } from "./fourier.js";
import type { Signal } from "./measurements.js";
import { meanOf, rangeOf } from "./normalise.js";

/** Less than this in a record is a drift. */
const FEWEST_PERIODS = 2;
const BISECTIONS = 44;
/** Of the range, on either side of its middle. A rise must cross all of it, so that noise starts no new period. */
const HYSTERESIS = 0.2;

export function evenTimes(from: number, to: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) =>
    i === count - 1 ? to : from + (i * (to - from)) / (count - 1),
  );
}

/** Linear between the samples, at times in ascending order. */
export function resampled({ times, values }: Signal, wanted: readonly number[]): number[] {
  let right = 1;
  return wanted.map((t) => {
    while (right < times.length - 1 && times[right] < t) right++;
    const share = Math.min(1, Math.max(0, (t - times[right - 1]) / (times[right] - times[right - 1]) || 0));
    return (1 - share) * values[right - 1] + share * values[right];
  });
}

/** The slope of the power by the frequency, up to a factor, at a bin that need not be whole. */
function powerSlope(values: readonly number[], bin: number): number {
  const angle = (2 * Math.PI * bin) / values.length;
  const [turnCos, turnSin] = [Math.cos(angle), Math.sin(angle)];
  let [cos, sin, a, b, slopeA, slopeB] = [1, 0, 0, 0, 0, 0];
  for (let j = 0; j < values.length; j++) {
    a += values[j] * cos;
    b += values[j] * sin;
    slopeA -= j * values[j] * sin;
    slopeB += j * values[j] * cos;
    const turned = cos * turnCos - sin * turnSin;
    sin = sin * turnCos + cos * turnSin;
    cos = turned;
  }
  return a * slopeA + b * slopeB;
}

function summitNear(values: readonly number[], bin: number): number {
  let [low, high] = [bin - 1, bin + 1];
  for (let count = 0; count < BISECTIONS; count++) {
    const middle = (low + high) / 2;
    if (powerSlope(values, middle) > 0) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/**
 * The strongest peaks of the spectrum, in periods per record, or nothing if the values do not oscillate.
 * @param fine Finds each between the bins, under Hann's window, which makes it smooth in the values.
 */
export function spectralPeaks(
  values: readonly number[],
  transform: FourierTransform,
  { peaks, fine }: { readonly peaks: number; readonly fine: boolean },
): number[] | undefined {
  const { length } = values;
  if (!values.every(Number.isFinite) || rangeOf(values.slice(length >> 1)).flat) return undefined;
  const window = values.map((_, j) => (fine ? Math.sin((Math.PI * (j + 0.5)) / length) ** 2 : 1));
  const mean = meanOf(values.map((value, j) => value * window[j])) / meanOf(window);
  const tapered = values.map((value, j) => (value - mean) * window[j]);
  const amplitudes = amplitudesOf(transform(tapered));
  const bins = Array.from({ length: length >> 1 }, (_, k) => k + 1)
    .filter(
      (k) => amplitudes[k] > amplitudes[k - 1] && (2 * k >= length - 1 || amplitudes[k] >= amplitudes[k + 1]),
    )
    .sort((a, b) => amplitudes[b] - amplitudes[a])
    .slice(0, peaks);
  if (bins.length < peaks || bins[0] < FEWEST_PERIODS) return undefined;
  return fine ? bins.map((bin) => summitNear(tapered, bin)) : bins;
}

/** The times at which a signal rises through the middle of the range of its later half. */
export function risingTimes({ times, values }: Signal): number[] {
  const { low, high, flat } = rangeOf(values.slice(values.length >> 1));
  const [middle, band] = [(low + high) / 2, HYSTERESIS * (high - low)];
  const rises: number[] = [];
  let [wasLow, crossing] = [false, NaN];
  for (let j = 0; j < values.length && !flat; j++) {
    if (values[j - 1] < middle && values[j] >= middle)
      crossing = times[j] - ((values[j] - middle) / (values[j] - values[j - 1])) * (times[j] - times[j - 1]);
    if (wasLow && values[j] > middle + band) rises.push(crossing);
    if (Math.abs(values[j] - middle) > band) wasLow = values[j] < middle;
  }
  return rises;
}
