// The mixed method has no gradient but the one that its fluxes imply.
import { dependenciesOf, diffusionFormulas, InputError, type Species } from "@morphogen/core";
import { add, div, neg, ZERO, type Expr } from "@morphogen/expr";
import type { Trace } from "../broken/trace.js";
import { foreignTerms } from "../forms/cross-diffusion.js";
import { combination, dot, inverseTransposed, type ExprVector } from "../sites/vectors.js";
import type { MixedLayout } from "./layout.js";

/** A species, and then all whose gradients drive it, directly or not. */
function coupledTo({ law, space }: MixedLayout, species: Species): Species[] {
  const found = new Set([species]);
  for (const one of found) {
    const drivers = foreignTerms(law, one).map(({ driver }) => driver);
    for (const other of space.model.species) if (drivers.includes(other.name)) found.add(other);
  }
  return [...found];
}

/** The coefficients that the flux of a species is divided by. */
export function resistedBy(layout: MixedLayout, species: Species): Expr[] {
  return coupledTo(layout, species).flatMap((one) => [
    ...diffusionFormulas(one),
    ...foreignTerms(layout.law, one).map(({ coefficient }) => coefficient),
  ]);
}

export function checkInvertible(layout: MixedLayout, species: Species): void {
  const refuse = (what: string, ...path: string[]): InputError =>
    new InputError(`The mixed method cannot treat ${what}. Use "fem" or "dg".`, { path });
  if (dependenciesOf(layout.space.model, resistedBy(layout, species)).gradients)
    throw refuse("a diffusivity that depends on a gradient", "species", species.name, "diffusion");
  const coupled = coupledTo(layout, species);
  const odd = coupled.length > 1 && coupled.find(({ diffusion }) => diffusion?.kind !== "scalar");
  if (!odd) return;
  const what = odd.diffusion
    ? `cross-diffusion beside the diffusion tensor of ${odd.name}: that is not built`
    : `cross-diffusion with ${odd.name}, which does not diffuse by its own gradient`;
  throw refuse(what, "transport");
}

/** −D⁻¹(q + the drive). Under a transport law, D is the matrix that couples the species. */
export function gradientOf(layout: MixedLayout, trace: Trace, species: Species): ExprVector {
  const { diffusion, name } = species;
  const size = trace.map.position.length;
  if (species.uniform || trace.placement.dimension === 0) return trace.map.position.map(() => ZERO);
  if (!diffusion) {
    throw new InputError(
      `The mixed method takes a gradient from the flux, and ${name} has none, as it does not diffuse. Use "fem".`,
    );
  }
  const onFacet = trace.frame.region.dimension < trace.placement.dimension;
  const inCell = (formula: Expr): Expr => (onFacet ? trace.limitOf(formula) : trace.of(formula));
  const coupled = coupledTo(layout, species);
  const fluxes = coupled.map((one) =>
    layout
      .fluxOn(trace.sidesOf(one)[0], one)
      .value.map((entry, axis) => neg(add(entry, inCell(one.drive?.[axis] ?? ZERO)))),
  );
  if (diffusion.kind === "tensor") {
    const rows = diffusion.rows.map((row) => row.map(inCell));
    return solvedInPlane(trace, rows, fluxes[0]);
  }
  if (coupled.length === 1) return fluxes[0].map((entry) => div(entry, inCell(diffusion.value)));
  const coefficient = (moved: Species, { name: driver }: Species): Expr =>
    moved.name === driver
      ? diffusionFormulas(moved)[0]
      : (foreignTerms(layout.law, moved).find((term) => term.driver === driver)?.coefficient ?? ZERO);
  const columns = coupled.map((driver) => coupled.map((moved) => inCell(coefficient(moved, driver))));
  return combination(inverseTransposed(columns)[0], fluxes, size);
}

/** With ∇u = Σ aₗ∇λₗ, the equations are ∇λₖ·D∇u = ∇λₖ·load. So on a surface, D acts within the cell's plane. */
function solvedInPlane({ map }: Trace, rows: readonly ExprVector[], load: ExprVector): ExprVector {
  const duals = map.cornerGradients.slice(1);
  const images = duals.map((dual) => rows.map((row) => dot(row, dual)));
  const gram = duals.map((dual) => images.map((image) => dot(dual, image)));
  const loads = duals.map((dual) => dot(dual, load));
  return combination(combination(loads, inverseTransposed(gram), duals.length), duals, load.length);
}
