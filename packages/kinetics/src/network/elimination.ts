export type Rows = readonly (readonly number[])[];

/** Stoichiometric numbers are small whole numbers or close to it, so one absolute bound serves. */
export const NEGLIGIBLE = 1e-10;

/** A combination of the given rows, and what it comes to. */
export interface Combination {
  readonly weights: readonly number[];
  readonly row: readonly number[];
}

export function plainCombinations(rows: Rows): Combination[] {
  return rows.map((row, index) => ({ row, weights: rows.map((_, other) => Number(other === index)) }));
}

/** a·first + b·second. */
export function combine(a: number, first: Combination, b: number, second: Combination): Combination {
  const mix = (left: readonly number[], right: readonly number[]): number[] =>
    left
      .map((value, at) => a * value + b * right[at])
      .map((value) => (Math.abs(value) < NEGLIGIBLE ? 0 : value));
  return { weights: mix(first.weights, second.weights), row: mix(first.row, second.row) };
}

export interface Elimination {
  /** Column → the combination that is 1 there and 0 in the other columns of this map. */
  readonly pivots: ReadonlyMap<number, Combination>;
  /** For each row that depends on earlier ones, the weights with which they all cancel. */
  readonly dependencies: ReadonlyMap<number, readonly number[]>;
}

/** Gauss–Jordan elimination that remembers how it combined the rows. */
export function eliminate(rows: Rows): Elimination {
  const pivots = new Map<number, Combination>();
  const dependencies = new Map<number, readonly number[]>();
  plainCombinations(rows).forEach((given, index) => {
    let rest = given;
    for (const [column, pivot] of pivots)
      if (rest.row[column] !== 0) rest = combine(1, rest, -rest.row[column], pivot);
    const column = rest.row.findIndex((value) => value !== 0);
    if (column < 0) return void dependencies.set(index, rest.weights);
    rest = combine(1 / rest.row[column], rest, 0, rest);
    for (const [other, pivot] of pivots) {
      if (pivot.row[column] !== 0) pivots.set(other, combine(1, pivot, -pivot.row[column], rest));
    }
    pivots.set(column, rest);
  });
  return { pivots, dependencies };
}
