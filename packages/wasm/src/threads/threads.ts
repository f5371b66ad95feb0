/** An export of a kernel module. Its arguments are sizes, byte offsets and numbers, which its source documents. */
export type Kernel = (...args: number[]) => number;

export type Call = readonly [kernel: Kernel, ...args: number[]];

/** Calls that are made in order, on one thread. Its result is that of the last. */
export type Task = readonly Call[];

/** Takes tasks to other threads. */
export interface Dispatcher {
  /** The result of each task, or `undefined` if it would be better to do them on this thread. */
  dispatch(tasks: readonly Task[], work: number, threads: number): number[] | undefined;
  /** Of the last round: 1 if the calling thread finished first, −1 if it finished last, and 0 if it was alone. */
  readonly lead: number;
}

/** Nanoseconds. Handing over less than this costs more than it saves. */
const LEAST_SHARE = 2500;
/** Ranges are cut at multiples of this, so that a kernel groups its items alike on any number of threads. */
const GRAIN = 8;
/** Cores need not be equally fast. The calling thread's range moves by this much a round, between these bounds. */
const [WEIGHT_STEP, LEAST_WEIGHT, MOST_WEIGHT] = [0.01, 0.6, 1.4];

export function perform(task: Task): number {
  let result = 0;
  for (const [kernel, ...args] of task) result = kernel(...args);
  return result;
}

/**
 * The threads that kernels may use. `work` is always a rough time on one thread, in nanoseconds. Tasks must not
 * write what another reads or writes; their results then do not depend on which thread takes them.
 */
export class Threads {
  /** The size of the calling thread's range in `split`, over that of an even cut. */
  private weight = 1;

  constructor(
    readonly count = 1,
    private readonly dispatcher?: Dispatcher,
  ) {}

  /** Cuts `items` into one range for each thread that is worth using. */
  ranges(items: number, work: number, weight = 1): [first: number, last: number][] {
    const parts = this.partsOf(items, work);
    const shareBefore = (part: number): number =>
      (weight + ((part - 1) * (parts - weight)) / (parts - 1)) / parts;
    const cut = (part: number): number =>
      part === 0 ? 0 : part === parts ? items : GRAIN * Math.floor((shareBefore(part) * items) / GRAIN);
    return Array.from({ length: parts }, (_, part) => [cut(part), cut(part + 1)]);
  }

  /** Calls `kernel(first, last, ...args)` on ranges that cover `items`, and returns the largest result. */
  split(kernel: Kernel, items: number, work: number, ...args: number[]): number {
    if (this.partsOf(items, work) === 1) return kernel(0, items, ...args);
    // A light pass over memory is cut evenly, since its data would lose more by changing caches.
    const isHeavy = work > items;
    const ranges = this.ranges(items, work, isHeavy ? this.weight : 1);
    const results = this.run(
      ranges.map(([first, last]): Task => [[kernel, first, last, ...args]]),
      work,
    );
    const change = isHeavy ? WEIGHT_STEP * (this.dispatcher?.lead ?? 0) : 0;
    this.weight = Math.max(LEAST_WEIGHT, Math.min(MOST_WEIGHT, this.weight + change));
    return Math.max(...results);
  }

  /** Does the tasks, side by side if that pays, and returns the result of each. */
  run(tasks: readonly Task[], work: number): number[] {
    const worthwhile = tasks.length > 1 && this.count > 1 && work >= 2 * LEAST_SHARE;
    return (
      (worthwhile ? this.dispatcher?.dispatch(tasks, work, this.count) : undefined) ?? tasks.map(perform)
    );
  }

  private partsOf(items: number, work: number): number {
    return Math.max(1, Math.floor(Math.min(this.count, work / LEAST_SHARE, items / GRAIN)));
  }
}
