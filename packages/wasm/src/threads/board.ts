export const MOST_TASKS = 64;
/** Room for the calls of one round, in numbers. */
const CALL_ROOM = 8192;
/** Words that different threads write lie a cache line apart. */
const LINE = 16;

/** Where the leading thread posts a round of tasks, and helpers answer. It is plain data, to be sent to a thread. */
export interface Board {
  readonly words: Int32Array;
  /** Places in `words`. */
  readonly at: {
    /** Counts the rounds, from 1. */
    readonly round: number;
    readonly tasks: number;
    readonly threads: number;
    /** How many kernels each helper has been sent. */
    readonly sent: number;
    /** How many tasks of this round the helpers have finished. */
    readonly done: number;
    readonly failed: number;
    readonly ready: number;
    readonly helpersAsleep: number;
    readonly leaderAsleep: number;
    /** For each task, the round while it is free, and 0 once it is taken. */
    readonly claims: readonly number[];
  };
  /** Where each task starts in `calls`, and where the last one ends. */
  readonly starts: Int32Array;
  /** Each call as the number of its kernel, the count of its arguments, and the arguments. */
  readonly calls: Float64Array;
  readonly results: Float64Array;
}

export function createBoard(): Board {
  const words = (length: number): Int32Array => new Int32Array(new SharedArrayBuffer(4 * length));
  const numbers = (length: number): Float64Array => new Float64Array(new SharedArrayBuffer(8 * length));
  return {
    words: words((3 + MOST_TASKS) * LINE),
    at: {
      round: 0,
      tasks: 1,
      threads: 2,
      sent: 3,
      done: LINE,
      failed: LINE + 1,
      ready: 2 * LINE,
      helpersAsleep: 2 * LINE + 1,
      leaderAsleep: 2 * LINE + 2,
      claims: Array.from({ length: MOST_TASKS }, (_, task) => (3 + task) * LINE),
    },
    starts: words(MOST_TASKS + 1),
    calls: numbers(CALL_ROOM),
    results: numbers(MOST_TASKS),
  };
}
