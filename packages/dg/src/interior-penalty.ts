// Interior penalty methods (Arnold, 1982; Rivière, Wheeler and Girault, 1999; Dawson, Sun and Wheeler, 2004):
//   Σ ∫ D∇u·∇w + Σ ∫ −{D∇u·n}[w] + κ{D∇w·n}[u] + (σD/h)[u][w], with the sign turned, as it is a rate.
// Under a transport law, D is the matrix of the law in every term, so the scheme keeps its eigenvalues.
import type { Form, Test } from "@morphogen/assembly";
import { InputError, type Diffusivity, type ModelBindings, type Species } from "@morphogen/core";
import { add, apply, mul, neg, sub, sym, type Expr } from "@morphogen/expr";
import {
  combination,
  diffusionMatrix,
  dot,
  foreignTerms,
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

/** The flux −D∇v of a species u, where the driver v is u itself or another. */
class InteriorPenalty {
  private readonly matrix: readonly ExprVector[];

  constructor(
    private readonly space: BrokenSpace,
    private readonly species: Species,
    private readonly flux: { readonly driver: Species; readonly diffusion: Diffusivity },
    private readonly method: PenaltyMethod,
  ) {
    this.matrix = diffusionMatrix(flux, space.mesh.spaceDimension);
  }

  forms(): Form[] {
    const { space, species } = this;
    const { driver } = this.flux;
    const fixedWalls = (of: Species): BrokenWall[] =>
      space.wallsOf(of).filter(({ condition }) => condition.kind === "value");
    const walls =
      driver === species
        ? fixedWalls(species).map((wall) => this.wallForm(wall))
        : [
            ...fixedWalls(species).map((wall) => this.passingForm(wall)),
            ...fixedWalls(driver).map((wall) => this.drivenForm(wall)),
          ];
    return [this.cellForm(), this.innerForm(), ...walls];
  }

  private cellForm(): Form {
    const { space, matrix } = this;
    const cells = space.inCells(this.species, space.degreeFor(matrix.flat(), 2 * space.options.order - 2));
    const field = cells.fieldOf(this.species);
    const flux = matrix.map((row) => neg(cells.of(dot(row, cells.fieldOf(this.flux.driver).gradient))));
    return { tag: "diffusion", sites: cells.frame, tests: field.testGradient(flux) };
  }

  private innerForm(): Form {
    const { space, species } = this;
    const traces = space.onInnerFacets(species, space.degreeFor(this.matrix.flat(), 2 * space.options.order));
    const [near, far] = traces;
    const drivers = traces.map((trace) => trace.fieldOf(this.flux.driver));
    const conormals = traces.map((trace) => this.conormal(trace));
    const [nearSlope, farSlope] = drivers.map(({ gradient }, side) => dot(conormals[side], gradient));
    const diffusivity = mul(0.5, add(...traces.map((trace, side) => dot(conormals[side], trace.normal))));
    const jump = sub(drivers[0].value, drivers[1].value);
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

  private wallForm({ condition: { formula }, placement }: BrokenWall): Form {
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

  /** Where the species is fixed, the flux that another drives passes through the wall. */
  private passingForm({ placement }: BrokenWall): Form {
    const { space } = this;
    const wall = space.onFacets(placement, space.degreeFor(this.matrix.flat(), 2 * space.order - 1));
    const gain = dot(this.conormal(wall), wall.fieldOf(this.flux.driver).gradient);
    return { tag: "diffusion", sites: wall.frame, tests: wall.fieldOf(this.species).test(gain) };
  }

  /** Where that other is fixed, it jumps to its value. This costs a flux only where one can pass. */
  private drivenForm({ condition: { formula }, placement }: BrokenWall): Form {
    const { space } = this;
    const gap = sub(sym(this.flux.driver.name), formula);
    const wall = space.onFacets(placement, space.degreeFor(scaled(gap, this.matrix.flat()), space.order));
    const [jump, conormal] = [wall.of(gap), this.conormal(wall)];
    const penalty = mul(2 * this.method.penalty, dot(conormal, wall.normal), inverseSpacing([wall]));
    const gain = neg(mul(wall.whereFixed(this.species), penalty, jump));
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

export function interiorPenaltyForms(
  space: BrokenSpace,
  species: Species,
  law: ModelBindings["transport"],
  method: PenaltyMethod,
): Form[] {
  const foreign = foreignTerms(law, species).map(({ driver: name, coefficient }) => {
    const [driver] = space.model.species.filter((other) => other.name === name);
    if (space.skeletonOf(driver) === space.skeletonOf(species))
      return { driver, diffusion: { kind: "scalar", value: coefficient } as const };
    throw new InputError(
      `Under dg, cross-diffusion between a continuous species and one that feels the walls is not built. Use "fem".`,
      { path: ["transport"] },
    );
  });
  const own = species.diffusion ? [{ driver: species, diffusion: species.diffusion }] : [];
  return [...own, ...foreign].flatMap((flux) => new InteriorPenalty(space, species, flux, method).forms());
}
