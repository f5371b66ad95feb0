// Interpolated coefficients (Lu, Zhang, Cao, Li and Yang, 2016): φ(u) becomes Σⱼ φ(uⱼ)wⱼ, which needs no quadrature.
import type { Form } from "@morphogen/assembly";
import { dependenciesOf, type Species } from "@morphogen/core";
import { add, neg, type Expr } from "@morphogen/expr";
import { reactionForms } from "../broken/local.js";
import type { BrokenSpace } from "../broken/space.js";
import { Trace } from "../broken/trace.js";
import { nodalRule } from "../reference/lagrange.js";
import { simplexRule } from "../reference/quadrature.js";
import { groupBy } from "../space/layout.js";
import { bulkReaction } from "../tissue/forms.js";
import type { MixedOptions } from "./options.js";

function termsOf(formula: Expr): Expr[] {
  if (formula.kind !== "apply") return [formula];
  const { operation, args } = formula;
  if (operation === "+") return args.flatMap(termsOf);
  if (operation === "-") return [...termsOf(args[0]), ...termsOf(args[1]).map(neg)];
  return operation === "negate" ? termsOf(args[0]).map(neg) : [formula];
}

/** The nodes, and where to take a linear w so that its value there stands for its integral against wⱼ. */
function nodesOf(space: BrokenSpace, species: Species, nodes: MixedOptions["nodes"]): [Trace, Trace] {
  const { dimension } = space.elementOf(species);
  if (space.options.order === 0 || nodes !== "corners") {
    const inner = space.inCells(species, simplexRule(dimension, 2 * space.options.order));
    return [inner, inner];
  }
  const rule = nodalRule(dimension, 1);
  const corners = space.inCells(species, rule);
  const points = rule.points.map((point) => point.map((share) => (1 + share) / (dimension + 2)));
  const centres = { ...corners.placement, points };
  return [corners, new Trace(space, corners.frame, centres)];
}

/** Terms that hold no species are sources, and are still integrated. */
export function interpolatedReactions(space: BrokenSpace, nodes: MixedOptions["nodes"]): Form[] {
  const partOf = (species: Species, interpolated: boolean): Expr =>
    add(
      ...termsOf(bulkReaction(space.model, species)).filter(
        (term) => (!species.exactReaction && dependenciesOf(space.model, [term]).solution) === interpolated,
      ),
    );
  const forms = groupBy(space.model.species, (species) => space.skeletonOf(species)).map((alike): Form => {
    const [values, weights] = nodesOf(space, alike[0], nodes);
    const tests = alike.flatMap((species) =>
      weights.fieldOf(species).test(values.of(partOf(species, true), space.options.walls?.wallValue)),
    );
    return { tag: "reaction", sites: values.frame, tests };
  });
  return [...forms, ...reactionForms(space, (species) => partOf(species, false))];
}
