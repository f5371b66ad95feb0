import { axisTransform } from "@morphogen/linalg";
import type { Arena } from "@morphogen/wasm";

export interface Spectrum {
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
}

export type FourierTransform = (values: ArrayLike<number>) => Spectrum;

/** Turns the cosine and sine coefficients along one axis, of both parts, into those of exp(−ikx). */
function joinWaves({ real, imaginary }: Spectrum, stride: number, length: number): void {
  for (let cosine = 0; cosine < real.length; cosine++) {
    const k = Math.floor(cosine / stride) % length;
    if (k === 0 || 2 * k >= length) continue;
    const sine = cosine + (length - 2 * k) * stride;
    const [a, b, c, d] = [real[cosine], imaginary[cosine], real[sine], imaginary[sine]];
    real[cosine] = (a + d) * Math.SQRT1_2;
    imaginary[cosine] = (b - c) * Math.SQRT1_2;
    real[sine] = (a - d) * Math.SQRT1_2;
    imaginary[sine] = (b + c) * Math.SQRT1_2;
  }
}

/** The discrete Fourier transform of an array whose first index varies fastest. It keeps the sum of squares. */
export function fourierTransform(arena: Arena, shape: readonly number[]): FourierTransform {
  const sizeBelow = (axis: number): number => shape.slice(0, axis).reduce((a, b) => a * b, 1);
  const transforms = shape.map((_, axis) => axisTransform(arena, "fourier", shape, axis));
  const work = arena.vector(sizeBelow(shape.length));
  return (values) => {
    const spectrum = { real: Float64Array.from(values), imaginary: new Float64Array(values.length) };
    transforms.forEach((transform, axis) => {
      for (const part of [spectrum.real, spectrum.imaginary]) {
        work.values.set(part);
        transform.forward(work, work);
        part.set(work.values);
      }
      joinWaves(spectrum, sizeBelow(axis), shape[axis]);
    });
    return spectrum;
  };
}

export function amplitudesOf({ real, imaginary }: Spectrum): Float64Array {
  return real.map((part, index) => Math.hypot(part, imaginary[index]));
}
