// Formulas that are negative where a model would diffuse backwards.
import { add, apply, div, mul, pow, sub, ZERO, type Expr } from "@morphogen/expr";
import type { Diffusivity, MatrixLaw, Species } from "../contracts/index.js";

type Entries = (row: number, column: number) => Expr;

/** Both have the units of a diffusivity. */
export interface Ellipticity {
  readonly least: Expr;
  readonly size: Expr;
}

const pairsBelow = (count: number): [number, number][] =>
  Array.from({ length: count }).flatMap((_, i) =>
    Array.from({ length: i }, (_, j): [number, number] => [i, j]),
  );

const minorOf = (d: Entries, [i, j]: [number, number]): Expr =>
  sub(mul(d(i, i), d(j, j)), mul(d(i, j), d(j, i)));

function determinantOfThree(d: Entries): Expr {
  const cofactor = (j: number): Expr =>
    sub(mul(d(1, (j + 1) % 3), d(2, (j + 2) % 3)), mul(d(1, (j + 2) % 3), d(2, (j + 1) % 3)));
  return add(...[0, 1, 2].map((j) => mul(d(0, j), cofactor(j))));
}

/** @param minors Those of order 1, then those of order 2, and so on. */
function leastOf(minors: readonly (readonly Expr[])[], size: Expr): Ellipticity {
  const scaled = minors.flatMap((alike, power) =>
    alike.map((minor) => (power === 0 ? minor : apply("if", size, div(minor, pow(size, power)), 0))),
  );
  return { least: scaled.reduce((least, minor) => apply("min", least, minor)), size };
}

/** It has the sign of the least eigenvalue of the symmetric part. */
export function ofDiffusivity(diffusion: Diffusivity): Ellipticity {
  const rows = diffusion.kind === "scalar" ? [[diffusion.value]] : diffusion.rows;
  const d: Entries = (i, j) => (i === j ? rows[i][i] : mul(0.5, add(rows[i][j], rows[j][i])));
  const minors = [
    rows.map((_, i) => d(i, i)),
    pairsBelow(rows.length).map((pair) => minorOf(d, pair)),
    rows.length === 3 ? [determinantOfThree(d)] : [],
  ];
  return leastOf(minors, add(...rows.flat().map((entry) => apply("abs", entry))));
}

/**
 * The matrix of a law need not be definite, as in chemotaxis, but no eigenvalue may have a negative real part. These are
 * the conditions of Routh and Hurwitz for up to three species, and the first two of them for more. Its size does not
 * depend on the species' units. There is no such formula beside a diffusion tensor.
 */
export function ofLaw(law: MatrixLaw<Expr>, species: readonly Species[]): Ellipticity | undefined {
  const own: Expr[] = [];
  for (const name of law.species) {
    const { diffusion } = species.find((one) => one.name === name) ?? {};
    if (diffusion?.kind === "tensor") return undefined;
    own.push(diffusion?.value ?? ZERO);
  }
  const d: Entries = (i, j) => (i === j ? add(law.matrix[i][i], own[i]) : law.matrix[i][j]);
  const [diagonal, pairs] = [own.map((_, i) => d(i, i)), pairsBelow(own.length)];
  const [trace, second] = [add(...diagonal), add(...pairs.map((pair) => minorOf(d, pair)))];
  const third =
    own.length === 3 ? [determinantOfThree(d), sub(mul(trace, second), determinantOfThree(d))] : [];
  const size = add(
    ...diagonal.map((entry) => apply("abs", entry)),
    ...pairs.map(([i, j]) => apply("sqrt", apply("abs", mul(d(i, j), d(j, i))))),
  );
  return leastOf([[trace], [second], third], size);
}
