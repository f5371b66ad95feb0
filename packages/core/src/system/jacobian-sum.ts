import { SparseMatrix, type SparsePattern } from "@morphogen/linalg";
import type { Arena, Vector } from "@morphogen/wasm";
import type { Operator } from "../contracts/index.js";
import { InputError } from "../errors.js";

/** The union of some patterns and the diagonal, and where each pattern's entries lie in it. */
function unite(
  arena: Arena,
  size: number,
  patterns: readonly SparsePattern[],
): { pattern: SparsePattern; positions: Int32Array[] } {
  const starts = patterns.map((pattern) => pattern.rowStart.values);
  const columns = patterns.map((pattern) => pattern.column.values);
  const positions = columns.map((column) => new Int32Array(column.length));
  const rowStart = new Int32Array(size + 1);
  const united = new Int32Array(columns.reduce((sum, column) => sum + column.length, size));
  const cursors = new Int32Array(patterns.length);
  let count = 0;

  for (let row = 0; row < size; row++) {
    for (let last = -1; ; count++) {
      let next = last < row ? row : size;
      for (let part = 0; part < patterns.length; part++) {
        if (cursors[part] < starts[part][row + 1]) next = Math.min(next, columns[part][cursors[part]]);
      }
      if (next === size) break;
      for (let part = 0; part < patterns.length; part++) {
        if (cursors[part] < starts[part][row + 1] && columns[part][cursors[part]] === next)
          positions[part][cursors[part]++] = count;
      }
      united[count] = last = next;
    }
    rowStart[row + 1] = count;
  }
  const column = arena.indicesOf(united.subarray(0, count));
  return { pattern: { rows: size, columns: size, rowStart: arena.indicesOf(rowStart), column }, positions };
}

/** Weighted sums of the Jacobians of some operators, on one pattern that is worked out once. */
export class JacobianSum {
  private layout?: { matrix: SparseMatrix; positions: Int32Array[] };

  /** @param lagged Hold fixed whatever the model marks `lagged`. */
  constructor(
    private readonly arena: Arena,
    private readonly operators: readonly Operator[],
    private readonly lagged = false,
  ) {}

  /**
   * Σ weights[k]·∂operators[k]/∂u. Each call overwrites the same matrix.
   * @param dropNonFinite Leave out slopes such as that of √u at 0. Only an iteration that checks its result may.
   */
  assemble(t: number, u: Vector, weights: readonly number[], dropNonFinite = false): SparseMatrix {
    const parts = this.operators.map((operator) => this.jacobianOf(operator, t, u));
    if (!this.layout) {
      const { pattern, positions } = unite(
        this.arena,
        u.length,
        parts.map((part) => part.pattern),
      );
      this.layout = { matrix: SparseMatrix.zeros(this.arena, pattern), positions };
    }
    const { matrix, positions } = this.layout;
    const sum = matrix.entries.values.fill(0);
    for (let part = 0; part < parts.length; part++) {
      const [entries, places, weight] = [parts[part].entries.values, positions[part], weights[part]];
      if (weight === 0) continue;
      for (let entry = 0; entry < places.length; entry++) {
        if (!dropNonFinite || Number.isFinite(entries[entry])) sum[places[entry]] += weight * entries[entry];
      }
    }
    return matrix;
  }

  private jacobianOf(operator: Operator, t: number, u: Vector): SparseMatrix {
    const matrix =
      this.lagged && !operator.linear ? operator.laggedJacobian?.(t, u) : operator.jacobian?.(t, u);
    if (matrix) return matrix;
    throw new InputError(
      `This needs a ${this.lagged ? "lagged " : ""}Jacobian, which is not built for this discretisation. Choose another, or an integrator or study that needs none.`,
    );
  }
}
