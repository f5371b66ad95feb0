import type { Snapshot, System } from "@morphogen/core";
import { Columns } from "../dense/columns.js";
import { operatorsOf, type Recipe } from "./galerkin.js";

export function recipeToSnapshot({ bases, interpolations }: Recipe): Snapshot {
  const vectors: Record<string, Float64Array> = {};
  bases.forEach((basis, block) => (vectors[`basis ${block}`] = basis.entries.values.slice()));
  for (const [key, interpolation] of interpolations) {
    interpolation.forEach(({ rows, weights }, block) => {
      vectors[`${key} rows ${block}`] = Float64Array.from(rows);
      vectors[`${key} weights ${block}`] = weights.entries.values.slice();
    });
  }
  return {
    numbers: Object.fromEntries(bases.map(({ columns }, block) => [`rank ${block}`, columns])),
    vectors,
  };
}

export function recipeFromSnapshot(full: System, name: string, { numbers, vectors }: Snapshot): Recipe {
  const matrix = (rows: number, block: number, key: string): Columns =>
    new Columns(rows, numbers[`rank ${block}`], full.arena.vectorOf(vectors[key]));
  const keys = operatorsOf(full)
    .map(([key]) => key)
    .filter((key) => vectors[`${key} rows 0`]);
  const interpolationOf = (key: string): { rows: number[]; weights: Columns }[] =>
    full.blocks.map((_, block) => {
      const rows = [...vectors[`${key} rows ${block}`]];
      return { rows, weights: matrix(rows.length, block, `${key} weights ${block}`) };
    });
  return {
    name,
    bases: full.blocks.map(({ size }, block) => matrix(size, block, `basis ${block}`)),
    interpolations: new Map(keys.map((key) => [key, interpolationOf(key)])),
  };
}
