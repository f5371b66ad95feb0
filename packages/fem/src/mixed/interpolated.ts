// Interpolated coefficients (Lu, Zhang, Cao, Li and Yang, 2016): φ(u) becomes Σⱼ φ(uⱼ)wⱼ, which needs no quadrature.
import type { Form } from "@morphogen/assembly";
import { dependenciesOf, type Species } from "@morphogen/core";
import { add, neg, type Expr } from "@morphogen/expr";
import { reactionForm } from "../broken/local.js";
import type { BrokenSpace } from "../broken/space.js";
import { Trace } from "../broken/trace.js";
import { nodalRule } from "../reference/lagrange.js";
import { simplexRule } from "../reference/quadrature.js";
import type { MixedOptions } from "./options.js";

function termsOf(formula: Expr): Expr[] {
  if (formula.kind !== "apply") return [formula];
  const { operation, args } = formula;
  if (operation === "+") return args.flatMap(termsOf);
  if (operation === "-") return [...termsOf(args[0]), ...termsOf(args[1]).map(neg)];
  return operation === "negate" ? termsOf(args[0]).map(neg) : [formula];
}

/** The nodes, and where to take a linear w so that its value there stands for its integral against wⱼ. */
function nodesOf(space: BrokenSpace, nodes: MixedOptions["nodes"]): [Trace, Trace] {
  const { dimension } = space.mesh;
  if (space.options.order === 0 || nodes !== "corners") {
    const inner = space.inCells(simplexRule(dimension, 2 * space.options.order));
    return [inner, inner];
  }
  const rule = nodalRule(dimension, 1);
  const corners = space.inCells(rule);
  const points = rule.points.map((point) => point.map((share) => (1 + share) / (dimension + 2)));
  const centres = { ...corners.placement, points };
  return [corners, new Trace(space, corners.frame, centres)];
}

/** Terms that hold no species are sources, and are still integrated. */
export function interpolatedReactions(space: BrokenSpace, nodes: MixedOptions["nodes"]): Form[] {
  const partOf = ({ reaction, exactReaction }: Species, interpolated: boolean): Expr =>
    add(
      ...termsOf(reaction).filter(
        (term) => (!exactReaction && dependenciesOf(space.model, [term]).solution) === interpolated,
      ),
    );
  const [values, weights] = nodesOf(space, nodes);
  const tests = space.model.species.flatMap((species) =>
    weights.fieldOf(species).test(values.of(partOf(species, true))),
  );
  return [
    { tag: "reaction", sites: values.frame, tests },
    reactionForm(space, (species) => partOf(species, false)),
  ];
}
