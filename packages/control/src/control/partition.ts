import { blockOf, InputError, type Block, type Operator, type System } from "@morphogen/core";
import { copy, SparseMatrix } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";

/** Which unknowns of a whole system are its state. The others are controls. */
export class Partition {
  readonly blocks: readonly Block[];
  readonly size: number;
  /** For each unknown of the whole, its place in the state, or -1. */
  readonly places: Int32Array;
  private readonly origins: readonly Block[];

  constructor(
    readonly whole: System,
    controls: readonly string[],
  ) {
    this.origins = whole.blocks.filter(({ name }) => !controls.includes(name));
    this.places = new Int32Array(whole.size).fill(-1);
    let count = 0;
    this.blocks = this.origins.map((block) => {
      for (let i = 0; i < block.size; i++) this.places[block.start + i] = count++;
      return { ...block, start: count - block.size };
    });
    this.size = count;
  }

  /** Leaves the controls in `whole` as they are. */
  embed(state: Vector, whole: Vector): void {
    this.blocks.forEach((block, index) => copy(blockOf(state, block), blockOf(whole, this.origins[index])));
  }

  extract(whole: Vector, state: Vector): void {
    this.blocks.forEach((block, index) => copy(blockOf(whole, this.origins[index]), blockOf(state, block)));
  }
}

interface Layout {
  readonly matrix: SparseMatrix;
  /** Where each entry of `matrix` lies in the whole Jacobian. */
  readonly sources: Int32Array;
  /** The entries in the rows of the state and the columns of the controls. */
  readonly coupling: { readonly entries: number[]; readonly rows: number[]; readonly columns: number[] };
}

function layoutOf({ places, size, whole: { arena } }: Partition, { pattern }: SparseMatrix): Layout {
  const [starts, column] = [pattern.rowStart.values, pattern.column.values];
  const [rowStart, columns, sources]: number[][] = [[0], [], []];
  const coupling: Layout["coupling"] = { entries: [], rows: [], columns: [] };
  for (let row = 0; row < pattern.rows; row++) {
    if (places[row] < 0) continue;
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      if (places[column[entry]] >= 0) {
        columns.push(places[column[entry]]);
        sources.push(entry);
      } else {
        coupling.entries.push(entry);
        coupling.rows.push(places[row]);
        coupling.columns.push(column[entry]);
      }
    }
    rowStart.push(columns.length);
  }
  const own = {
    rows: size,
    columns: size,
    rowStart: arena.indicesOf(rowStart),
    column: arena.indicesOf(columns),
  };
  return { matrix: SparseMatrix.zeros(arena, own), sources: Int32Array.from(sources), coupling };
}

/** The Jacobian of an operator of the whole system, in the rows of the state: by the state, and by the controls. */
export class PartitionedJacobian {
  private layout?: Layout;

  constructor(
    private readonly partition: Partition,
    private readonly operator: Operator,
  ) {}

  byState(t: number, whole: Vector): SparseMatrix {
    const { jacobian, layout } = this.assemble(t, whole);
    const [from, to, { sources }] = [jacobian.entries.values, layout.matrix.entries.values, layout];
    for (let entry = 0; entry < sources.length; entry++) to[entry] = from[sources[entry]];
    return layout.matrix;
  }

  /** The rows of the state that a control enters. */
  controlledRows(t: number, whole: Vector): readonly number[] {
    return (this.layout ?? this.assemble(t, whole).layout).coupling.rows;
  }

  /** out += factor·(∂F/∂controls)ᵀ·multiplier, where `out` is a vector of the whole. */
  addByControls(t: number, whole: Vector, factor: number, multiplier: Vector, out: Vector): void {
    const { jacobian, layout } = this.assemble(t, whole);
    const { entries, rows, columns } = layout.coupling;
    const [slopes, from, to] = [jacobian.entries.values, multiplier.values, out.values];
    for (let k = 0; k < entries.length; k++) to[columns[k]] += factor * slopes[entries[k]] * from[rows[k]];
  }

  private assemble(t: number, whole: Vector): { jacobian: SparseMatrix; layout: Layout } {
    const jacobian = this.operator.jacobian?.(t, whole);
    if (!jacobian)
      throw new InputError('This discretisation gives no Jacobians, and so has no adjoint. Use "fem".', {
        path: ["discretisation"],
      });
    return { jacobian, layout: (this.layout ??= layoutOf(this.partition, jacobian)) };
  }
}
