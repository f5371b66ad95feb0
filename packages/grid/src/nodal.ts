import type { Scheme, Sites } from "@morphogen/assembly";
import type { DisplayField, DisplayMesh, Species } from "@morphogen/core";
import { WHOLE_DOMAIN } from "@morphogen/mesh";

/** The parts of a scheme that follow from every species having one unknown at each of some sites. */
export function nodalFields(
  species: readonly Species[],
  sites: Sites,
  mesh: DisplayMesh,
  location: DisplayField["location"],
): Pick<Scheme, "blocks" | "represent" | "display"> {
  return {
    blocks: species.map(({ name }) => ({ name, size: sites.elements })),
    represent: (formulas, evaluator) =>
      Object.fromEntries(
        Object.entries(formulas).map(([name, formula]) => [name, evaluator.sample(sites, formula)]),
      ),
    display(evaluator) {
      const fields = species.map(({ name }) => ({
        name,
        location,
        components: 1,
        values: evaluator.block(name),
      }));
      return [{ region: WHOLE_DOMAIN, mesh, fields }];
    },
  };
}
