import { copy, denseProduct, scale, type DenseProduct } from "@morphogen/linalg";
import type { Arena, Vector } from "@morphogen/wasm";
import { Columns, length, rotate } from "./columns.js";
import { singularDecomposition } from "./jacobi-svd.js";

/** Snapshots wait in a block of this many, so that they meet the basis in one matrix product. */
const BLOCK = 32;
/** What is left of a snapshot below this share of its length is rounding. */
const NEGLIGIBLE = 3e-14;

export interface Modes {
  readonly basis: Columns;
  readonly singularValues: readonly number[];
}

/**
 * The left singular vectors of a stream of snapshots S, from an incremental factorisation S·Sᵀ = Q·L·Lᵀ·Qᵀ that never
 * forms a Gram matrix. Memory is that of the basis: when it is full, the weakest directions are dropped.
 */
export class StreamingSvd {
  private readonly q: Columns;
  /** Lower triangular, with a row and a column for each column of Q. */
  private readonly triangle: Columns;
  private readonly waiting: Columns;
  private readonly product: DenseProduct;
  private rank = 0;
  private count = 0;

  /** @param kept How many directions always survive. */
  constructor(
    private readonly arena: Arena,
    rows: number,
    private readonly kept: number,
  ) {
    const capacity = Math.min(rows, kept + 2 * BLOCK);
    this.q = Columns.zeros(arena, rows, capacity);
    this.triangle = Columns.zeros(arena, capacity, capacity);
    this.waiting = Columns.zeros(arena, rows, BLOCK);
    this.product = denseProduct(arena);
  }

  add(snapshot: Vector): void {
    copy(snapshot, this.waiting.column(this.count));
    if (++this.count === BLOCK) this.absorb();
  }

  finish(): Modes {
    this.absorb();
    const singularValues = this.compress(this.rank);
    return { basis: this.q.leading(singularValues.length), singularValues };
  }

  private absorb(): void {
    const { q, product } = this;
    if (this.rank + this.count > q.columns && q.columns < q.rows) this.compress(this.kept);
    const [block, known] = [this.waiting.leading(this.count), q.leading(this.rank)];
    this.count = 0;
    this.arena.withScratch((scratch) => {
      const lengths = Array.from({ length: block.columns }, (_, index) => length(block.column(index)));
      const inKnown = Columns.zeros(scratch, known.columns, block.columns);
      if (inKnown.entries.length > 0) {
        product(1, { ...known, transposed: true }, block, inKnown.entries);
        product(-1, known, inKnown, block.entries);
      }
      const [coefficients, work] = [scratch.vector(q.columns), scratch.vector(q.columns)];
      lengths.forEach((size, index) => {
        coefficients.values.fill(0).set(inKnown.column(index).values);
        this.extend(block.column(index), known.columns, NEGLIGIBLE * size, coefficients, work);
        this.include(coefficients);
      });
    });
  }

  /** Takes what the columns from `first` on explain of `rest`, and makes a new column of anything that remains. */
  private extend(rest: Vector, first: number, negligible: number, coefficients: Vector, work: Vector): void {
    const { q } = this;
    const recent = new Columns(
      q.rows,
      this.rank - first,
      q.entries.part(first * q.rows, (this.rank - first) * q.rows),
    );
    const own = coefficients.offset + 8 * first;
    recent.addProjection(1, rest.offset, own);
    recent.addCombination(-1, own, rest.offset);
    if (length(rest) <= negligible || this.rank === q.columns) return;
    const left = q.leading(this.rank).orthonormalise(rest, coefficients, work);
    if (left <= negligible) return;
    coefficients.values[this.rank] = left;
    copy(rest, q.column(this.rank++));
  }

  /** L·Lᵀ += c·cᵀ, by rotating c into the columns of L. */
  private include(c: Vector): void {
    for (let k = 0; k < this.rank; k++) {
      const [column, tail] = [this.triangle.column(k), c].map((vector) => vector.part(k, this.rank - k));
      const [a, b] = [column.values[0], tail.values[0]];
      if (b !== 0) rotate(a / Math.hypot(a, b), b / Math.hypot(a, b), column, tail);
    }
  }

  /** Turns Q into the singular vectors and L into the singular values, and keeps the first `most`. */
  private compress(most: number): number[] {
    const { q, triangle, rank } = this;
    return this.arena.withScratch((scratch) => {
      const vectors = triangle.leading(rank).pick(scratch, [...Array(rank).keys()]);
      const values = singularDecomposition(vectors)
        .slice(0, most)
        .filter((value) => value > 0);
      const turned = scratch.vector(q.rows * values.length);
      if (values.length > 0) this.product(1, q.leading(rank), vectors.leading(values.length), turned);
      copy(turned, q.entries);
      scale(0, triangle.entries);
      values.forEach((value, k) => (triangle.column(k).values[k] = value));
      this.rank = values.length;
      return values;
    });
  }
}
