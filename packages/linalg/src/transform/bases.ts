/**
 * Orthonormal waves sampled at the centres of n cells, named after their shape at the two ends.
 * With s = (j + ½)/n, wave k is
 * - `cosine`: cos πks;
 * - `sine`: sin π(k + 1)s;
 * - `cosine-sine`: cos π(k + ½)s, flat at the start and zero at the end;
 * - `sine-cosine`: its mirror image;
 * - `fourier`: cos 2πkj/n up to k = n/2, and beyond that sin 2π(n − k)j/n.
 */
export type TransformKind = "cosine" | "sine" | "cosine-sine" | "sine-cosine" | "fourier";

/** Where an entry goes in the sequence that is transformed, and its factor there. Angles are counted in half turns. */
export interface Input {
  readonly index: number;
  readonly sign: number;
  readonly angle: number;
}

/** A coefficient as w·Z(index) + w̄·Z(mirror), from the Fourier transform Z and a weight w in polar form. */
export interface Output {
  readonly index: number;
  readonly mirror: number;
  readonly size: number;
  readonly angle: number;
}

/** A transform as a complex Fourier transform between two sparse stages (after Makhoul, 1980). */
export interface Basis {
  input(j: number): Input;
  output(k: number): Output;
}

/** How many radians wave k advances from one cell to the next. */
export function phaseStep(kind: TransformKind, length: number, k: number): number {
  if (kind === "fourier") return (2 * Math.PI * Math.min(k, length - k)) / length;
  return (Math.PI * (k + (kind === "cosine" ? 0 : kind === "sine" ? 1 : 0.5))) / length;
}

export function basisOf(kind: TransformKind, n: number): Basis {
  const folded = (j: number): number => (j % 2 === 0 ? j / 2 : n - (j + 1) / 2);
  const pair = (index: number, mirror: number, angle: number): Output => {
    const alone = index === mirror % n && angle === 0;
    return { index, mirror: mirror % n, size: Math.sqrt((alone ? 1 : 2) / n) / 2, angle };
  };
  const cosine = (k: number): Output => pair(k, n - k, -k / (2 * n));
  const quarterIn = (j: number): Input => ({ index: folded(j), sign: (-1) ** j, angle: -folded(j) / n });
  const quarterOut = (k: number): Output => pair(k, n - k - 1, -(2 * k + 1) / (4 * n));
  switch (kind) {
    case "cosine":
      return { input: (j) => ({ index: folded(j), sign: 1, angle: 0 }), output: cosine };
    case "sine":
      return {
        input: (j) => ({ index: folded(j), sign: (-1) ** j, angle: 0 }),
        output: (k) => cosine(n - 1 - k),
      };
    case "cosine-sine":
      return { input: quarterIn, output: quarterOut };
    case "sine-cosine":
      return { input: (j) => quarterIn(n - 1 - j), output: quarterOut };
    case "fourier":
      return {
        input: (j) => ({ index: j, sign: 1, angle: 0 }),
        output: (k) => pair(k, n - k, 2 * k <= n ? 0 : -0.5),
      };
  }
}
