import type { Arena, Vector } from "@morphogen/wasm";
import type { LinearOperator } from "../krylov/operator.js";
import { axpy, copy, dot, fill, scale } from "../vector.js";
import { complex, magnitude } from "./complex.js";
import { eigenpairs, type Eigenpair } from "./general.js";
import { symmetricEigenpairs } from "./symmetric.js";

/** A vector that loses all but this share of its length to the basis adds nothing to it. */
const DEPENDENT = 1e-13;

/** An orthonormal basis together with its images under an operator. */
export class Subspace {
  private readonly basis: Vector[];
  private readonly images: Vector[];
  private readonly work: Vector;
  private readonly weighted: Vector;
  private length = 0;
  private seed = 1;

  /** @param weigh Defines an inner product in which the operator is symmetric, if there is one. */
  constructor(
    arena: Arena,
    size: number,
    capacity: number,
    private readonly operator: LinearOperator,
    private readonly weigh?: LinearOperator,
  ) {
    [this.basis, this.images] = [0, 1].map(() => Array.from({ length: capacity }, () => arena.vector(size)));
    [this.work, this.weighted] = [arena.vector(size), arena.vector(size)];
  }

  /** Starts from images of random vectors, which have no part in the null space of the operator. */
  startAtRandom(count: number): void {
    const random = (): number => (this.seed = (this.seed * 48271) % 2147483647) / 2 ** 30 - 1;
    for (let k = 0; k < count; k++) {
      this.weighted.values.set(this.weighted.values.map(random));
      this.operator(this.weighted, this.work);
      this.append(this.work);
    }
  }

  /** Adds the images of the basis, and their images in turn, until it is full or closed. */
  expand(): void {
    for (let k = 0; k < this.length && this.length < this.basis.length; k++) this.append(this.images[k]);
  }

  /** Eigenpairs of the operator within the subspace, in its coordinates, the largest first. */
  ritzPairs(): Eigenpair[] {
    const images = this.images.slice(0, this.length);
    const rows = this.basis.slice(0, this.length).map((vector) => {
      const dual = this.dual(vector);
      return images.map((image) => dot(dual, image));
    });
    const pairs = this.weigh
      ? symmetricEigenpairs(rows.map((row, i) => row.map((value, j) => (value + rows[j][i]) / 2))).map(
          ({ value, vector }) => ({
            value: complex(value),
            vector: { real: vector, imaginary: vector.map(() => 0) },
          }),
        )
      : eigenpairs(rows);
    return pairs.sort((p, q) => magnitude(q.value) - magnitude(p.value));
  }

  residual({ value, vector: { real, imaginary } }: Eigenpair): number {
    const partOf = (own: Float64Array, other: Float64Array, turn: number): number => {
      this.combine(own.map((weight, k) => turn * other[k] - value.real * weight));
      own.forEach((weight, k) => axpy(weight, this.images[k], this.work));
      return this.norm(this.work);
    };
    return Math.hypot(partOf(real, imaginary, value.imaginary), partOf(imaginary, real, -value.imaginary));
  }

  /** The vector with these coordinates, as a new plain array. */
  lift(coordinates: Float64Array): Float64Array {
    this.combine(coordinates);
    return this.work.values.slice();
  }

  /** Keeps only the real span of the leading pairs, of at least `count` dimensions where there are so many. */
  restartFrom(pairs: readonly Eigenpair[], count: number): void {
    const kept: Float64Array[] = [];
    for (const { vector } of pairs) {
      if (kept.length >= count) break;
      for (const part of [vector.real, vector.imaginary]) {
        const rest = kept.reduce(withoutPartAlong, part);
        const length = Math.hypot(...rest);
        if (length > 1e-7) kept.push(rest.map((value) => value / length));
      }
    }
    const vectors = kept.map((coordinates) => this.lift(coordinates));
    this.length = 0;
    for (const vector of vectors) {
      this.work.values.set(vector);
      this.append(this.work);
    }
  }

  private append(source: Vector): void {
    const next = this.basis[this.length];
    copy(source, next);
    const before = this.norm(next);
    for (let round = 0; round < 2; round++) {
      const dual = this.dual(next);
      for (let k = 0; k < this.length; k++) axpy(-dot(dual, this.basis[k]), this.basis[k], next);
    }
    const after = this.norm(next);
    if (after <= DEPENDENT * before) return;
    scale(1 / after, next);
    this.operator(next, this.images[this.length++]);
  }

  private combine(coordinates: Float64Array): void {
    fill(0, this.work);
    coordinates.forEach((weight, k) => axpy(weight, this.basis[k], this.work));
  }

  private dual(vector: Vector): Vector {
    if (!this.weigh) return vector;
    this.weigh(vector, this.weighted);
    return this.weighted;
  }

  private norm(vector: Vector): number {
    return Math.sqrt(dot(this.dual(vector), vector));
  }
}

function withoutPartAlong(vector: Float64Array, unit: Float64Array): Float64Array {
  const overlap = vector.reduce((sum, value, i) => sum + value * unit[i], 0);
  return vector.map((value, i) => value - overlap * unit[i]);
}
