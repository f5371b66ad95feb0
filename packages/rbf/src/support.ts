import { IDENTITY, type Known } from "@morphogen/assembly";
import { AXES, InputError } from "@morphogen/core";
import { add, mul, sub, sym, type Expr } from "@morphogen/expr";
import type { Point } from "@morphogen/mesh";

export const NORMAL = AXES.map((axis) => `#n${axis}`);

export function optionError(key: string, message: string): InputError {
  return new InputError(message, { path: ["discretisation", key] });
}

/** The square of the distance from entry `index` to a point. */
export function squareTo(points: Float64Array, index: number, to: Point): number {
  const x = points[3 * index] - to[0];
  const y = points[3 * index + 1] - to[1];
  const z = points[3 * index + 2] - to[2];
  return x * x + y * y + z * z;
}

/** Names the three components of interleaved vectors. */
export function knownTriples(
  names: readonly string[],
  values: Float64Array,
  sampling = IDENTITY,
): Record<string, Known> {
  const component = (axis: number): Float64Array =>
    new Float64Array(values.length / 3).map((_, at) => values[3 * at + axis]);
  return Object.fromEntries(names.map((name, axis) => [name, { values: component(axis), sampling }]));
}

/** P·D·P, where P takes the tangential part. */
export function tangentialTensor(rows: readonly (readonly Expr[])[]): Expr[][] {
  const right = rows.map(tangential);
  const columns = AXES.map((_, axis) => tangential(right.map((row) => row[axis])));
  return AXES.map((_, axis) => columns.map((column) => column[axis]));
}

/** b − (b·n) n. */
export function tangential(vector: readonly Expr[]): Expr[] {
  const height = add(...vector.map((component, axis) => mul(component, sym(NORMAL[axis]))));
  return vector.map((component, axis) => sub(component, mul(height, sym(NORMAL[axis]))));
}
