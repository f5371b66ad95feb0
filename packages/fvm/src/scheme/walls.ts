// Fluxes through the boundary. In these formulas a species means its value at the wall.
import { solveLocally, type Form, type LocalEquation, type Sampling } from "@morphogen/assembly";
import type { BoundaryCondition, Species, TransportLaw } from "@morphogen/core";
import {
  add,
  apply,
  div,
  isZero,
  mul,
  namesIn,
  ONE,
  sub,
  substitute,
  substitution,
  sym,
  ZERO,
} from "@morphogen/expr";
import type { Expr } from "@morphogen/expr";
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
    /** Where a condition says nothing of the value, reports extrapolate the field, as `at` does. */
    private readonly purpose: "fluxes" | "reports" = "fluxes",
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

  /** Solves all the conditions together for the values at the wall. */
  private nameWallValues(): void {
    const { layout, patch, sites, normal } = this;
    const species = new Set(layout.species.map(({ name }) => name));
    layout.species.forEach(({ name }, index) => {
      if (!isClosed(patch.conditions[index])) setNormalSlope(sites, name, normal, this.slope(name));
    });
    // A slope depends on the value at the wall, so the equations must show that.
    const withSlopes = substitution((name) =>
      species.has(name) || !Object.hasOwn(sites.derived, name) ? undefined : sites.derived[name],
    );
    const equations = layout.species.map((own, index) => {
      const equation = this.equationOf(own, patch.conditions[index]);
      return { ...equation, residual: withSlopes(equation.residual) };
    });
    for (const [name, value] of solveLocally(equations)) sites.redefine(name, () => value);
  }

  private equationOf(own: Species, condition: BoundaryCondition): LocalEquation {
    const { law } = this;
    const { name } = own;
    const { kind, formula } = condition;
    const [wall, inside, speed] = [sym(name), leftOf(name), speedAlong(own, this.normal)];
    const equalTo = (value: Expr, start = ZERO): LocalEquation => ({
      name,
      residual: sub(wall, value),
      start,
    });
    if (kind === "value") {
      const names = namesIn(formula);
      return equalTo(formula, this.layout.species.some((other) => names.has(other.name)) ? inside : ZERO);
    }
    if (own.values === "cells") return equalTo(inside);
    if (law?.kind === "flux" && law.mixture && law.species.includes(name))
      return equalTo(sub(inside, mul(safeShare(law.species), dropOf(name))));
    const conductance = this.conductance(own);
    const isFree = law?.species.includes(name) || (isZero(conductance) && isZero(speed));
    if (isFree || (this.purpose === "reports" && isClosed(condition)))
      return equalTo(sub(inside, dropOf(name)));
    const carried = kind === "influx" ? convectiveFlux(speed, conductance, inside, wall) : ZERO;
    if (isZero(conductance) || (isZero(formula) && isZero(carried))) return equalTo(inside);
    return { name, residual: sub(mul(conductance, sub(wall, inside)), add(carried, formula)), start: inside };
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

  private carriedOut(own: Species, { kind }: BoundaryCondition): Expr {
    const [speed, inside] = [speedAlong(own, this.normal), leftOf(own.name)];
    if (kind === "influx") return ZERO;
    if (this.patch.gap === 0) return mul(speed, inside);
    const wall = sym(own.name);
    return kind === "value" ? convectiveFlux(speed, this.conductance(own), inside, wall) : mul(speed, wall);
  }
}
