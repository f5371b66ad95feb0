// Interior penalty methods (Arnold, 1982; Rivière, Wheeler and Girault, 1999; Dawson, Sun and Wheeler, 2004):
//   Σ ∫ D∇u·∇w + Σ ∫ −{D∇u·n}[w] + κ{D∇w·n}[u] + (σD/h)[u][w], with the sign turned, as it is a rate.
import type { Form, Test } from "@morphogen/assembly";
import type { Species } from "@morphogen/core";
import { add, apply, mul, neg, sub, sym, type Expr } from "@morphogen/expr";
import {
  combination,
  diffusionMatrix,
  dot,
  scaled,
  type BrokenSpace,
  type BrokenWall,
  type ExprVector,
  type Trace,
} from "@morphogen/fem";
import { inverseSpacing } from "./penalty.js";

export interface PenaltyMethod {
  /** κ: −1 makes the form symmetric. */
  readonly symmetry: number;
  /** σ on inner facets. Walls take twice this. */
  readonly penalty: number;
}

/** The diffusion of one species. */
class InteriorPenalty {
  private readonly matrix: readonly ExprVector[];

  constructor(
    private readonly space: BrokenSpace,
    private readonly species: Species,
    private readonly method: PenaltyMethod,
  ) {
    this.matrix = diffusionMatrix(species, space.mesh.spaceDimension);
  }

  cellForm(): Form {
    const { space, matrix } = this;
    const cells = space.inCells(space.degreeFor(matrix.flat(), 2 * space.options.order - 2));
    const field = cells.fieldOf(this.species);
    const flux = matrix.map((row) => neg(cells.of(dot(row, field.gradient))));
    return { tag: "diffusion", sites: cells.frame, tests: field.testGradient(flux) };
  }

  innerForm(): Form {
    const { space, species } = this;
    const traces = space.onInnerFacets(species, space.degreeFor(this.matrix.flat(), 2 * space.options.order));
    const [near, far] = traces;
    const conormals = traces.map((trace) => this.conormal(trace));
    const [nearSlope, farSlope] = traces.map((trace, side) =>
      dot(conormals[side], trace.fieldOf(species).gradient),
    );
    const diffusivity = mul(0.5, add(...traces.map((trace, side) => dot(conormals[side], trace.normal))));
    const jump = sub(near.fieldOf(species).value, far.fieldOf(species).value);
    const gain = sub(
      mul(0.5, sub(nearSlope, farSlope)),
      mul(mul(this.method.penalty, diffusivity, inverseSpacing(traces)), jump),
    );
    const tests = [
      ...this.tests(near, gain, scaled(mul(0.5, jump), conormals[0])),
      ...this.tests(far, neg(gain), scaled(mul(-0.5, jump), conormals[1])),
    ];
    return { tag: "diffusion", sites: near.frame, tests };
  }

  wallForm({ condition: { formula }, placement }: BrokenWall): Form {
    const { space, species } = this;
    const weighted = scaled(sub(sym(species.name), formula), this.matrix.flat());
    const wall = space.onFacets(placement, space.degreeFor(weighted, space.options.order));
    const field = wall.fieldOf(species);
    const value = wall.of(formula);
    const conormal = this.conormal(wall);
    // A diffusivity such as u vanishes ahead of a front, and the wall's value must still get in.
    const diffusivity = apply(
      "max",
      dot(conormal, wall.normal),
      dot(this.conormal(wall, value), wall.normal),
    );
    const jump = sub(field.value, value);
    const gain = sub(
      dot(conormal, field.gradient),
      mul(mul(2 * this.method.penalty, diffusivity, inverseSpacing([wall])), jump),
    );
    return { tag: "diffusion", sites: wall.frame, tests: this.tests(wall, gain, scaled(jump, conormal)) };
  }

  /** Dᵀn, with the species at its own value or at the one given. */
  private conormal(trace: Trace, value?: Expr): Expr[] {
    const replaced = (other: Species): Expr | undefined => (other === this.species ? value : undefined);
    const rows = this.matrix.map((row) => row.map((entry) => trace.limitOf(entry, replaced)));
    return combination(trace.normal, rows, rows.length);
  }

  private tests(trace: Trace, gain: Expr, jumpFlux: ExprVector): Test[] {
    const field = trace.fieldOf(this.species);
    return [...field.test(gain), ...field.testGradient(scaled(-this.method.symmetry, jumpFlux))];
  }
}

export function interiorPenaltyForms(space: BrokenSpace, species: Species, method: PenaltyMethod): Form[] {
  if (!species.diffusion) return [];
  const diffusion = new InteriorPenalty(space, species, method);
  const fixed = space.facetsOf(species).walls.filter(({ condition }) => condition.kind === "value");
  return [diffusion.cellForm(), diffusion.innerForm(), ...fixed.map((wall) => diffusion.wallForm(wall))];
}
