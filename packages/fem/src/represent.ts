import type { Evaluator, Scheme } from "@morphogen/assembly";
import { AXES, InputError, type DiscretisationContext } from "@morphogen/core";
import { differentiate, mul, namesIn, sub, type Expr } from "@morphogen/expr";
import { widthOf } from "@morphogen/mesh";
import { solveAffine } from "./auxiliary.js";
import { poolMeans } from "./compartments/forms.js";
import type { FemOptions } from "./options.js";
import { simplexRule } from "./reference/quadrature.js";
import type { Layout, Resident } from "./space/layout.js";
import { SpeciesFrame } from "./space/species-frame.js";

/** Turns formulas into unknowns. Fixed nodes keep their boundary values under every projection. */
export function representation(
  context: DiscretisationContext,
  layout: Layout,
  projection: FemOptions["projection"],
): Scheme["represent"] {
  function project(resident: Resident, formula: Expr, evaluator: Evaluator): Float64Array {
    const { space, region, species } = resident;
    if (space.size === 0) return new Float64Array(0);
    if (projection === "nodal") return evaluator.sample(space.sitesAt(), formula);
    const sites = new SpeciesFrame(layout, region, simplexRule(region.dimension, 2 * layout.order + 3), []);
    const field = sites.fieldOf(resident);
    if (projection === "lumped") {
      const masses = space.lumpedMasses();
      return evaluator.integrate(sites, field.test(formula)).map((load, entry) => load / masses[entry]);
    }
    const error = sub(formula, field.value);
    let tests = field.test(error);
    if (projection === "ritz") {
      if (context.model.inputs.some((input) => namesIn(formula).has(input))) {
        throw new InputError(
          `A Ritz projection needs the gradient of the data for ${species.name}, which noise and files lack. Use "projection: l2".`,
        );
      }
      const slopes = field.testGradient(
        field.gradient.map((own, axis) => sub(differentiate(formula, AXES[axis]), own)),
      );
      // Without fixed nodes the gradient leaves a constant open, and a weak L² term settles it.
      const pinned = space.nodeOfEntry.length > space.size;
      tests = pinned ? slopes : [...slopes, ...field.test(mul(widthOf(layout.mesh) ** -2, error))];
    }
    return solveAffine(context, { sites, tests }, evaluator.integrate(sites, tests));
  }

  return (formulas, evaluator) =>
    Object.fromEntries(
      [...layout.residents, ...layout.pools]
        .filter(({ species }) => Object.hasOwn(formulas, species.name))
        .map((resident) => [
          resident.species.name,
          "space" in resident
            ? project(resident, formulas[resident.species.name], evaluator)
            : poolMeans(layout, resident, formulas[resident.species.name], evaluator),
        ]),
    );
}
