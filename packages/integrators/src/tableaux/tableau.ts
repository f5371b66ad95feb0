/** A Butcher tableau. Rows of `a` may stop short; what is missing is 0. */
export interface Tableau {
  readonly order: number;
  readonly a: readonly (readonly number[])[];
  readonly b: readonly number[];
  readonly c: readonly number[];
  /** Weights of a method of one order less, for an error estimate. */
  readonly embedded?: readonly number[];
}

/** Two tableaux with the same `c`, one for each part of a sum of terms. */
export interface AdditiveTableau {
  readonly explicit?: Tableau;
  /** Lower triangular. */
  readonly implicit?: Tableau;
}

export function entryOf({ a }: Tableau, i: number, j: number): number {
  return a[i][j] ?? 0;
}

function transformed(tableau: Tableau, entry: (i: number, j: number) => number): Tableau {
  const { order, b, c } = tableau;
  return { order, b, a: b.map((_, i) => b.map((__, j) => entry(i, j))), c: c.map((node) => 1 - node) };
}

/** The method whose step of −h undoes a step of h. */
export function reflected(tableau: Tableau): Tableau {
  return transformed(tableau, (i, j) => tableau.b[j] - entryOf(tableau, i, j));
}

/** The method that marches the discrete adjoint backwards. No weight may be 0, and the order may drop. */
export function transposed(tableau: Tableau): Tableau {
  const { b } = tableau;
  if (b.includes(0)) throw new RangeError("A tableau with a zero weight cannot be transposed");
  return transformed(tableau, (i, j) => (b[j] * entryOf(tableau, j, i)) / b[i]);
}
