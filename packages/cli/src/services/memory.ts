import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Services } from "@morphogen/core";
import { Arena, Crew, type HelperStarter } from "@morphogen/wasm";

/** Kernels are bound by memory, so more threads than this seldom pay unless they are asked for. */
const DEFAULT_MOST_THREADS = 8;

export const startHelper: HelperStarter = (program, workerData) => {
  const source = `
    const { workerData, parentPort, receiveMessageOnPort } = require("node:worker_threads");
    (${program.toString()})(workerData, () => receiveMessageOnPort(parentPort)?.message);`;
  const worker = new Worker(source, { eval: true, execArgv: [], workerData });
  // A helper that cannot start claims no task, so the run goes on without it.
  worker.on("error", (error) => process.emitWarning(`A helper thread has stopped: ${error.message}`));
  worker.unref();
  return (message) => worker.postMessage(message);
};

/** Shared memories are not collected in time, so all the runs of a process use this one. */
let crew: Crew | undefined;

/** Memory on which a run's kernels use up to this many threads. */
export function threadedMemory(threads = DEFAULT_MOST_THREADS): Services["memory"] {
  const cores = availableParallelism();
  if (Math.min(threads, cores) <= 1) return { open: () => Arena.create() };
  return { open: () => (crew ??= new Crew(cores, startHelper)).arena(threads) };
}
