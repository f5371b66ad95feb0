import type { Operator, Services, Species, System } from "@morphogen/core";
import { mul, sym, type Expr } from "@morphogen/expr";
import type { Inverse } from "@morphogen/linalg";
import { fill } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { jacobianOf } from "../control/controlled-system.js";
import { integralSlope } from "../control/cost-integral.js";
import { invertOn, Partition } from "../control/partition.js";

/** The L² projection of a formula of the fields on the space of a species that it does not name. */
export class Projection {
  private readonly partition: Partition;
  private readonly load: Operator;
  private readonly mass: Inverse;
  private readonly loads: Vector;
  private readonly values: Vector;

  constructor(whole: System, { name, region }: Species, formula: Expr, services: Services) {
    this.partition = new Partition(whole, (block) => block.name === name);
    [this.loads, this.values] = [whole.arena.vector(whole.size), whole.arena.vector(this.partition.size)];
    this.load = integralSlope(whole, mul(sym(name), formula), region);
    const mass = jacobianOf(integralSlope(whole, mul(0.5, sym(name), sym(name)), region), 0, this.loads);
    this.mass = invertOn(this.partition, mass, services);
  }

  /** The unknowns, as a new array. */
  at(t: number, u: Vector): Float64Array {
    const { loads, values } = this;
    fill(0, loads);
    this.load.accumulate(t, u, 1, loads);
    this.partition.extract(loads, values);
    this.mass.solve(values, values);
    return values.values.slice();
  }
}
