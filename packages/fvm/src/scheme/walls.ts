// Fluxes through the boundary. In these formulas a species means its value at the wall.
import type { Form, Sampling } from "@morphogen/assembly";
import type { BoundaryCondition, Species, TransportLaw } from "@morphogen/core";
import {
  add,
  apply,
  div,
  isZero,
  mul,
  neg,
  ONE,
  sub,
  substitute,
  sym,
  ZERO,
  type Expr,
} from "@morphogen/expr";
import { blendedSpots, weighing } from "../volumes/samplings.js";
import { crossDiffusion, diffusivityAlong, leftOf, setNormalSlope, speedAlong } from "./coefficients.js";
import type { Layout, SiteNames } from "./layout.js";
import type { Patch } from "./patches.js";
import { convectiveFlux } from "./scharfetter-gummel.js";

const isClosed = ({ kind, formula }: BoundaryCondition): boolean => kind !== "value" && isZero(formula);

/** How much a species falls from the cell's centre to the wall, if it goes on as it comes. */
const dropOf = (name: string): Expr => mul(0.5, sub(sym(`#inner ${name}`), leftOf(name)));

/** The share of the extrapolation that leaves no fraction negative. One share for all keeps their sum. */
function safeShare(mixture: readonly string[]): Expr {
  return mixture
    .map((name) => {
      const room = apply("max", leftOf(name), 0);
      return apply("if", apply(">", dropOf(name), room), div(room, dropOf(name)), 1);
    })
    .reduce((least, share) => apply("min", least, share), ONE);
}

/** One patch of the boundary, with the names of its formulas. */
export class WallPatch {
  readonly sites: SiteNames;
  private readonly normal: readonly Expr[];

  constructor(
    private readonly layout: Layout,
    private readonly patch: Patch,
    private readonly law: TransportLaw<Expr> | undefined,
  ) {
    const { cell, inner, position, measure } = patch;
    const pairs = new Int32Array(2 * cell.length).map((_, at) => (at % 2 ? inner : cell)[at >> 1]);
    const sites = layout.sites(
      blendedSpots(layout.volumes.cells, weighing(pairs, [1.5, -0.5]), position, measure),
    );
    this.sites = sites;
    this.normal = patch.normal.map((values, axis) => sites.column(`#normal ${axis}`, values));
    for (const { name } of layout.species) {
      sites.unknown[`#left ${name}`] = layout.reading(name, () => weighing(pairs, [1, 0]));
      sites.unknown[`#inner ${name}`] = layout.reading(name, () => weighing(pairs, [0, 1]));
    }
    if (patch.gap > 0) this.nameWallValues();
  }

  forms(): Form[] {
    const { layout, patch, sites } = this;
    const weights = patch.measure.map(
      (measure, piece) => measure / layout.volumes.cells.measure[patch.cell[piece]],
    );
    const gain: Sampling = { kind: "rows", width: 1, indices: patch.cell, weights };
    const form = (tag: Form["tag"], influx: (own: Species, condition: BoundaryCondition) => Expr): Form => ({
      tag,
      sites,
      tests: layout.species.flatMap((own, index) =>
        patch.gap === 0 && patch.conditions[index].kind === "value"
          ? []
          : layout.test(own.name, gain, influx(own, patch.conditions[index])),
      ),
    });
    return [
      form("diffusion", (own, { kind }) => (kind === "value" ? this.diffusiveInflux(own) : ZERO)),
      form("convection", (own, condition) => {
        const divergence =
          own.form === "advective" ? mul(speedAlong(own, this.normal), leftOf(own.name)) : ZERO;
        return sub(divergence, this.carriedOut(own, condition));
      }),
      form("boundary", (_, { kind, formula }) => (kind === "value" ? ZERO : formula)),
    ];
  }

  private nameWallValues(): void {
    const { layout, patch, sites, law } = this;
    const mixture = law?.kind === "flux" && law.mixture ? law.species : [];
    const share = safeShare(mixture);
    layout.species.forEach(({ name }, index) => {
      const condition = patch.conditions[index];
      if (condition.kind === "value") sites.redefine(name, () => condition.formula);
      else if (mixture.includes(name))
        sites.redefine(name, () => sub(leftOf(name), mul(share, dropOf(name))));
      if (!isClosed(condition)) setNormalSlope(sites, name, this.normal, this.slope(name));
    });
  }

  private slope(name: string): Expr {
    return div(sub(sym(name), leftOf(name)), this.patch.gap);
  }

  /** Half way from the centre to the wall, so that a diffusivity that vanishes at the wall still lets a species out. */
  private halfway(coefficient: Expr): Expr {
    const means = this.layout.species.map(
      ({ name }) => [name, mul(0.5, add(sym(name), leftOf(name)))] as const,
    );
    return substitute(coefficient, Object.fromEntries(means));
  }

  private conductance(own: Species): Expr {
    return div(this.halfway(diffusivityAlong(own, this.normal)), this.patch.gap);
  }

  private diffusiveInflux(own: Species): Expr {
    const { name } = own;
    const crossed = crossDiffusion(
      this.law,
      name,
      (other) => this.slope(other),
      (entry) => this.halfway(entry),
    );
    return add(mul(this.conductance(own), sub(sym(name), leftOf(name))), crossed);
  }

  private carriedOut(own: Species, { kind, formula }: BoundaryCondition): Expr {
    const [speed, inside] = [speedAlong(own, this.normal), leftOf(own.name)];
    if (kind === "influx") return ZERO;
    if (this.patch.gap === 0) return mul(speed, inside);
    const conductance = this.conductance(own);
    if (kind === "value") return convectiveFlux(speed, conductance, inside, sym(own.name));
    return mul(speed, add(inside, apply("if", apply(">", conductance, 0), div(formula, conductance), 0)));
  }
}
