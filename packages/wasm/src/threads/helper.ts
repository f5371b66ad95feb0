import type { Board } from "./board.js";
import type { Origin } from "./origins.js";
import type { Kernel } from "./threads.js";

export interface HelperSetup {
  readonly board: Board;
  readonly memory: WebAssembly.Memory;
  /** The leader is thread 0. */
  readonly thread: number;
  /** How many kernels were sent before this thread was started. */
  readonly learnt: number;
}

export interface KernelMessage extends Origin {
  readonly number: number;
}

/**
 * The whole life of a helper thread. `receive` takes the next message, if there is one, without waiting.
 * A thread is started from this function's text, so that it survives any bundler: it may name nothing outside itself.
 */
export function help(setup: HelperSetup, receive: () => KernelMessage | undefined): void {
  const SPIN_MILLISECONDS = 1;
  const { board, memory, thread } = setup;
  const { words, at, starts, calls, results } = board;
  const kernels: Kernel[] = [];

  const learnKernel = (): void => {
    const message = receive();
    if (!message) throw new Error("A kernel was called before it was sent");
    const host: WebAssembly.ModuleImports = {};
    for (const [key, name] of Object.entries(message.mathematics))
      host[key] = Reflect.get(Math, name) as Kernel;
    const { exports } = new WebAssembly.Instance(message.module, { env: { memory }, host });
    kernels[message.number] = exports[message.name] as Kernel;
  };

  const perform = (task: number): void => {
    for (let next = starts[task]; next < starts[task + 1];) {
      const kernel = kernels[calls[next++]];
      const args: number[] = [];
      for (let count = calls[next++]; count > 0; count--) args.push(calls[next++]);
      results[task] = kernel(...args);
    }
  };

  const awaitRoundAfter = (seen: number): number => {
    const until = performance.now() + SPIN_MILLISECONDS;
    for (let spins = 1; Atomics.load(words, at.round) === seen; spins++) {
      if (spins % 256 !== 0 || performance.now() < until) continue;
      Atomics.add(words, at.helpersAsleep, 1);
      Atomics.wait(words, at.round, seen);
      Atomics.sub(words, at.helpersAsleep, 1);
    }
    return Atomics.load(words, at.round);
  };

  Atomics.add(words, at.ready, 1);
  for (let round = 0, learnt = setup.learnt; ;) {
    round = awaitRoundAfter(round);
    for (const sent = Atomics.load(words, at.sent); learnt < sent; learnt++) learnKernel();
    const count = words[at.tasks];
    const threads = Math.min(count, words[at.threads]);
    // Each thread starts at its own place, so that from round to round it finds its data in its own cache.
    const own = Math.floor((thread * count) / threads);
    for (let tried = 0; tried < count && thread < threads; tried++) {
      const task = (own + tried) % count;
      if (Atomics.compareExchange(words, at.claims[task], round, 0) !== round) continue;
      try {
        perform(task);
      } catch {
        Atomics.store(words, at.failed, 1);
      }
      Atomics.add(words, at.done, 1);
      if (Atomics.load(words, at.leaderAsleep)) Atomics.notify(words, at.done);
    }
  }
}
