// The costs J_P, J_Φ and J_FFT of D'Autilia (2019). The mean is left out of all, so highs and lows may be swapped.
import { amplitudesOf, type Spectrum } from "./fourier.js";
import { rangeOf } from "./normalise.js";

/** Below this share of the strongest wave, a wave's phase is rounding. */
const SILENT = 1e-9;

/** A wave other than the mean, one of each conjugate pair. */
interface Wave {
  readonly index: number;
  /** Along each axis, in periods per unit of length and without a sign. */
  readonly frequencies: readonly number[];
  /** Makes up for the conjugate that is left out, in a sum of squares. */
  readonly factor: number;
}

/** Prepares the residuals between the data's spectrum and a model's. */
type Distance = (data: Spectrum, waves: readonly Wave[]) => (model: Spectrum) => number[];

export function wavesOf(axes: readonly (readonly number[])[]): Wave[] {
  const count = axes.reduce((total, { length }) => total * length, 1);
  return Array.from({ length: count }).flatMap((_, index) => {
    let [stride, conjugate] = [1, 0];
    const frequencies = axes.map((centres) => {
      const { length } = centres;
      const k = Math.floor(index / stride) % length;
      conjugate += ((length - k) % length) * stride;
      stride *= length;
      return k === 0 ? 0 : Math.min(k, length - k) / (length * (centres[1] - centres[0]));
    });
    return index === 0 || conjugate < index
      ? []
      : [{ index, frequencies, factor: conjugate > index ? Math.SQRT2 : 1 }];
  });
}

/** The differences between the two sides in some numbers taken from the amplitudes. */
function between(
  data: Spectrum,
  summary: (amplitudes: Float64Array) => readonly number[],
): ReturnType<Distance> {
  const wanted = summary(amplitudesOf(data));
  return (model) => summary(amplitudesOf(model)).map((value, i) => value - wanted[i]);
}

const amplitude: Distance = (data, waves) =>
  between(data, (amplitudes) => waves.map(({ index, factor }) => factor * amplitudes[index]));

/** It depends little on where the stripes of a pattern happen to lie, and so on the initial noise. */
const radial: Distance = (data, waves) => {
  const radii = waves.map(({ frequencies }) => Math.hypot(...frequencies));
  const width = rangeOf(radii).low;
  const rings = radii.map((radius) => Math.round(radius / width));
  const numbers = new Map([...new Set(rings)].map((ring, number) => [ring, number]));
  const slots = rings.map((ring) => numbers.get(ring) ?? 0);
  return between(data, (amplitudes) => {
    const powers = new Array<number>(numbers.size).fill(0);
    waves.forEach(({ index, factor }, i) => (powers[slots[i]] += (factor * amplitudes[index]) ** 2));
    return powers.map(Math.sqrt);
  });
};

const dominant: Distance = (data, waves) =>
  between(
    data,
    (amplitudes) =>
      waves.reduce((best, wave) => (amplitudes[wave.index] > amplitudes[best.index] ? wave : best))
        .frequencies,
  );

/** The angles between the two sides, or between the data and the reversed model if those are smaller. */
const phase: Distance = (data, waves) => {
  const amplitudes = amplitudesOf(data);
  const floor = SILENT * rangeOf(amplitudes).high;
  const audible = waves.filter(({ index }) => amplitudes[index] > floor);
  const squares = (angles: readonly number[]): number =>
    angles.reduce((sum, angle) => sum + angle * angle, 0);
  return ({ real, imaginary }) => {
    const [straight, reversed] = [1, -1].map((sign) =>
      audible.map(({ index: k, factor }) => {
        const cross = imaginary[k] * data.real[k] - real[k] * data.imaginary[k];
        return (
          factor *
          Math.atan2(sign * cross, sign * (real[k] * data.real[k] + imaginary[k] * data.imaginary[k]))
        );
      }),
    );
    return squares(straight) <= squares(reversed) ? straight : reversed;
  };
};

export const SPECTRAL_DISTANCES = { amplitude, radial, dominant, phase };
