import { gradientName, type Species, type TransportLaw } from "@morphogen/core";
import { add, mul, sub, sym, ZERO, type Expr } from "@morphogen/expr";
import type { SiteNames } from "./layout.js";

/** n·D·n. A tensor is diagonal here, and then n lies along an axis. */
export function diffusivityAlong({ diffusion }: Species, normal: readonly Expr[]): Expr {
  if (diffusion?.kind !== "tensor") return diffusion?.value ?? ZERO;
  return add(...normal.map((component, axis) => mul(component, component, diffusion.rows[axis][axis])));
}

export function speedAlong({ velocity = [] }: Species, normal: readonly Expr[]): Expr {
  return add(...velocity.map((component, axis) => mul(component, normal[axis])));
}

/** Σ_j A_ij·slope_j, for a law that is a matrix. */
export function crossDiffusion(
  law: TransportLaw<Expr> | undefined,
  name: string,
  slope: (name: string) => Expr,
  adjust = (entry: Expr): Expr => entry,
): Expr {
  if (law?.kind !== "matrix") return ZERO;
  const row = law.matrix[law.species.indexOf(name)] ?? [];
  return add(...row.map((entry, column) => mul(adjust(entry), slope(law.species[column]))));
}

/** Gives a species' gradient this component along the normal, and leaves the rest. */
export function setNormalSlope(sites: SiteNames, name: string, normal: readonly Expr[], slope: Expr): void {
  const plain: Expr[] = [];
  normal.forEach((_, axis) => sites.redefine(gradientName(name, axis), (before) => (plain[axis] = before)));
  normal.forEach((own, axis) => {
    const tangential = normal.map((other, k) => mul(sub(Number(k === axis), mul(own, other)), plain[k]));
    sites.derived[gradientName(name, axis)] = add(mul(own, slope), ...tangential);
  });
}

/** The names of a species in the cells on the two sides of a face. */
export const namesAtEnds = (name: string): string[] => [`#left ${name}`, `#right ${name}`];
export const leftOf = (name: string): Expr => sym(namesAtEnds(name)[0]);
export const rightOf = (name: string): Expr => sym(namesAtEnds(name)[1]);
