import { KernelModule, type Arena, type Call, type Task, type Vector } from "@morphogen/wasm";
import type { Kernels } from "../kernel-function.js";
import { encoded } from "../kernels/multifrontal.generated.js";
import { DONE, FactorPart, NO_PIVOT } from "./factor-part.js";
import type { EliminationPlan } from "./plan.js";

const module = KernelModule.fromBase64<Kernels<"factorise" | "forward" | "backward" | "unpermute">>(encoded);

const FRONT_WORDS = 4;
/** Nanoseconds for each entry of the factor. */
const [SWEEP_WORK, FACTORISE_WORK] = [0.5, 30];

/** Shares out the branches among threads, largest first, each to the thread that has least. */
function balance(branches: readonly FactorPart[], threads: number): FactorPart[][] {
  const shares = branches.slice(0, threads).map(() => ({ load: 0, parts: [] as FactorPart[] }));
  for (const part of branches.toSorted((a, b) => b.tree.room.factor - a.tree.room.factor)) {
    const lightest = shares.reduce((least, share) => (share.load < least.load ? share : least));
    lightest.load += part.tree.room.factor;
    lightest.parts.push(part);
  }
  return shares.map(({ parts }) => parts);
}

/** The triangular factors of a well-scaled matrix: L·D·Lᵀ if it is symmetric, and otherwise L·D·U. */
export class Factors {
  private readonly kernels;
  private readonly trunk: FactorPart;
  private readonly branches: readonly FactorPart[];
  private readonly shares: readonly (readonly FactorPart[])[];
  private readonly solution: Vector;
  /** The part whose pivot was missing, or else least. */
  private weakest: FactorPart;
  /** The largest entry of D·U. */
  growth = 0;

  constructor(
    private readonly arena: Arena,
    private readonly plan: EliminationPlan,
    readonly symmetric: boolean,
  ) {
    this.kernels = arena.kernels(module);
    this.solution = arena.vector(plan.order.length);
    const fronts = arena.indices(FRONT_WORDS * plan.frontCount).offset;
    const shared = { plan, symmetric, fronts, solution: this.solution.offset };
    this.branches = plan.branches.map((tree) => new FactorPart(arena, shared, tree));
    this.weakest = this.trunk = new FactorPart(arena, shared, plan.trunk, this.branches);
    this.shares = balance(this.branches, arena.threads.count);
  }

  get leastPivot(): number {
    return this.weakest.leastPivot;
  }

  get weakestUnknown(): number {
    return this.plan.order.values[this.weakest.weakestStep];
  }

  /** Returns false where no pivot is left: none but zero, or for a symmetric matrix none that is positive. */
  factorise(entries: Vector, threshold: number): boolean {
    const { factorise } = this.kernels;
    this.onBranches(FACTORISE_WORK, (record) => [factorise, record, entries.offset, threshold]);
    this.growth = 0;
    this.weakest = this.branches[0] ?? this.trunk;
    for (const part of [...this.branches, this.trunk]) {
      const attempt = (): number => factorise(part.record.offset, entries.offset, threshold);
      let outcome = part === this.trunk ? attempt() : part.outcome;
      for (; outcome !== DONE && outcome !== NO_PIVOT; outcome = attempt()) part.enlarge();
      this.growth = Math.max(this.growth, part.growth);
      if (outcome === NO_PIVOT || part.leastPivot < this.leastPivot) this.weakest = part;
      if (outcome === NO_PIVOT) return false;
    }
    return true;
  }

  /** In nanoseconds. */
  get solveWork(): number {
    return (
      2 * SWEEP_WORK * [this.trunk, ...this.branches].reduce((sum, { tree }) => sum + tree.room.factor, 0)
    );
  }

  /** x = after ∘ A⁻¹ (before ∘ b), or the same with Aᵀ. `before` is in the order of the steps. */
  solve(transposed: boolean, before: Vector, after: Vector, b: Vector, x: Vector): void {
    const { forward, backward, unpermute } = this.kernels;
    const { stepOf } = this.plan;
    const flipped = Number(transposed);
    this.onBranches(SWEEP_WORK, (record) => [forward, record, flipped, before.offset, b.offset]);
    forward(this.trunk.record.offset, flipped, before.offset, b.offset);
    backward(this.trunk.record.offset, flipped);
    this.onBranches(SWEEP_WORK, (record) => [backward, record, flipped], true);
    const { length, offset } = this.solution;
    this.arena.threads.split(unpermute, length, length, stepOf.offset, after.offset, offset, x.offset);
  }

  /** The same solve as calls for one thread. */
  solveCalls(transposed: boolean, before: Vector, after: Vector, b: Vector, x: Vector): Task {
    const { forward, backward, unpermute } = this.kernels;
    const flipped = Number(transposed);
    const records = [...this.branches, this.trunk].map(({ record }) => record.offset);
    const { length, offset } = this.solution;
    return [
      ...records.map((record): Call => [forward, record, flipped, before.offset, b.offset]),
      ...records.toReversed().map((record): Call => [backward, record, flipped]),
      [unpermute, 0, length, this.plan.stepOf.offset, after.offset, offset, x.offset],
    ];
  }

  /** In `reverse`, a thread starts on the branch that it has last had in its cache. */
  private onBranches(workPerEntry: number, call: (record: number) => Call, reverse = false): void {
    if (this.branches.length === 0) return;
    const entries = this.branches.reduce((sum, { tree }) => sum + tree.room.factor, 0);
    const tasks = this.shares.map((parts) =>
      (reverse ? parts.toReversed() : parts).map(({ record }) => call(record.offset)),
    );
    this.arena.threads.run(tasks, workPerEntry * entries);
  }
}
