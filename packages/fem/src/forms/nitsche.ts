// A boundary value that follows the solution cannot be written into the nodes beforehand, so it is imposed weakly
// (Nitsche, 1971), with upwinding where a flow enters.
import type { Form } from "@morphogen/assembly";
import { add, apply, mul, sub, substitute, sym } from "@morphogen/expr";
import { combination, dot, lengthOf, scaled } from "../sites/vectors.js";
import type { Layout, Resident } from "../space/layout.js";
import { SpeciesFrame } from "../space/species-frame.js";
import { diffusionMatrix } from "./fluxes.js";

export function nitscheForms(layout: Layout, resident: Resident): Form[] {
  const { species, coupledWalls } = resident;
  const { order, mesh } = layout;
  const { dimension } = resident.region;
  const matrix = diffusionMatrix(species, mesh.spaceDimension);
  // Twice what the trace inequality asks for.
  const penalty = 2 * (dimension + 1) * order * (order + dimension - 1);

  return coupledWalls.map(({ condition: { formula }, region }) => {
    const jump = sub(sym(species.name), formula);
    const speeds = (species.velocity ?? []).map((entry) => apply("abs", entry));
    const sites = SpeciesFrame.integrating(
      layout,
      region,
      [jump, ...(species.drive ?? []), ...scaled(jump, [...matrix.flat(), ...speeds])],
      order,
    );
    const field = sites.fieldOf(resident);
    const normal = sites.normalOf(resident);
    const conormal = combination(normal.slice(0, matrix.length), matrix, normal.length);
    const across = dot(conormal, normal);
    const diffusivity = apply("max", across, substitute(across, { [species.name]: formula }));
    const inverseHeight = lengthOf(sites.hostMapOf(resident).cornerGradients[dimension]);
    const inflow = apply("max", mul(-1, dot(species.velocity ?? [], normal)), 0);
    const gain = sub(
      add(dot(conormal, field.gradient), dot(species.drive ?? [], normal)),
      mul(add(mul(penalty, diffusivity, inverseHeight), inflow), jump),
    );
    return {
      tag: "diffusion",
      sites,
      tests: [...field.test(gain), ...field.testGradient(scaled(jump, conormal))],
    };
  });
}
