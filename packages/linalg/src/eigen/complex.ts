export interface Complex {
  readonly real: number;
  readonly imaginary: number;
}

export interface ComplexVector {
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
}

export const complex = (real: number, imaginary = 0): Complex => ({ real, imaginary });
export const entry = (vector: ComplexVector, i: number): Complex =>
  complex(vector.real[i], vector.imaginary[i]);
export const magnitude = (z: Complex): number => Math.hypot(z.real, z.imaginary);
export const conjugate = (z: Complex): Complex => complex(z.real, -z.imaginary);
export const plus = (a: Complex, b: Complex): Complex => complex(a.real + b.real, a.imaginary + b.imaginary);
export const minus = (a: Complex, b: Complex): Complex => complex(a.real - b.real, a.imaginary - b.imaginary);
export const scaled = (factor: number, z: Complex): Complex => complex(factor * z.real, factor * z.imaginary);

export function times(a: Complex, b: Complex): Complex {
  return complex(a.real * b.real - a.imaginary * b.imaginary, a.real * b.imaginary + a.imaginary * b.real);
}

export function over(a: Complex, b: Complex): Complex {
  const inverse = 1 / magnitude(b);
  return times(scaled(inverse, a), scaled(inverse, conjugate(b)));
}

export function squareRoot(z: Complex): Complex {
  const larger = Math.sqrt((magnitude(z) + Math.abs(z.real)) / 2);
  const smaller = larger === 0 ? 0 : z.imaginary / (2 * larger);
  return z.real >= 0 ? complex(larger, smaller) : complex(smaller, larger);
}

export function setEntry(vector: ComplexVector, i: number, z: Complex): void {
  vector.real[i] = z.real;
  vector.imaginary[i] = z.imaginary;
}
