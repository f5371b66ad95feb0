import type { Arena, Vector } from "@morphogen/wasm";
import { productScratch } from "../dense/product.js";
import type { TreePart } from "./branches.js";
import type { EliminationPlan } from "./plan.js";

/** The outcomes of `factorise` in kernels/multifrontal.ts. */
export const [DONE, NO_PIVOT, FRONT_FULL, FACTOR_FULL] = [0, 1, 2, 3];
/** Places in `Factors` of kernels/parts/front.ts, counted in 32-bit words. */
const [WEAKEST_STEP, OUTCOME, FIRST_SETTING, RECORD_WORDS] = [4, 6, 7, 40];
const PIVOT_BLOCK = 32;

/** What the parts of one factorisation have in common. */
export interface SharedFactors {
  readonly plan: EliminationPlan;
  readonly symmetric: boolean;
  /** The offsets of every front's record, and of the solution by step. */
  readonly fronts: number;
  readonly solution: number;
}

/** The factors of some fronts, with all the room that one thread needs to make them and to solve with them. */
export class FactorPart {
  readonly record: Vector;
  private storage: Arena;
  /** How much more room each array has than the plan foresees. Only delayed pivots raise these. */
  private readonly margin = { front: 1, factor: 1, stack: 1 };

  /** @param branches Those that hang from this part, if it is the trunk. */
  constructor(
    private readonly arena: Arena,
    private readonly shared: SharedFactors,
    readonly tree: TreePart,
    private readonly branches: readonly FactorPart[] = [],
  ) {
    this.record = arena.vector(RECORD_WORDS / 2);
    this.storage = this.reserve();
  }

  get leastPivot(): number {
    return this.record.values[0];
  }

  get growth(): number {
    return this.record.values[1];
  }

  get weakestStep(): number {
    return this.words()[WEAKEST_STEP];
  }

  get outcome(): number {
    return this.words()[OUTCOME];
  }

  /** Makes more of whatever room the last factorisation ran out of. */
  enlarge(): void {
    const { outcome } = this;
    this.margin[outcome === FRONT_FULL ? "front" : outcome === FACTOR_FULL ? "factor" : "stack"] *= 1.5;
    this.storage.dispose();
    this.storage = this.reserve();
  }

  private words(): Uint32Array {
    return new Uint32Array(this.arena.memory.buffer, this.record.offset, RECORD_WORDS);
  }

  private reserve(): Arena {
    const { margin, branches } = this;
    const { plan, symmetric, fronts, solution } = this.shared;
    const { room, runs } = this.tree;
    const storage = this.arena.child();
    // A trunk may be planned empty and still receive delayed pivots.
    const roomFor = (share: number, planned: number): number => Math.ceil(share * (planned + 1));
    const factorRoom = roomFor(margin.factor, room.factor);
    const labelRoom = roomFor(margin.factor, room.steps * (symmetric ? 1 : 2));
    const stackRoom = roomFor(margin.stack, symmetric ? room.triangularStack : room.squareStack);
    const front = roomFor(margin.front, room.largestFront);
    const reals = (count: number): number => storage.vector(count).offset;
    const integers = (count: number): number => storage.indices(count).offset;
    const list = (items: readonly number[]): number[] => [storage.indicesOf(items).offset, items.length];
    const lower = reals(factorRoom);
    const settings = [
      Number(symmetric),
      ...list(runs),
      ...list(branches.map(({ record }) => record.offset)),
      ...[plan.fronts, plan.order, plan.boundary, plan.placeInParent, plan.entries].map(
        ({ offset }) => offset,
      ),
      fronts,
      ...[lower, symmetric ? lower : reals(factorRoom), factorRoom],
      ...[integers(labelRoom), labelRoom],
      ...[reals(stackRoom), stackRoom],
      ...[reals(front * front), front, integers(front), reals(productScratch(front, front, PIVOT_BLOCK))],
      ...[reals(plan.order.length), solution],
    ];
    this.words().set(settings, FIRST_SETTING);
    return storage;
  }
}
