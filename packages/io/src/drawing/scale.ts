import { formatNumber } from "../text.js";

export interface Range {
  readonly low: number;
  readonly high: number;
}

export interface Tick {
  /** From 0 at the low end of the scale to 1 at the high end. */
  readonly position: number;
  readonly label: string;
}

export interface Scale {
  position(value: number): number;
  readonly ticks: readonly Tick[];
}

/** Differences below this share of the values are rounding, and are not blown up into a pattern. */
const ROUNDING = 1e-11;

/** A tick that misses the range by less than a pixel is kept: the nodes of a unit disk stop just short of 1. */
const OVERHANG = 1e-3;

/** Of the finite values; [0, 0] if there are none. */
export function rangeOf(lists: Iterable<ArrayLike<number>>): Range {
  let low = Infinity;
  let high = -Infinity;
  for (const values of lists) {
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (!Number.isFinite(value)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return low <= high ? { low, high } : { low: 0, high: 0 };
}

export function isConstant({ low, high }: Range): boolean {
  return high - low <= Math.max(ROUNDING * Math.max(-low, high), 1e-300);
}

/** Ticks fall on round numbers, about `count` of them. A constant sits in the middle, with one tick. */
export function linearScale(range: Range, count: number, margin = 0): Scale {
  if (isConstant(range)) {
    return { position: () => 0.5, ticks: [{ position: 0.5, label: formatNumber(range.high) }] };
  }
  // Halves keep the span finite for any two finite numbers.
  const halfSpan = range.high / 2 - range.low / 2;
  const position = (value: number): number =>
    margin + (1 - 2 * margin) * ((value / 2 - range.low / 2) / halfSpan);
  const rough = halfSpan / (Math.max(count, 4) / 2);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => 1.3 * factor * power >= rough) ?? 10);
  const ticks: Tick[] = [];
  for (let multiple = Math.floor(range.low / step); position(multiple * step) <= 1 + OVERHANG; multiple++) {
    const value = multiple * step;
    if (position(value) >= -OVERHANG)
      ticks.push({ position: position(value), label: formatNumber(value, 14) });
  }
  return { position, ticks };
}

/** The range must be positive. Less than a decade is widened, so that there are ticks to read. */
export function logarithmicScale(range: Range, count: number, margin = 0): Scale {
  const widening = Math.max(0, 1 - Math.log10(range.high / range.low)) / 2;
  const [low, high] = [Math.log10(range.low) - widening, Math.log10(range.high) + widening];
  const position = (value: number): number =>
    margin + ((1 - 2 * margin) * (Math.log10(value) - low)) / (high - low);
  const stride = Math.ceil((high - low) / count);
  const ticks: Tick[] = [];
  for (let decade = stride * Math.floor(low / stride); decade <= high + 1; decade += stride) {
    for (const factor of 3 * (high - low) <= count + 1 ? [1, 2, 5] : [1]) {
      const value = factor * 10 ** decade;
      if (Math.abs(position(value) - 0.5) <= 0.5 + 1e-9)
        ticks.push({ position: position(value), label: formatNumber(value) });
    }
  }
  return { position, ticks };
}

/** The width in pixels that the labels need. */
export function labelWidth(scale: Scale): number {
  return 8 * Math.max(3, ...scale.ticks.map((tick) => tick.label.length));
}
