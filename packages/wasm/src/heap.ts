const PAGE_BYTES = 65536;
const MAXIMUM_PAGES = 65536;
/** One cache line. */
const ALIGNMENT = 64;

/** A run needs more memory than one WebAssembly memory holds, or than the machine gives. */
export class ArenaFullError extends Error {
  override readonly name = "ArenaFullError";

  constructor(bytes: number) {
    super(
      `This run needs at least ${(bytes / 2 ** 30).toFixed(1)} GB, which is not available ` +
        "(one run can use 4 GB at most). Use a coarser mesh or fewer species.",
    );
  }
}

interface Gap {
  start: number;
  end: number;
}

/** A first-fit allocator over one memory. Blocks are zeroed and aligned to a cache line. */
export class Heap {
  readonly memory: WebAssembly.Memory;
  /** Free space below `top`, in address order. */
  private readonly gaps: Gap[] = [];
  private readonly sizes = new Map<number, number>();
  /** Offset 0 is never handed out, so a kernel can take it to mean "absent". */
  private top = ALIGNMENT;
  /** Memory above this mark has never been used, so it is still zero and need not be touched. */
  private highWater = ALIGNMENT;

  constructor(readonly shared: boolean) {
    this.memory = new WebAssembly.Memory({ initial: 16, maximum: MAXIMUM_PAGES, shared });
  }

  get peakBytes(): number {
    return this.highWater;
  }

  allocate(bytes: number): number {
    // The spare line lets a SIMD loop read just past the end.
    const size = (Math.ceil(bytes / ALIGNMENT) + 1) * ALIGNMENT;
    const start = this.takeGap(size) ?? this.extend(size);
    const used = Math.min(size, this.highWater - start);
    if (used > 0) new Uint8Array(this.memory.buffer, start, used).fill(0);
    this.highWater = Math.max(this.highWater, start + size);
    this.sizes.set(start, size);
    return start;
  }

  release(start: number): void {
    const size = this.sizes.get(start);
    if (size === undefined) throw new Error(`No block starts at offset ${start}`);
    this.sizes.delete(start);

    const gap = { start, end: start + size };
    let index = this.gaps.findIndex((other) => other.start > start);
    if (index < 0) index = this.gaps.length;
    if (this.gaps[index]?.start === gap.end) gap.end = this.gaps.splice(index, 1)[0].end;
    if (this.gaps[index - 1]?.end === gap.start) gap.start = this.gaps.splice(--index, 1)[0].start;
    if (gap.end === this.top) this.top = gap.start;
    else this.gaps.splice(index, 0, gap);
  }

  private takeGap(size: number): number | undefined {
    const index = this.gaps.findIndex((gap) => gap.end - gap.start >= size);
    if (index < 0) return undefined;
    const gap = this.gaps[index];
    const start = gap.start;
    gap.start += size;
    if (gap.start === gap.end) this.gaps.splice(index, 1);
    return start;
  }

  private extend(size: number): number {
    const end = this.top + size;
    const pages = this.memory.buffer.byteLength / PAGE_BYTES;
    const needed = Math.ceil(end / PAGE_BYTES);
    if (needed > MAXIMUM_PAGES) throw new ArenaFullError(end);
    if (needed > pages) {
      try {
        this.memory.grow(Math.min(MAXIMUM_PAGES, Math.max(needed, Math.ceil(1.5 * pages))) - pages);
      } catch {
        throw new ArenaFullError(end);
      }
    }
    const start = this.top;
    this.top = end;
    return start;
  }
}
