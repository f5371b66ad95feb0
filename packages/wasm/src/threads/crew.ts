import { Arena } from "../arena.js";
import { createBoard, MOST_TASKS } from "./board.js";
import { Governor } from "./governor.js";
import { help, type HelperSetup, type KernelMessage } from "./helper.js";
import { originOf } from "./origins.js";
import { perform, Threads, type Dispatcher, type Kernel, type Task } from "./threads.js";

/** Starts a thread that calls `program(setup, receive)`, and returns the way to send it messages. */
export type HelperStarter = (program: typeof help, setup: HelperSetup) => (message: KernelMessage) => void;

/** Nanoseconds of divisible work that a process does alone, since a thread takes about as long to start. */
const WORK_BEFORE_HELPERS = 5e6;
/** Past this, numbers are given out again, so that the kernels of finished runs can be collected. */
const MOST_KERNELS = 256;
const SPIN_MILLISECONDS = 0.2;

/**
 * One shared memory, and the helper threads that work on it. The calling thread takes every task that no helper
 * has claimed, so it never waits for a helper to start or to wake.
 */
export class Crew implements Dispatcher {
  private readonly root = Arena.create({ shared: true });
  private readonly board = createBoard();
  private readonly governor = new Governor();
  private readonly helpers: ((message: KernelMessage) => void)[] = [];
  private readonly numbers = new Map<Kernel, number>();
  private offered = 0;
  private round = 0;
  /** How many tasks helpers have done. */
  helped = 0;
  lead = 0;

  /** @param size The most threads that any run can use, with the calling one. */
  constructor(
    private readonly size: number,
    private readonly startHelper: HelperStarter,
  ) {}

  /** The memory for one run, which must dispose of it. */
  arena(threads: number): Arena {
    return this.root.child(new Threads(Math.min(threads, this.size), this));
  }

  dispatch(tasks: readonly Task[], work: number, threads: number): number[] | undefined {
    const { words, at } = this.board;
    this.lead = 0;
    if ((this.offered += work) < WORK_BEFORE_HELPERS) return undefined;
    if (this.helpers.length < threads - 1) this.hire(threads - 1);
    if (Atomics.load(words, at.ready) === 0) return undefined;
    const start = performance.now();
    const results =
      this.governor.shares(work) && this.write(tasks) ? this.share(tasks, threads) : tasks.map(perform);
    this.governor.record(work, performance.now() - start);
    return results;
  }

  private share(tasks: readonly Task[], threads: number): number[] {
    const { words, at } = this.board;
    const round = this.open(tasks.length, threads);
    const results: number[] = [];
    let own = 0;
    try {
      tasks.forEach((task, index) => {
        if (Atomics.compareExchange(words, at.claims[index], round, 0) !== round) return;
        own++;
        results[index] = perform(task);
      });
    } finally {
      this.close(round, tasks.length, own);
    }
    if (Atomics.load(words, at.failed)) throw new Error("A kernel failed on a helper thread");
    return tasks.map((_, index) => results[index] ?? this.board.results[index]);
  }

  private hire(count: number): void {
    const { board, root, helpers } = this;
    // A new helper knows no kernel, and is told where the others' count of messages stands.
    this.numbers.clear();
    const learnt = board.words[board.at.sent];
    while (helpers.length < count)
      helpers.push(
        this.startHelper(help, { board, memory: root.memory, thread: helpers.length + 1, learnt }),
      );
  }

  /** Returns false if the tasks cannot travel. */
  private write(tasks: readonly Task[]): boolean {
    const { starts, calls } = this.board;
    if (tasks.length > MOST_TASKS) return false;
    if (this.numbers.size > MOST_KERNELS) this.numbers.clear();
    let next = 0;
    for (let task = 0; task < tasks.length; starts[++task] = next) {
      for (const call of tasks[task]) {
        const number = this.numbers.get(call[0]) ?? this.send(call[0]);
        if (number === undefined || next + call.length >= calls.length) return false;
        calls[next++] = number;
        calls[next++] = call.length - 1;
        for (let index = 1; index < call.length; index++) calls[next++] = call[index] as number;
      }
    }
    return true;
  }

  private send(kernel: Kernel): number | undefined {
    const origin = originOf(kernel);
    if (!origin) return undefined;
    const number = this.numbers.size;
    this.numbers.set(kernel, number);
    for (const send of this.helpers) send({ ...origin, number });
    Atomics.add(this.board.words, this.board.at.sent, 1);
    return number;
  }

  private open(count: number, threads: number): number {
    const { words, at } = this.board;
    const round = (this.round = (this.round % 0x7fffffff) + 1);
    words[at.tasks] = count;
    words[at.threads] = threads;
    words[at.done] = words[at.failed] = 0;
    for (let task = 0; task < count; task++) words[at.claims[task]] = round;
    Atomics.store(words, at.round, round);
    if (Atomics.load(words, at.helpersAsleep)) Atomics.notify(words, at.round);
    return round;
  }

  /** Waits for the helpers' tasks. Some are still free only if one of the caller's own has thrown. */
  private close(round: number, count: number, own: number): void {
    const { words, at } = this.board;
    let theirs = count - own;
    for (let task = 0; task < count; task++)
      if (Atomics.compareExchange(words, at.claims[task], round, 0) === round) theirs--;
    this.helped += theirs;
    if (theirs > 0) this.lead = Atomics.load(words, at.done) < theirs ? 1 : -1;

    const until = performance.now() + SPIN_MILLISECONDS;
    for (let spins = 1; ; spins++) {
      const done = Atomics.load(words, at.done);
      if (done === theirs) return;
      if (spins % 64 !== 0 || performance.now() < until) continue;
      Atomics.store(words, at.leaderAsleep, 1);
      Atomics.wait(words, at.done, done);
      Atomics.store(words, at.leaderAsleep, 0);
    }
  }
}
