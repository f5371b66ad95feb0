import { symmetricEigenpairs, type SymmetricEigenpair } from "@morphogen/linalg";

export function dotProduct(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index] * b[index];
  return sum;
}

/** JᵀJ with the columns of J scaled to length 1, in its eigenvectors. The scaling takes the units out. */
export class NormalEquations {
  readonly lengths: readonly number[];
  /** In ascending order. They add up to the number of columns that are not zero. */
  readonly modes: readonly SymmetricEigenpair[];

  constructor(private readonly columns: readonly (readonly number[])[]) {
    const lengths = (this.lengths = columns.map((column) => Math.sqrt(dotProduct(column, column)) || 1));
    this.modes = symmetricEigenpairs(
      columns.map((a, i) => columns.map((b, j) => dotProduct(a, b) / lengths[i] / lengths[j])),
    );
  }

  /** J·step. */
  change(step: readonly number[]): number[] {
    const { columns } = this;
    return columns[0].map((_, row) => columns.reduce((sum, column, i) => sum + column[row] * step[i], 0));
  }

  /** The length of the scaled step. */
  length(step: readonly number[]): number {
    return Math.hypot(...step.map((change, i) => change * this.lengths[i]));
  }

  /** The step that minimises ‖r + J·step‖² + damping·‖scaled step‖². */
  step(residuals: readonly number[], damping: number): number[] {
    const gradient = this.columns.map((column, i) => dotProduct(column, residuals) / this.lengths[i]);
    const weights = this.modes.map(
      ({ value, vector }) => -dotProduct(vector, gradient) / (Math.max(value, 0) + damping),
    );
    return this.lengths.map(
      (length, i) =>
        this.modes.reduce((sum, { vector }, mode) => sum + weights[mode] * vector[i], 0) / length,
    );
  }
}
