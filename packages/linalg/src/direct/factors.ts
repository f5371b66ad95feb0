import { KernelModule, type Arena, type Vector } from "@morphogen/wasm";
import { productScratch } from "../dense/product.js";
import type { Kernels } from "../kernel-function.js";
import { encoded } from "../kernels/multifrontal.generated.js";
import type { EliminationPlan } from "./plan.js";

const module = KernelModule.fromBase64<Kernels<"factorise" | "solve">>(encoded);

const [DONE, NO_PIVOT, FRONT_FULL, FACTOR_FULL] = [0, 1, 2, 3];
/** Places in `Factors` of kernels/parts/front.ts, counted in 32-bit words. */
const [WEAKEST_STEP, FIRST_SETTING, RECORD_WORDS] = [4, 6, 32];
const FRONT_WORDS = 4;
const PIVOT_BLOCK = 32;

/** The triangular factors of a well-scaled matrix: L·D·Lᵀ if it is symmetric, and otherwise L·D·U. */
export class Factors {
  private readonly kernels;
  private readonly record: Vector;
  private storage: Arena;
  /** How much more room each part has than the plan foresees. Only delayed pivots raise these. */
  private readonly margin = { front: 1, factor: 1, stack: 1 };

  constructor(
    private readonly arena: Arena,
    private readonly plan: EliminationPlan,
    readonly symmetric: boolean,
  ) {
    this.kernels = arena.kernels(module);
    this.record = arena.vector(RECORD_WORDS / 2);
    this.storage = this.reserve();
  }

  get leastPivot(): number {
    return this.record.values[0];
  }

  /** The largest entry of D·U. */
  get growth(): number {
    return this.record.values[1];
  }

  /** The unknown whose pivot was missing, or else least. */
  get weakestUnknown(): number {
    return this.plan.stepOf.values.indexOf(this.words()[WEAKEST_STEP]);
  }

  /** Returns false where no pivot is left: none but zero, or for a symmetric matrix none that is positive. */
  factorise(entries: Vector, threshold: number): boolean {
    for (;;) {
      const outcome = this.kernels.factorise(this.record.offset, entries.offset, threshold);
      if (outcome === DONE || outcome === NO_PIVOT) return outcome === DONE;
      this.margin[outcome === FRONT_FULL ? "front" : outcome === FACTOR_FULL ? "factor" : "stack"] *= 1.5;
      this.storage.dispose();
      this.storage = this.reserve();
    }
  }

  /** x = after ∘ A⁻¹ (before ∘ b), or the same with Aᵀ. */
  solve(transposed: boolean, before: Vector, after: Vector, b: Vector, x: Vector): void {
    this.kernels.solve(
      this.record.offset,
      Number(transposed),
      before.offset,
      after.offset,
      b.offset,
      x.offset,
    );
  }

  private words(): Uint32Array {
    return new Uint32Array(this.arena.memory.buffer, this.record.offset, RECORD_WORDS);
  }

  private reserve(): Arena {
    const { plan, symmetric, margin } = this;
    const storage = this.arena.child();
    const size = plan.stepOf.length;
    const factorRoom = Math.ceil(margin.factor * plan.room.factor);
    const labelRoom = Math.ceil(margin.factor * plan.room.steps * (symmetric ? 1 : 2));
    const stackRoom = Math.ceil(
      margin.stack * (1 + (symmetric ? plan.room.triangularStack : plan.room.squareStack)),
    );
    const front = Math.ceil(margin.front * plan.room.largestFront);
    const reals = (count: number): number => storage.vector(count).offset;
    const integers = (count: number): number => storage.indices(count).offset;
    const lower = reals(factorRoom);
    const right = reals(size);
    const settings = [
      ...[Number(symmetric), size, plan.frontCount],
      ...[plan.fronts, plan.stepOf, plan.boundary, plan.placeInParent, plan.entries].map(
        ({ offset }) => offset,
      ),
      integers(FRONT_WORDS * plan.frontCount),
      ...[lower, symmetric ? lower : reals(factorRoom), factorRoom],
      ...[integers(labelRoom), labelRoom],
      ...[reals(stackRoom), stackRoom],
      ...[reals(front * front), front, integers(front), reals(productScratch(front, front, PIVOT_BLOCK))],
      ...[right, symmetric ? right : reals(size)],
    ];
    this.words().set(settings, FIRST_SETTING);
    return storage;
  }
}
