import {
  once,
  solveLocally,
  type Form,
  type LocalEquation,
  type Sites,
  type Unknown,
} from "@morphogen/assembly";
import { gradientName, type BoundaryCondition, type Species } from "@morphogen/core";
import { add, isZero, mul, neg, sub, substitute, substitution, sym, ZERO, type Expr } from "@morphogen/expr";
import type { Line } from "../lattice/line.js";
import { Points, SHARE, testFrom, unknownFrom, type Reading } from "../lattice/points.js";
import { atWall } from "../lattice/stations.js";
import { positivePart } from "./convective-flux.js";
import { isHomogeneousFlux, type Patch } from "./patches.js";
import { diffusivity, isDiagonal, readsState, speed, type Problem } from "./problem.js";

/** Readings of a species near a wall: its nearest node, the wall value with zero slope, and its extrapolation. */
const nearest = ({ name }: Species): string => `#nearest ${name}`;
const flat = ({ name }: Species): string => `#flat ${name}`;
const extrapolated = ({ name }: Species): string => `#extrapolated ${name}`;

/** The fluxes through one patch of the boundary. In its formulas a species means its value at the wall. */
export class Wall {
  private readonly axis: number;
  private readonly line: Line;
  /** The outward normal along the axis. */
  private readonly sign: number;
  private readonly species: readonly Species[];
  private readonly points: Points;
  private readonly readings: Record<string, Unknown>;
  private readonly gain: Reading;
  private readonly wallValues = once(() => this.solveConditions());

  constructor(
    private readonly problem: Problem,
    readonly patch: Patch,
  ) {
    const { axis, end } = patch.side;
    const line = problem.lattice[axis];
    [this.axis, this.line, this.sign, this.species] = [axis, line, 2 * end - 1, problem.model.species];
    this.points = new Points(problem.lattice, { [axis]: atWall(line, end) }, patch.selection);
    const inwards = (weights: readonly number[]): Reading =>
      this.points.reading(axis, () => ({
        nodes: weights.map((_, depth) => line.fromWall(end, depth)),
        weights,
      }));
    const [first, level] = [inwards([1]), inwards(line.flatWallWeights)];
    this.gain = inwards([1 / line.measure(0)]);
    this.readings = Object.fromEntries(
      this.species.flatMap((species) => [
        [nearest(species), unknownFrom(species.name, first)],
        [flat(species), unknownFrom(species.name, level)],
        [extrapolated(species), unknownFrom(species.name, this.points.value)],
      ]),
    );
  }

  forms(): Form[] {
    const { conditions } = this.patch;
    return [
      this.form("diffusion", (species, index) =>
        conditions[index].kind === "value" ? this.fluxFromValue(species) : ZERO,
      ),
      this.form("convection", (species, index) => this.convectiveInflux(species, conditions[index])),
      this.form("boundary", (_, index) =>
        conditions[index].kind === "value" ? ZERO : conditions[index].formula,
      ),
    ];
  }

  /** The part of the diffusion that comes from prescribed values alone, where diffusivities are constant. */
  dataForm(): Form {
    return this.form("diffusion", (species, index) => {
      const { kind, formula } = this.patch.conditions[index];
      return kind === "value" ? mul(this.conductance(species), formula) : ZERO;
    });
  }

  /** For reports. Where a condition says nothing of the value, the field is extrapolated, as `at` does. */
  reportSites(): Sites {
    const free = this.species.filter(
      ({ values }, index) => values !== "cells" && isHomogeneousFlux(this.patch.conditions[index]),
    );
    const plain = new Set(free.flatMap(({ name }) => [name, gradientName(name, this.axis)]));
    const derived = Object.entries(this.wallValues()).filter(([name]) => !plain.has(name));
    return this.points.sites(this.species, this.readings, Object.fromEntries(derived));
  }

  private form(tag: Form["tag"], influx: (species: Species, index: number) => Expr): Form {
    const tests = this.species.map((species, index) =>
      testFrom(species.name, this.gain, mul(sym(SHARE), influx(species, index))),
    );
    return { tag, sites: this.points.sites(this.species, this.readings, this.wallValues()), tests };
  }

  private conductance(species: Species): Expr {
    return mul(this.line.wallConductance, diffusivity(species, this.axis));
  }

  private outwardSpeed(species: Species): Expr {
    return mul(this.sign, speed(species, this.axis));
  }

  /** D∇u·n, with each diffusivity passed through `adjust`. */
  private diffusiveInflux(species: Species, adjust = (value: Expr): Expr => value): Expr {
    const parts = this.problem.lattice.map((_, other) =>
      mul(adjust(diffusivity(species, this.axis, other)), sym(gradientName(species.name, other))),
    );
    return mul(this.sign, add(...parts));
  }

  /** A diffusivity that vanishes at the wall value must still let the species out, so it is taken half way in. */
  private fluxFromValue(species: Species): Expr {
    const halfway = Object.fromEntries(
      this.species.map((own) => [own.name, mul(0.5, add(sym(own.name), sym(flat(own))))]),
    );
    return this.diffusiveInflux(species, (value) => substitute(value, halfway));
  }

  /** b·n·u. Outward speed above `limit` carries the value from inside, since the grid misses the layer at the wall. */
  private carriedOut(species: Species, limit: Expr): Expr {
    const outward = this.outwardSpeed(species);
    if (isZero(outward)) return ZERO;
    const inside = sym(
      this.problem.options.convection === "biased" ? extrapolated(species) : nearest(species),
    );
    const wall = sym(species.name);
    return add(mul(outward, wall), mul(positivePart(sub(outward, limit)), sub(inside, wall)));
  }

  private convectiveInflux(species: Species, { kind }: BoundaryCondition): Expr {
    const divergence =
      species.form === "advective" ? mul(this.outwardSpeed(species), sym(nearest(species))) : ZERO;
    return kind === "influx"
      ? divergence
      : sub(divergence, this.carriedOut(species, this.conductance(species)));
  }

  /** Each species at the wall, and the normal slope of those that diffuse, from all conditions together. */
  private solveConditions(): Record<string, Expr> {
    const slopes = Object.fromEntries(
      this.species
        .filter((species) => !isZero(this.conductance(species)))
        .map((species) => [
          gradientName(species.name, this.axis),
          mul(this.sign * this.line.wallConductance, sub(sym(species.name), sym(flat(species)))),
        ]),
    );
    const equations = this.species.map((species, index) =>
      this.equationOf(species, this.patch.conditions[index]),
    );
    const withSlopes = substitution((name) => (Object.hasOwn(slopes, name) ? slopes[name] : undefined));
    const values = solveLocally(
      equations.map((equation) => ({ ...equation, residual: withSlopes(equation.residual) })),
    );
    return { ...slopes, ...Object.fromEntries(values) };
  }

  private equationOf(species: Species, condition: BoundaryCondition): LocalEquation {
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
    const still = isZero(this.outwardSpeed(species));
    if (isZero(this.conductance(species)))
      return equalTo(sym(still ? extrapolated(species) : nearest(species)));
    const carried = kind === "influx" ? this.carriedOut(species, mul(0.5, this.conductance(species))) : ZERO;
    if (isZero(formula) && isZero(carried) && isDiagonal(species, this.problem.lattice))
      return equalTo(start);
    return { name, residual: add(this.diffusiveInflux(species), neg(carried), neg(formula)), start };
  }
}
