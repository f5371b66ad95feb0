import type { Point } from "@morphogen/mesh";

export const FACES = [0, 1, 2, 3, 4, 5];

/** Face 2k looks along +axis k, and face 2k + 1 along −axis k. t runs along the next axis, and p along the third. */
export function frameOf(face: number): { sign: number; centre: number; t: number; p: number } {
  const centre = face >> 1;
  return { sign: face % 2 === 0 ? 1 : -1, centre, t: (centre + 1) % 3, p: (centre + 2) % 3 };
}

/** The point of the unit sphere with these coordinates on a face. */
export function pointOn(face: number, t: number, p: number): Point {
  const frame = frameOf(face);
  const r = Math.sqrt(1 + t * t + p * p);
  const point: [number, number, number] = [0, 0, 0];
  [point[frame.centre], point[frame.t], point[frame.p]] = [frame.sign / r, t / r, p / r];
  return point;
}

/** The periodic grid and the window that all faces share, along one axis. */
export class FaceGrid {
  /** 2λ in the window exp(−ln 2 · t^2λ). */
  readonly power: number;
  /** The grid spans [−reach, reach], at whose ends the window is 2⁻⁵². */
  readonly reach: number;
  readonly ticks: Float64Array;

  constructor(readonly size: number) {
    this.power = 2 * Math.max(4, Math.round(size / 48));
    this.reach = 52 ** (1 / this.power);
    this.ticks = new Float64Array(size).map((_, j) => this.reach * ((2 * j) / size - 1));
  }

  window(t: number): number {
    return Math.abs(t) <= this.reach ? 2 ** -(t ** this.power) : 0;
  }

  /** The derivative of the window's logarithm. */
  windowSlope(t: number): number {
    return -Math.LN2 * this.power * t ** (this.power - 1);
  }

  /** The faces whose squares hold a point, with its coordinates there. */
  facesAt(point: Point): { face: number; t: number; p: number }[] {
    return FACES.flatMap((face) => {
      const { sign, centre, t, p } = frameOf(face);
      const depth = sign * point[centre];
      const holds = Math.max(Math.abs(point[t]), Math.abs(point[p])) <= this.reach * depth;
      return holds ? [{ face, t: point[t] / depth, p: point[p] / depth }] : [];
    });
  }

  totalWindow(point: Point): number {
    return this.facesAt(point).reduce((sum, { t, p }) => sum + this.window(t) * this.window(p), 0);
  }

  /** The weights of the grid values in their trigonometric interpolant at t; zero outside the grid. */
  cardinals(t: number): Float64Array {
    const { size, reach } = this;
    const place = (size * (t / reach + 1)) / 2;
    const nearest = Math.round(place);
    const weights = new Float64Array(size);
    if (Math.abs(t) > reach) return weights;
    if (place === nearest) return weights.fill(1, nearest % size, (nearest % size) + 1);
    const sine = Math.sin(Math.PI * (place - nearest)) / size;
    for (let j = 0; j < size; j++)
      weights[j] = ((nearest - j) % 2 === 0 ? sine : -sine) / Math.tan((Math.PI * (place - j)) / size);
    return weights;
  }

  /** The matrix, by columns, of a multiplier of the Fourier modes 0 to N/2. An odd one is multiplied by i. */
  circulant(multiplier: (mode: number) => number, parity: "even" | "odd"): Float64Array {
    const { size } = this;
    const first = new Float64Array(size).map((_, offset) => {
      let sum = 0;
      for (let mode = 0; mode <= size / 2; mode++) {
        const angle = (2 * Math.PI * ((mode * offset) % size)) / size;
        const copies = mode === 0 || mode === size / 2 ? 1 : 2;
        sum += copies * multiplier(mode) * (parity === "even" ? Math.cos(angle) : -Math.sin(angle));
      }
      return sum / size;
    });
    return new Float64Array(size * size).map(
      (_, at) => first[((at % size) - Math.floor(at / size) + size) % size],
    );
  }
}

/** A value for each point of six faces with the given ticks; t varies fastest, then p, then the face. */
export function tabulate(
  ticks: Float64Array,
  value: (face: number, t: number, p: number) => number,
): Float64Array {
  const size = ticks.length;
  return new Float64Array(6 * size * size).map((_, at) =>
    value(Math.floor(at / size ** 2), ticks[at % size], ticks[Math.floor(at / size) % size]),
  );
}
