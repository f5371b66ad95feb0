// A transport law that is a matrix A adds −Σⱼ Aᵢⱼ∇uⱼ to the flux of species i. It is written into the species, so
// that walls, stabilisation and estimators see the whole flux.
import { crossTerms, type CrossTerm } from "@morphogen/assembly";
import {
  gradientName,
  type Diffusivity,
  type Model,
  type ModelBindings,
  type Species,
} from "@morphogen/core";
import { add, mul, sym, type Expr } from "@morphogen/expr";

type Law = ModelBindings["transport"];

/** The terms of a species' row that lie off the diagonal. */
export function foreignTerms(law: Law, { name }: Species): CrossTerm[] {
  return crossTerms(law, name).filter(({ driver }) => driver !== name);
}

function raised(diffusion: Diffusivity | undefined, extra: Expr): Diffusivity {
  if (diffusion?.kind !== "tensor") return { kind: "scalar", value: add(diffusion?.value ?? 0, extra) };
  const rows = diffusion.rows.map((row, axis) => row.with(axis, add(row[axis], extra)));
  return { kind: "tensor", rows };
}

/** The model with the diagonal of the law added to the diffusivities. */
export function withLawDiagonal(model: Model, law: Law): Model {
  const species = model.species.map((one) => {
    const own = crossTerms(law, one.name).find(({ driver }) => driver === one.name);
    return own ? { ...one, diffusion: raised(one.diffusion, own.coefficient) } : one;
  });
  return { ...model, species };
}

/** That model, with the rest of the law added to the drives. */
export function withLaw(model: Model, law: Law, spaceDimension: number): Model {
  const species = withLawDiagonal(model, law).species.map((one) => {
    const terms = foreignTerms(law, one);
    const driveAlong = (axis: number): Expr =>
      add(
        one.drive?.[axis] ?? 0,
        ...terms.map(({ driver, coefficient }) => mul(coefficient, sym(gradientName(driver, axis)))),
      );
    const drive = Array.from({ length: spaceDimension }, (_, axis) => driveAlong(axis));
    return terms.length > 0 ? { ...one, drive } : one;
  });
  return { ...model, species };
}
