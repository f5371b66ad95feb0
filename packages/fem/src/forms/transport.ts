import type { Form } from "@morphogen/assembly";
import { isZero, mul, neg, sym } from "@morphogen/expr";
import { dot, scaled } from "../sites/vectors.js";
import { groupBy, type Layout, type Resident } from "../space/layout.js";
import { SpeciesFrame } from "../space/species-frame.js";
import { diffusiveInflow, gradientOf } from "./fluxes.js";

/** −∫ D∇u·∇v. Species that need the same rule share one pass through the cells. */
export function diffusionForms(layout: Layout): Form[] {
  const { mesh, order } = layout;
  const all = layout.residents
    .filter(({ species }) => species.diffusion ?? species.drive)
    .map((resident) => ({
      resident,
      flux: diffusiveInflow(resident.species, mesh.spaceDimension),
    }));
  return groupBy(all, ({ resident }) => resident.region)
    .flatMap((neighbours) => groupBy(neighbours, ({ flux }) => layout.quadratureDegree(flux, order - 1)))
    .map((alike) => {
      const sites = SpeciesFrame.integrating(
        layout,
        alike[0].resident.region,
        alike.flatMap(({ flux }) => flux),
        order - 1,
      );
      const tests = alike.flatMap(({ resident, flux }) =>
        sites.fieldOf(resident).testGradient(flux.map(neg)),
      );
      return { tag: "diffusion", sites, tests };
    });
}

/** ∫ u b·∇v in the conservative form, which makes the total flux the natural condition; else −∫ b·∇u v. */
export function convectionForms(layout: Layout, resident: Resident): Form[] {
  const { species, region } = resident;
  const { velocity } = species;
  if (!velocity) return [];
  if (species.form === "conservative") {
    const flux = scaled(sym(species.name), velocity);
    const sites = SpeciesFrame.integrating(layout, region, flux, layout.order - 1);
    const inner: Form = { tag: "convection", sites, tests: sites.fieldOf(resident).testGradient(flux) };
    return [inner, ...wallFlowForms(layout, resident, "diffusiveInflux")];
  }
  const rate = neg(dot(velocity, gradientOf(species, velocity.length)));
  const sites = SpeciesFrame.integrating(layout, region, [rate], layout.order);
  const inner: Form = { tag: "convection", sites, tests: sites.fieldOf(resident).test(rate) };
  return [inner, ...wallFlowForms(layout, resident, "influx")];
}

/** The total influx is D ∂u/∂n − u b·n. This adds that difference where a wall states the unnatural one. */
export function wallFlowForms(
  layout: Layout,
  resident: Resident,
  kind: "influx" | "diffusiveInflux",
): Form[] {
  const { name, velocity = [] } = resident.species;
  const flux = scaled(sym(name), velocity);
  return resident.walls
    .filter(({ condition }) => condition.kind === kind)
    .map(({ region }) => {
      const sites = SpeciesFrame.integrating(layout, region, flux, layout.order);
      const outflow = dot(flux, sites.normalOf(resident));
      return {
        tag: "convection",
        sites,
        tests: sites.fieldOf(resident).test(mul(kind === "influx" ? 1 : -1, outflow)),
      };
    });
}

/** ∫ g·v over each wall with a prescribed flux g. */
export function boundaryForms(layout: Layout, resident: Resident): Form[] {
  return resident.walls
    .filter(({ condition }) => condition.kind !== "value" && !isZero(condition.formula))
    .map(({ condition: { formula }, region }) => {
      const sites = SpeciesFrame.integrating(layout, region, [formula], layout.order);
      return { tag: "boundary", sites, tests: sites.fieldOf(resident).test(formula) };
    });
}
