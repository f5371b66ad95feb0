import { EventEmitter } from "node:events";
import { expect, onTestFinished, test, vi } from "vitest";
import { threadEngine } from "../src/engines/threads.js";
import { builtInPlugins } from "../src/library.js";

const description = { species: { u: { initial: 1, reaction: "-u" } }, time: { end: 1 } };

/** Runs two jobs beside a pool that never answers, and that reports a fault when this method is called. */
async function runBesidePool(failingMethod) {
  class Piscina extends EventEmitter {
    run() {
      if (failingMethod === "run") queueMicrotask(() => this.emit("error", new Error("No thread starts")));
      return new Promise(() => undefined);
    }
    destroy() {
      if (failingMethod === "destroy") this.emit("error", new Error("Unexpected message from Worker"));
    }
  }
  vi.doMock("piscina", () => ({ Piscina }));
  onTestFinished(() => vi.doUnmock("piscina"));
  const statuses = [];
  await threadEngine(builtInPlugins, 2).run({
    jobs: [0, 1].map((id) => ({ id, description })),
    deliver: async ({ status }) => void statuses.push(status),
  });
  return statuses;
}

test("an answer that arrives while the pool closes does no harm", async () => {
  expect(await runBesidePool("destroy")).toEqual(["ok", "ok"]);
});

test("a fault of the pool before then ends the batch with its cause", async () => {
  await expect(runBesidePool("run")).rejects.toThrow("No thread starts");
});
