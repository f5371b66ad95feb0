import { KernelModule, type Arena, type Indices, type Vector } from "@morphogen/wasm";
import { singularError } from "../errors.js";
import type { Kernels } from "../kernel-function.js";
import { encoded } from "../kernels/scaling.generated.js";
import { SparseMatrix, type SparsePattern } from "../sparse/matrix.js";

const module =
  KernelModule.fromBase64<Kernels<"scaleSymmetric" | "balance" | "groupMaxima" | "applyScales">>(encoded);

/** A matrix this small is balanced thoroughly, entry by entry; a larger one group by group first. */
const SMALL = 128;

/** R·A·C, with diagonal R and C that remove the units of equations and unknowns. They are powers of two. */
export class Scaling {
  readonly rows: Vector;
  readonly columns: Vector;
  readonly scaled: SparseMatrix;
  private readonly kernels;
  private readonly sums: Vector;
  /** The group of each unknown, if there are several. */
  private readonly groupOf?: Indices;
  private readonly groups?: { readonly maxima: SparseMatrix; readonly scaling: Scaling };

  constructor(
    arena: Arena,
    private readonly pattern: SparsePattern,
    blockSizes: readonly number[] = [],
  ) {
    this.kernels = arena.kernels(module);
    this.rows = arena.vector(pattern.rows);
    this.columns = arena.vector(pattern.rows);
    this.sums = arena.vector(pattern.rows);
    this.scaled = SparseMatrix.zeros(arena, pattern);
    const sizes = blockSizes.filter((size) => size > 0);
    const count = sizes.length;
    if (count < 2) return;
    const { values } = (this.groupOf = arena.indices(pattern.rows));
    for (let group = 0, start = 0; group < count; start += sizes[group++])
      values.fill(group, start, start + sizes[group]);
    if (pattern.rows <= SMALL || count > SMALL) return;

    const rowStart = arena.indicesOf(Array.from({ length: count + 1 }, (_, row) => row * count));
    const column = arena.indicesOf(Array.from({ length: count * count }, (_, k) => k % count));
    const maxima = SparseMatrix.zeros(arena, { rows: count, columns: count, rowStart, column });
    this.groups = { maxima, scaling: new Scaling(arena, maxima.pattern) };
  }

  /** Makes the diagonal positive and near 1, if the matrix is symmetric with a diagonal of one sign. */
  trySymmetric(entries: Vector): boolean {
    const { rows, rowStart, column } = this.pattern;
    const found = this.kernels.scaleSymmetric(
      rows,
      rowStart.offset,
      column.offset,
      entries.offset,
      this.rows.offset,
      this.columns.offset,
      this.groupOf?.offset ?? 0,
    );
    if (found) this.apply(entries);
    return found !== 0;
  }

  /** Makes the magnitudes in each row and column add up to about 1. */
  balance(entries: Vector): void {
    this.startFromGroups(entries);
    const empty = this.sweep(entries);
    if (empty >= 0) throw singularError(empty);
    this.apply(entries);
  }

  private startFromGroups(entries: Vector): void {
    const columns = this.columns.values.fill(1);
    const { groups, groupOf: of } = this;
    if (!groups || !of) return;
    const { rows, rowStart, column } = this.pattern;
    const { maxima, scaling } = groups;
    this.kernels.groupMaxima(
      rows,
      rowStart.offset,
      column.offset,
      entries.offset,
      of.offset,
      maxima.pattern.rows,
      maxima.entries.offset,
    );
    scaling.columns.values.fill(1);
    if (scaling.sweep(maxima.entries) >= 0) return;
    const [scales, groupOf] = [scaling.columns.values, of.values];
    for (let j = 0; j < rows; j++) columns[j] = scales[groupOf[j]];
  }

  private sweep(entries: Vector): number {
    const { rows, rowStart, column } = this.pattern;
    const small = rows <= SMALL;
    return this.kernels.balance(
      rows,
      rowStart.offset,
      column.offset,
      entries.offset,
      this.rows.offset,
      this.columns.offset,
      this.sums.offset,
      small ? 200 : 30,
      small ? 0.2 : 0.5,
    );
  }

  private apply(entries: Vector): void {
    const { rows, rowStart, column } = this.pattern;
    this.kernels.applyScales(
      rows,
      rowStart.offset,
      column.offset,
      entries.offset,
      this.rows.offset,
      this.columns.offset,
      this.scaled.entries.offset,
    );
  }
}
