import {
  blockOf,
  evaluateTerms,
  JacobianSum,
  type Capabilities,
  type DiscretisationContext,
  type System,
} from "@morphogen/core";
import { num } from "@morphogen/expr";
import { axpy, dot, nearestEigenpairs } from "@morphogen/linalg";
import type { Arena, Vector } from "@morphogen/wasm";
import { jacobianOf } from "../auxiliary.js";
import { balanceOf, whyNotLinear, type Balance } from "./network.js";

/** How a linear network in detailed balance approaches its discrete equilibrium. */
class Relaxation {
  private rate?: number;
  private units?: readonly Float64Array[];

  constructor(
    private readonly context: DiscretisationContext,
    private readonly system: System,
    private readonly balance: Balance,
  ) {}

  /** The constant level of each species that has the same masses as a state, by the mesh's own measures. */
  levels(t: number, u: Vector): number[] {
    const { groups, ratios } = this.balance;
    const states = this.unitStates(t);
    return this.system.arena.withScratch((arena) => {
      const units = states.map((unit) => arena.vectorOf(unit));
      const masses = this.totals(arena, t, u, units);
      const measures = units.map((unit, species) => this.totals(arena, t, unit, units)[species]);
      const overGroup = (group: number, term: (species: number) => number): number =>
        groups.reduce((sum, other, species) => (other === group ? sum + term(species) : sum), 0);
      return groups.map(
        (group, species) =>
          (ratios[species] * overGroup(group, (other) => masses[other])) /
          overGroup(group, (other) => ratios[other] * measures[other]),
      );
    });
  }

  /** ½ Σ ‖c − c∞‖²/c∞. */
  entropy(t: number, u: Vector): number {
    return this.weighted(t, u, (gap, out) => this.system.storage.accumulate(t, gap, 0.5, out));
  }

  /** −dE/dt along the semi-discrete solution. */
  dissipation(t: number, u: Vector): number {
    return -this.weighted(t, u, (gap, out) => evaluateTerms(this.system, t, gap, out));
  }

  /** Twice the least eigenvalue beyond those of the conserved masses. */
  decayRate(t: number, u: Vector): number {
    const { system, context } = this;
    const conserved = new Set(this.balance.groups).size;
    if (conserved === system.size) return 0;
    return (this.rate ??= system.arena.withScratch((arena) => {
      const mass = jacobianOf(system.storage, t, u);
      const weights = system.terms.map(() => -1);
      const matrix = new JacobianSum(arena, system.terms).assemble(t, u, weights);
      const total = (values: Float64Array): number => values.reduce((sum, entry) => sum + Math.abs(entry), 0);
      const shift = (-1e-6 * total(matrix.entries.values)) / total(mass.entries.values);
      const hints = { blockSizes: system.blocks.map(({ size }) => size) };
      const options = { mass, shift, count: conserved + 1, solver: context.services.linearSolver, hints };
      return 2 * Math.max(0, nearestEigenpairs(arena, matrix, options)[conserved].value.real);
    }));
  }

  /** Σ gap·map(gap)/c∞ over the species, where the gap is the state less its equilibrium. */
  private weighted(t: number, u: Vector, map: (gap: Vector, out: Vector) => void): number {
    const levels = this.levels(t, u);
    return this.system.arena.withScratch((arena) => {
      const [gap, out] = [arena.vectorOf(u), arena.vector(u.length)];
      const blocks = this.speciesBlocks();
      this.unitStates(t).forEach((unit, species) => axpy(-levels[species], arena.vectorOf(unit), gap));
      map(gap, out);
      return blocks.reduce((sum, block, species) => {
        const square = dot(blockOf(gap, block), blockOf(out, block));
        return square === 0 ? sum : sum + square / levels[species];
      }, 0);
    });
  }

  private totals(arena: Arena, t: number, u: Vector, units: readonly Vector[]): number[] {
    const stored = arena.vector(u.length);
    this.system.storage.accumulate(t, u, 1, stored);
    return units.map((unit) => dot(unit, stored));
  }

  /** For each species, the state in which it is 1 and the others are 0. */
  private unitStates(t: number): readonly Float64Array[] {
    const { arena, size, fields } = this.system;
    const { species } = this.context.model;
    return (this.units ??= species.map((own) => {
      const unit = arena.vector(size);
      fields.represent(
        Object.fromEntries(species.map((one) => [one.name, num(Number(one === own))])),
        t,
        unit,
      );
      const values = unit.values.slice();
      arena.release(unit);
      return values;
    }));
  }

  private speciesBlocks(): System["blocks"] {
    const { blocks } = this.system;
    return this.context.model.species.flatMap(({ name }) => blocks.filter((block) => block.name === name));
  }
}

/** Adds the quantities of a linear exchange network, if the model is one. Without detailed balance they are NaN. */
export function withRelaxation(context: DiscretisationContext, system: System): System {
  let { model } = context;
  if (model.exchanges.length === 0 || whyNotLinear(model)) return system;
  let relaxation: Relaxation | string | undefined;
  const prepare = (): Relaxation | string => {
    const balance = balanceOf(model);
    if (typeof balance !== "string") return new Relaxation(context, system, balance);
    context.services.logger.warn(
      `Detailed balance fails: ${balance}. The run is valid, but it has no constant equilibrium with an entropy, so those reports are NaN. For its steady state, use study: steady.`,
    );
    return balance;
  };
  const quantity =
    (take: (found: Relaxation, t: number, u: Vector) => number) =>
    (t: number, u: Vector): number => {
      relaxation ??= prepare();
      return typeof relaxation === "string" ? NaN : take(relaxation, t, u);
    };
  const quantities: Capabilities["quantities"] = {
    entropy: quantity((found, t, u) => found.entropy(t, u)),
    dissipation: quantity((found, t, u) => found.dissipation(t, u)),
    decayRate: quantity((found, t, u) => found.decayRate(t, u)),
    ...Object.fromEntries(
      model.species.map(({ name }, species) => [
        `equilibrium(${name})`,
        quantity((found, t, u) => found.levels(t, u)[species]),
      ]),
    ),
  };
  return {
    ...system,
    capabilities: {
      ...system.capabilities,
      quantities: { ...system.capabilities.quantities, ...quantities },
    },
    setParameters(values) {
      system.setParameters(values);
      model = { ...model, parameters: { ...model.parameters, ...values } };
      relaxation = undefined;
    },
  };
}
