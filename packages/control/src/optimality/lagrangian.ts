// The Lagrangian J + Σ ∫ p·(r + ∇·(D∇u − b·u) − ∂u/∂t), differentiated by one species or control at a time.
import {
  conditionsOf,
  AXES,
  gradientName,
  type BoundaryCondition,
  type InputField,
  type IntegralCost,
  type Species,
} from "@morphogen/core";
import { add, differentiate, isZero, mul, namesIn, neg, ONE, sym, ZERO, type Expr } from "@morphogen/expr";
import { WHOLE_DOMAIN } from "@morphogen/mesh";
import { mentions, namesOf } from "../control/check.js";
import { adjointName } from "../control/models.js";
import type { Stage } from "../control/stage.js";
import { checkDerivable, underivable } from "./derivable.js";
import { Regions } from "./regions.js";

const slopeAlong = (name: string, axis: number): Expr => sym(gradientName(name, axis));

/** The derivative of (b·u − D∇u)·∇p, or of its advective form, through b and D alone. */
function transportSlope(
  { name: own, diffusion, velocity = [], form }: Species,
  name: string,
  dimension: number,
): Expr {
  const adjoint = adjointName(own);
  const carried = velocity.map((entry, axis) =>
    mul(
      differentiate(entry, name),
      form === "conservative"
        ? mul(sym(own), slopeAlong(adjoint, axis))
        : neg(mul(sym(adjoint), slopeAlong(own, axis))),
    ),
  );
  const axes = AXES.slice(0, dimension).map((_, axis) => axis);
  const entry = (i: number, j: number): Expr =>
    diffusion?.kind === "tensor" ? diffusion.rows[i][j] : diffusion && i === j ? diffusion.value : ZERO;
  const diffused = axes.flatMap((i) =>
    axes.map((j) => neg(mul(differentiate(entry(i, j), name), slopeAlong(own, j), slopeAlong(adjoint, i)))),
  );
  return add(...carried, ...diffused);
}

export class Lagrangian {
  /** The indicators of subregions that the slopes so far have named. */
  readonly inputs: Record<string, InputField> = {};
  readonly regions: Regions;
  private readonly costs: readonly IntegralCost[];

  constructor(readonly stage: Stage) {
    const { problem, costs } = stage;
    this.regions = new Regions(problem.domain);
    this.costs = costs.flat().map((cost) => (problem.time ? cost : { ...cost, when: "running" }));
  }

  isBulk(region: string): boolean {
    const { domain } = this.stage.problem;
    return region === WHOLE_DOMAIN || domain.regions.get(region) === domain.dimension;
  }

  indicator(region: string): Expr {
    if (region === WHOLE_DOMAIN) return ONE;
    this.inputs[`inside ${region}`] ??= this.regions.indicator(region);
    return sym(`inside ${region}`);
  }

  /** In the cells of the region where `species` lives. */
  bulkSlope(species: Species): Expr {
    const { problem, roles } = this.stage;
    const { name } = species;
    this.check(species);
    const equations = roles.states.map((state) =>
      add(
        mul(sym(adjointName(state.name)), differentiate(state.reaction, name)),
        transportSlope(state, name, problem.domain.spaceDimension),
      ),
    );
    return add(this.costSlope("running", species), ...equations);
  }

  /** Minus the slope of the cost by the gradient of a state, if it has one. */
  drive(state: Species): Expr[] | undefined {
    const names = namesOf(state.name).slice(1, 1 + this.stage.problem.domain.spaceDimension);
    const slopes = names.map((name) => neg(this.costSlope("running", state, name)));
    if (slopes.every(isZero)) return undefined;
    if (!state.diffusion)
      throw underivable(`a cost with the gradient of ${state.name}, which does not diffuse`);
    return slopes;
  }

  costSlope(when: IntegralCost["when"], { name: own, region: home }: Species, name = own): Expr {
    const slopes = this.costs
      .filter((cost) => cost.when === when && this.isBulk(cost.region) && namesIn(cost.integrand).has(name))
      .map(({ integrand, region }) =>
        mul(region === home ? ONE : this.indicator(region), differentiate(integrand, name)),
      );
    return add(...slopes);
  }

  /** The named parts of the boundary between which the slope there may differ, from the largest to the smallest. */
  wallsFor(species: Species): string[] {
    const { regions } = this;
    const { name } = species;
    this.check(species);
    const involved = this.stage.roles.states.filter(
      (state) =>
        state.name === name ||
        mentions(
          conditionsOf(state).map(({ formula }) => formula),
          name,
        ),
    );
    const listed = involved.flatMap(({ boundary }) => boundary.regions.map(({ region }) => region));
    const observed = this.wallCosts(name).map(({ region }) => region);
    const walls = [...new Set([...listed, ...observed])]
      .filter((region) => regions.isOnBoundary(region))
      .sort((a, b) => regions.sizeOf(b) - regions.sizeOf(a));
    walls.forEach((wall, index) => {
      const crossed = walls.slice(0, index).find((larger) => regions.overlap(wall, larger) === "some");
      if (crossed) throw underivable(`the regions "${crossed}" and "${wall}", which overlap in part`);
    });
    return walls;
  }

  /** On a named part of the boundary, or on what no name covers. */
  conditionOn({ boundary }: Species, wall?: string): BoundaryCondition {
    const entry = boundary.regions.findLast(({ region }) => this.covers(region, wall));
    return entry?.condition ?? boundary.elsewhere;
  }

  wallSlope(name: string, wall?: string): Expr {
    const fluxes = this.stage.roles.states.map((state) => {
      const { kind, formula } = this.conditionOn(state, wall);
      return kind === "value" ? ZERO : mul(sym(adjointName(state.name)), differentiate(formula, name));
    });
    const costs = this.wallCosts(name).filter(({ region }) => this.covers(region, wall));
    return add(...fluxes, ...costs.map(({ integrand }) => differentiate(integrand, name)));
  }

  /** By a control, throughout its region. */
  controlSlope(control: Species): Expr {
    const { name, region } = control;
    if (!isZero(this.costSlope("terminal", control)))
      throw underivable(`a terminal cost of the control ${name}`);
    const formulas = this.stage.roles.states.flatMap(conditionsOf).map(({ formula }) => formula);
    if (this.isBulk(region)) {
      if (mentions(formulas, name) || this.wallCosts(name).length > 0)
        throw underivable(`${name}, which acts on the boundary without having a part of it as its region`);
      return this.bulkSlope(control);
    }
    const divides = (wall: string): boolean =>
      !this.covers(wall, region) && this.regions.overlap(wall, region) !== "none";
    if (this.wallsFor(control).some(divides))
      throw underivable(`${name}, whose region has more than one boundary condition or cost`);
    return this.wallSlope(name, region);
  }

  private covers(region: string, wall?: string): boolean {
    return wall !== undefined && this.regions.overlap(wall, region) === "all";
  }

  private wallCosts(name: string): IntegralCost[] {
    return this.costs.filter(({ region, integrand }) => !this.isBulk(region) && mentions([integrand], name));
  }

  private check({ name }: Species): void {
    checkDerivable(this.stage, this.costs, name, (region) => this.isBulk(region));
    if (
      this.wallCosts(name).some(
        ({ when, region }) => when === "terminal" || !this.regions.isOnBoundary(region),
      )
    )
      throw underivable("a cost on a curve or a point that is terminal or off the boundary");
  }
}
