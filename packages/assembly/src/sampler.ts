import type { Vector } from "@morphogen/wasm";
import { batchKernels, type Batch, type BatchKernels } from "./batch-kernels.js";
import type { Sampling } from "./form.js";
import type { Store } from "./store.js";

export function widthOf(sampling: Sampling): number {
  return sampling.kind === "identity" ? 1 : sampling.width;
}

export function indicesOf(sampling: Sampling): Int32Array | undefined {
  return sampling.kind === "identity" ? undefined : sampling.indices;
}

/** Refuses a sampling whose arrays do not fit its sites, since a kernel would read whatever lies beyond them. */
export function checkSampling(sampling: Sampling, elements: number, points: number): void {
  if (sampling.kind !== "table" && points !== 1) {
    throw new Error(`A sampling of kind "${sampling.kind}" needs one point for each element, not ${points}`);
  }
  if (sampling.kind === "identity") return;
  const { width, indices } = sampling;
  const fits =
    sampling.kind === "table"
      ? sampling.table.length === points * width
      : sampling.weights.length === indices.length;
  if (!fits || indices.length !== elements * width) {
    throw new Error(`A sampling of width ${width} does not fit ${elements} elements of ${points} points`);
  }
}

function transposed(table: Float64Array, rows: number, columns: number): Float64Array {
  return Float64Array.from(table, (_, at) => table[(at % rows) * columns + Math.floor(at / rows)]);
}

const ONE = Float64Array.of(1);

/** The entries of an array that a batch of elements uses, shared by all samplings with the same indices. */
export class LocalValues {
  readonly buffer: Vector;
  private readonly kernels: BatchKernels;
  private readonly indices: number;
  private readonly width: number;

  constructor(store: Store, sampling: Sampling, capacity: number) {
    const indices = indicesOf(sampling);
    this.kernels = store.arena.kernels(batchKernels);
    this.indices = indices ? store.offsetOf(indices) : 0;
    this.width = widthOf(sampling);
    this.buffer = store.arena.vector(this.width * capacity);
  }

  gather({ first, count, stride }: Batch, array: number): void {
    this.kernels.gather(first, count, stride, this.width, this.indices, array, this.buffer.offset);
  }

  clear(batch: Batch): void {
    this.kernels.clear(this.width * batch.stride, this.buffer.offset);
  }

  /** Adds the entries whose index is below `limit` to the array. */
  scatter({ first, count, stride }: Batch, limit: number, factor: number, array: number): void {
    this.kernels.scatter(
      first,
      count,
      stride,
      this.width,
      this.indices,
      this.buffer.offset,
      limit,
      factor,
      array,
    );
  }
}

/** Where the weights of a sampling with one point lie, and how far apart those of two elements are. */
export function weightsOf(store: Store, sampling: Sampling): { width: number; offset: number; step: number } {
  const width = widthOf(sampling);
  if (sampling.kind === "rows") return { width, offset: store.offsetOf(sampling.weights), step: width };
  return { width, offset: store.offsetOf(sampling.kind === "table" ? sampling.table : ONE), step: 0 };
}

/** Maps the local values of a batch to its points, or back. */
export type BatchMap = (batch: Batch, from: number, to: number) => void;

/** points = sampling · local. */
export function toPoints(store: Store, sampling: Sampling, points: number): BatchMap {
  const kernels = store.arena.kernels(batchKernels);
  const { width, offset } = weightsOf(store, sampling);
  if (sampling.kind === "rows") {
    return ({ first, count, stride }, local, out) =>
      kernels.weigh(first, count, stride, width, offset, local, out);
  }
  return ({ stride }, local, out) => {
    kernels.clear(points * stride, out);
    kernels.contract(stride, points, width, offset, local, out);
  };
}

/** local += samplingᵀ · points. */
export function fromPoints(store: Store, sampling: Sampling, points: number): BatchMap {
  const kernels = store.arena.kernels(batchKernels);
  if (sampling.kind === "table") {
    const table = store.arena.vectorOf(transposed(sampling.table, points, sampling.width)).offset;
    return ({ stride }, values, local) =>
      kernels.contract(stride, sampling.width, points, table, values, local);
  }
  const { width, offset, step } = weightsOf(store, sampling);
  const one = store.offsetOf(ONE);
  return ({ first, count, stride }, values, local) =>
    kernels.addOuterProducts(first, count, stride, values, width, offset, step, 1, one, 0, local);
}
