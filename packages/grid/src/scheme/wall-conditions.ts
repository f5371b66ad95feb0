import { crossTerms, once, solveLocally, type Form, type LocalEquation } from "@morphogen/assembly";
import { gradientName, type BoundaryCondition, type Species } from "@morphogen/core";
import { add, isZero, mul, neg, sub, substitute, substitution, sym, ZERO, type Expr } from "@morphogen/expr";
import { positivePart } from "./convective-flux.js";
import { isHomogeneousFlux } from "./patches.js";
import {
  diffusivePull,
  diffusivity,
  isDiagonal,
  readsState,
  selfDiffusivity,
  speed,
  type Problem,
} from "./problem.js";

/** Readings of a species near a wall: its nearest node, the wall value with zero slope, and its extrapolation. */
export const nearest = ({ name }: Species): string => `#nearest ${name}`;
export const flat = ({ name }: Species): string => `#flat ${name}`;
export const extrapolated = ({ name }: Species): string => `#extrapolated ${name}`;

export const WALL_TAGS = ["diffusion", "convection", "boundary"] as const satisfies Form["tag"][];

/** How a species meets a wall. */
export interface Contact {
  readonly species: Species;
  readonly axis: number;
  /** The outward normal along the axis. */
  readonly sign: number;
  readonly condition: BoundaryCondition;
  /** What it gains there by exchanges, beside its condition. */
  readonly exchanged?: Expr;
}

/** The values and fluxes of the species that end at one wall. In its formulas a species means its value there. */
export class WallConditions {
  /** Each species at the wall, and the normal slope of those that diffuse, from all conditions together. */
  readonly values = once(() => this.solve());

  /**
   * The problem with its transport law taken at the nearest nodes. Taken at the wall values, the law would give
   * their equations false roots wherever a layer is not resolved.
   */
  private readonly frozen: Problem;

  constructor(
    private readonly problem: Problem,
    private readonly contacts: readonly Contact[],
  ) {
    const { law } = problem;
    const inside = Object.fromEntries(contacts.map(({ species }) => [species.name, sym(nearest(species))]));
    const freeze = (row: readonly Expr[]): Expr[] => row.map((entry) => substitute(entry, inside));
    this.frozen =
      law?.kind === "matrix" ? { ...problem, law: { ...law, matrix: law.matrix.map(freeze) } } : problem;
  }

  /** For reports. Where a condition says nothing of the value, the field is extrapolated, as `at` does. */
  reportedValues(): Record<string, Expr> {
    const free = this.contacts.filter(
      ({ species, condition, exchanged }) =>
        species.values !== "cells" && isHomogeneousFlux(condition) && !exchanged,
    );
    const plain = new Set(free.flatMap(({ species: { name }, axis }) => [name, gradientName(name, axis)]));
    return Object.fromEntries(Object.entries(this.values()).filter(([name]) => !plain.has(name)));
  }

  /** One term's share of what enters, per unit measure. Exchanges are left out. */
  influx(tag: (typeof WALL_TAGS)[number], contact: Contact): Expr {
    const { kind, formula } = contact.condition;
    if (tag === "convection") return this.convectiveInflux(contact);
    if (tag === "diffusion") return kind === "value" ? this.fluxFromValue(contact) : ZERO;
    return kind === "value" ? ZERO : formula;
  }

  conductance({ species, axis }: Contact): Expr {
    return mul(
      this.problem.lattice[axis].wallConductance,
      selfDiffusivity(this.frozen, species, diffusivity(species, axis)),
    );
  }

  /** A diffusivity that vanishes at the wall value must still let the species out, so it is taken half way in. */
  private fluxFromValue({ species, axis, sign }: Contact): Expr {
    const halfway = Object.fromEntries(
      this.contacts.map(({ species: own }) => [own.name, mul(0.5, add(sym(own.name), sym(flat(own))))]),
    );
    const adjust = (value: Expr): Expr => substitute(value, halfway);
    return mul(sign, diffusivePull(this.problem, species, axis, { adjust }));
  }

  /** b·n·u. Outward speed above `limit` carries the value from inside, since the grid misses the layer at the wall. */
  private carriedOut(contact: Contact, limit: Expr): Expr {
    const { species } = contact;
    const outward = outwardSpeed(contact);
    if (isZero(outward)) return ZERO;
    const inside = sym(
      this.problem.options.convection === "biased" ? extrapolated(species) : nearest(species),
    );
    const wall = sym(species.name);
    return add(mul(outward, wall), mul(positivePart(sub(outward, limit)), sub(inside, wall)));
  }

  private convectiveInflux(contact: Contact): Expr {
    const { species, condition } = contact;
    const divergence =
      species.form === "advective" ? mul(outwardSpeed(contact), sym(nearest(species))) : ZERO;
    return condition.kind === "influx"
      ? divergence
      : sub(divergence, this.carriedOut(contact, this.conductance(contact)));
  }

  private solve(): Record<string, Expr> {
    const slopes = Object.fromEntries(
      this.contacts
        .filter((contact) => !isZero(this.conductance(contact)))
        .map(({ species, axis, sign }) => [
          gradientName(species.name, axis),
          mul(sign * this.problem.lattice[axis].wallConductance, sub(sym(species.name), sym(flat(species)))),
        ]),
    );
    const withSlopes = substitution((name) => (Object.hasOwn(slopes, name) ? slopes[name] : undefined));
    const values = solveLocally(
      this.contacts
        .map((contact) => this.equationOf(contact))
        .map((equation) => ({ ...equation, residual: withSlopes(equation.residual) })),
    );
    return { ...slopes, ...Object.fromEntries(values) };
  }

  private equationOf(contact: Contact): LocalEquation {
    const { species, axis, sign, condition, exchanged = ZERO } = contact;
    const { name } = species;
    const equalTo = (value: Expr, start = ZERO): LocalEquation => ({
      name,
      residual: sub(sym(name), value),
      start,
    });
    const { kind, formula } = condition;
    const start = sym(flat(species));
    if (kind === "value") return equalTo(formula, readsState(formula, this.problem) ? start : ZERO);
    if (species.values === "cells") return equalTo(sym(nearest(species)));
    const conductance = this.conductance(contact);
    if (isZero(conductance))
      return equalTo(sym(isZero(outwardSpeed(contact)) ? extrapolated(species) : nearest(species)));
    if (this.isFlat(contact)) return equalTo(start);
    const carried = kind === "influx" ? this.carriedOut(contact, mul(0.5, conductance)) : ZERO;
    const pull = mul(sign, diffusivePull(this.frozen, species, axis));
    return { name, residual: add(pull, neg(carried), neg(add(formula, exchanged))), start };
  }

  /** Whether nothing gives a species a slope at the wall: no flux, flow or shear, nor a species that drives it. */
  private isFlat(contact: Contact): boolean {
    const linked = new Set([contact]);
    for (const { species } of linked) {
      const drivers = crossTerms(this.problem.law, species.name).map(({ driver }) => driver);
      for (const other of this.contacts) if (drivers.includes(other.species.name)) linked.add(other);
    }
    return [...linked].every(
      (own) =>
        isHomogeneousFlux(own.condition) &&
        !own.exchanged &&
        !isZero(this.conductance(own)) &&
        (own.condition.kind !== "influx" || isZero(outwardSpeed(own))) &&
        isDiagonal(own.species, this.problem.lattice),
    );
  }
}

function outwardSpeed({ species, axis, sign }: Contact): Expr {
  return mul(sign, speed(species, axis));
}
