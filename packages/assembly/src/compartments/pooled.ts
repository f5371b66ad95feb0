import {
  blockOf,
  type Fields,
  type ObservationGradient,
  type Operator,
  type ShiftedSolver,
  type System,
} from "@morphogen/core";
import { sym } from "@morphogen/expr";
import { multiplyEntries, type SparseMatrix } from "@morphogen/linalg";
import { WHOLE_DOMAIN } from "@morphogen/mesh";
import type { Vector } from "@morphogen/wasm";
import { identityStorage } from "../operator.js";
import { Folding } from "./folding.js";

/** For each unknown of a pool its share of the pool's mean, and 1 for the others. */
function sharesOf({ arena, size, blocks, fields }: System, pools: readonly string[]): Float64Array {
  const shares = new Float64Array(size).fill(1);
  const [zero, slope] = [arena.vector(size), arena.vector(size)];
  for (const block of blocks.filter(({ name }) => pools.includes(name))) {
    if (!fields.integralGradient)
      throw new Error("Uniform species need the weights of the scheme's quadrature");
    fields.integralGradient(sym(block.name), WHOLE_DOMAIN)(0, zero, 1, slope);
    const measures = blockOf(slope, block).values;
    const total = measures.reduce((sum, measure) => sum + measure, 0);
    shares.set(
      measures.map((measure) => measure / total),
      block.start,
    );
  }
  for (const vector of [zero, slope]) arena.release(vector);
  return shares;
}

/** Ties all the unknowns of each pool to one value, and adds up their equations. */
class Pooling {
  readonly folding: Folding;
  readonly shares: Float64Array;
  private readonly state: Vector;
  private readonly multiplier: Vector;
  private readonly result: Vector;

  constructor(
    private readonly long: System,
    pools: readonly string[],
  ) {
    this.folding = new Folding(long.arena, long.blocks, pools);
    this.shares = sharesOf(long, pools);
    [this.state, this.multiplier, this.result] = [0, 1, 2].map(() => long.arena.vector(long.size));
  }

  /** @param weights Of the rows, where those are rates and not yet amounts. */
  operator(long: Operator, weights?: Float64Array): Operator {
    const { folding } = this;
    const { linear, timeDependent, constantJacobian } = long;
    const [jacobian, laggedJacobian] = [long.jacobian?.bind(long), long.laggedJacobian?.bind(long)];
    const [pullBack, hessian] = [long.pullBack?.bind(long), long.hessian?.bind(long)];
    const rowWeights = weights && pullBack && this.long.arena.vectorOf(weights);
    const weighted = (short: Vector): Vector => {
      folding.unfold(short, this.multiplier);
      if (rowWeights) multiplyEntries(rowWeights, this.multiplier, this.multiplier);
      return this.multiplier;
    };
    const matrixOf = (slope: NonNullable<Operator["jacobian"]>): typeof slope => {
      const fold = folding.matrixFolder(weights);
      return (t, u): SparseMatrix => fold(slope(t, this.unfolded(u)));
    };
    const foldHessian = folding.matrixFolder();
    return {
      ...{ linear, timeDependent, constantJacobian },
      accumulate: this.folded((t, u, factor, out) => long.accumulate(t, u, factor, out), weights),
      ...(jacobian && { jacobian: matrixOf(jacobian) }),
      ...(laggedJacobian && { laggedJacobian: matrixOf(laggedJacobian) }),
      ...(pullBack && {
        pullBack: (t, u, factor, multiplier, out) =>
          this.folded((_, state, __, sum) => pullBack(t, state, factor, weighted(multiplier), sum))(
            t,
            u,
            1,
            out,
          ),
      }),
      ...(hessian && {
        hessian: (t, u, multiplier) => foldHessian(hessian(t, this.unfolded(u), weighted(multiplier))),
      }),
    };
  }

  fields(): Fields {
    const { fields } = this.long;
    const integralGradient = fields.integralGradient?.bind(fields);
    const integralSlope = fields.integralSlope?.bind(fields);
    return {
      observe: (observation) => {
        const measure = fields.observe(observation);
        return (t, u) => measure(t, this.unfolded(u));
      },
      integralGradient:
        integralGradient && ((formula, region) => this.folded(integralGradient(formula, region))),
      observationGradient: (observation) => {
        const gradient = fields.observationGradient?.(observation);
        return gradient && this.folded(gradient);
      },
      integralSlope: integralSlope && ((formula, region) => this.operator(integralSlope(formula, region))),
      display: (t, u) => fields.display(t, this.unfolded(u)),
      represent: (formulas, t, out) => this.averaged((long) => fields.represent(formulas, t, long), out),
    };
  }

  /** For a solver that leaves the pools alone. */
  solver(long: ShiftedSolver): ShiftedSolver {
    return {
      method: long.method,
      shift: (gamma) => long.shift(gamma),
      solve: (b, x) => this.averaged((out) => long.solve(this.unfolded(b), out), x),
      solveTransposed: (b, x) => this.averaged((out) => long.solveTransposed(this.unfolded(b), out), x),
    };
  }

  averaged(fill: (long: Vector) => void, out: Vector): void {
    fill(this.result);
    out.values.fill(0);
    this.folding.addFolded(this.result, out, this.shares);
  }

  private unfolded(u: Vector): Vector {
    return this.folding.unfold(u, this.state);
  }

  private folded(accumulate: ObservationGradient, weights?: Float64Array): ObservationGradient {
    return (t, u, factor, out) => {
      this.result.values.fill(0);
      accumulate(t, this.unfolded(u), factor, this.result);
      this.folding.addFolded(this.result, out, weights);
    };
  }
}

/** The system in which each of some species, whose unknowns are values, has one value everywhere. */
export function pooled(long: System, pools: readonly string[]): System {
  const pooling = new Pooling(long, pools);
  const { size, blocks } = pooling.folding;
  const { identity } = long.storage;
  const weights = identity ? pooling.shares : undefined;
  const terms = long.terms.map((term) => ({ ...pooling.operator(term, weights), tag: term.tag }));
  return {
    ...long,
    size,
    blocks,
    storage: identity ? identityStorage(long.arena, size) : { ...pooling.operator(long.storage), identity },
    terms,
    fields: pooling.fields(),
    capabilities: {
      // A scheme's own solver takes the diffusion of each species by itself, and a pool has none.
      shiftedSolve(chosen, arena) {
        const originals = chosen.flatMap((term) => long.terms[terms.indexOf(term)] ?? []);
        const solver =
          originals.length === chosen.length ? long.capabilities.shiftedSolve?.(originals, arena) : undefined;
        return solver && pooling.solver(solver);
      },
    },
    initial: (t, out) => pooling.averaged((state) => long.initial(t, state), out),
  };
}
