import { Indices, Vector } from "./arrays.js";
import { Heap } from "./heap.js";
import type { KernelModule } from "./kernel-module.js";
import { Threads } from "./threads/threads.js";

/**
 * The memory of one run: states, matrices, factors and scratch all come from it, and every kernel works on it.
 * Arenas form a tree over one memory, so that disposing of a child frees all that its owner allocated.
 */
export class Arena {
  private readonly blocks = new Set<number>();
  private readonly children = new Set<Arena>();

  private constructor(
    private readonly heap: Heap,
    private readonly instances: WeakMap<object, unknown>,
    /** What kernels on this arena may be split over. */
    readonly threads: Threads,
    private readonly parent?: Arena,
  ) {}

  /** Shared memories are not collected in time, so a process should make one at most and reuse it. */
  static create(options: { readonly shared?: boolean } = {}): Arena {
    return new Arena(new Heap(options.shared ?? false), new WeakMap(), new Threads());
  }

  get memory(): WebAssembly.Memory {
    return this.heap.memory;
  }

  get shared(): boolean {
    return this.heap.shared;
  }

  /** The most bytes that the whole memory has had in use. */
  get peakBytes(): number {
    return this.heap.peakBytes;
  }

  child(threads = this.threads): Arena {
    const child = new Arena(this.heap, this.instances, threads, this);
    this.children.add(child);
    return child;
  }

  /** Runs `work` with a child that is freed afterwards. */
  withScratch<Result>(work: (scratch: Arena) => Result): Result {
    const scratch = this.child();
    try {
      return work(scratch);
    } finally {
      scratch.dispose();
    }
  }

  /** Returns the offset of a zeroed block. This may detach every view of the memory. */
  allocate(bytes: number): number {
    const offset = this.heap.allocate(bytes);
    this.blocks.add(offset);
    return offset;
  }

  vector(length: number): Vector {
    return new Vector(this, this.allocate(8 * length), length);
  }

  indices(length: number): Indices {
    return new Indices(this, this.allocate(4 * length), length);
  }

  vectorOf(source: ArrayLike<number> | Vector): Vector {
    const outside = source instanceof Vector ? source : this.survivingGrowth(source);
    const vector = this.vector(outside.length);
    vector.values.set(outside instanceof Vector ? outside.values : outside);
    return vector;
  }

  indicesOf(source: ArrayLike<number>): Indices {
    const outside = this.survivingGrowth(source);
    const indices = this.indices(outside.length);
    indices.values.set(outside);
    return indices;
  }

  /** Frees one array that this arena allocated. */
  release(array: Vector | Indices): void {
    if (!this.blocks.delete(array.offset)) throw new Error("This arena does not own the array");
    this.heap.release(array.offset);
  }

  /** Frees everything allocated through this arena and its children. */
  dispose(): void {
    for (const child of this.children) child.dispose();
    for (const offset of this.blocks) this.heap.release(offset);
    this.blocks.clear();
    this.parent?.children.delete(this);
  }

  /** The exports of a module, instantiated once for each memory. */
  kernels<Exports>(module: KernelModule<Exports>): Exports {
    if (!this.instances.has(module)) this.instances.set(module, module.instantiate(this));
    return this.instances.get(module) as Exports;
  }

  private survivingGrowth(source: ArrayLike<number>): ArrayLike<number> {
    const isOwnView = ArrayBuffer.isView(source) && source.buffer === this.memory.buffer;
    return isOwnView ? Float64Array.from(source) : source;
  }
}
