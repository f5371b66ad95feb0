import { gradientName, type Species } from "@morphogen/core";
import { add, sym, ZERO, type Expr } from "@morphogen/expr";
import { dot, scaled, type ExprVector } from "../sites/vectors.js";

export function gradientOf({ name }: Species, spaceDimension: number): Expr[] {
  return Array.from({ length: spaceDimension }, (_, axis) => sym(gradientName(name, axis)));
}

/** D times a vector. */
export function diffused({ diffusion }: Species, vector: ExprVector): Expr[] {
  if (!diffusion) return vector.map(() => ZERO);
  return diffusion.kind === "scalar"
    ? scaled(diffusion.value, vector)
    : diffusion.rows.map((row) => dot(row, vector));
}

/** Minus the diffusive flux: D∇u and the drive. */
export function diffusiveInflow(species: Species, spaceDimension: number): Expr[] {
  return diffused(species, gradientOf(species, spaceDimension)).map((entry, axis) =>
    add(entry, species.drive?.[axis] ?? 0),
  );
}

/** The rows of D; none if the species does not diffuse. */
export function diffusionMatrix(
  { diffusion }: Pick<Species, "diffusion">,
  spaceDimension: number,
): readonly ExprVector[] {
  if (diffusion?.kind !== "scalar") return diffusion?.rows ?? [];
  const axes = Array.from({ length: spaceDimension }, (_, axis) => axis);
  return axes.map((row) => axes.map((column) => (row === column ? diffusion.value : ZERO)));
}
