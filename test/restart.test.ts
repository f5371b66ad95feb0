import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect, it } from "vitest";
import { useCommand } from "./support/command.js";
import { scratchFolder } from "./support/tools.js";

const { morphogen, start } = useCommand();

// The plugin makes each step take a millisecond or more, so that on any machine the run outlasts its first checkpoint.
const FILES = {
  "slow.mjs": `const wait = () => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Number(process.env.STEP_MS ?? 0));
    export default { name: "slow", diagnostics: [{ name: "slow", description: "", arity: 0, create: () => ({ value: () => 0, accept: wait }) }] };`,
  "model.yaml": `
plugins: [./slow.mjs]
domain: { type: box, x: [0, 1], cells: [700], periodic: [x] }
kinetics: brusselator
species:
  u: { diffusion: 1e-3, initial: 1 + random() }
  v: { diffusion: 1e-3, initial: 1 }
time: { end: 40, tolerance: 1e-6 }
output: { every: 0.1, formats: [npy] }
report: { mean: mean(u), idle: slow }`,
};

it("a run that is killed at random moments resumes to the same result", async () => {
  const cwd = scratchFolder(FILES);
  expect(morphogen(cwd, "run", "model.yaml", "--out", "whole").status).toBe(0);

  process.env.STEP_MS = "15";
  for (const [round, delay] of fc.sample(fc.integer({ min: 0, max: 600 }), 3).entries()) {
    const child = start(cwd, "run", "model.yaml", "--out", "broken", "--resume");
    const exit = once(child, "exit");
    // The first kill comes before any checkpoint, and the others after one.
    while (round > 0 && child.exitCode === null && !existsSync(join(cwd, "broken", "checkpoint.bin")))
      await sleep(50);
    await sleep(300 + delay);
    child.kill("SIGKILL");
    expect(await exit).toEqual([null, "SIGKILL"]);
  }
  delete process.env.STEP_MS;

  expect(morphogen(cwd, "run", "model.yaml", "--out", "broken", "--resume")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("Resuming from"),
  });
  for (const name of ["series.csv", "u-00400.npy", "v-00007.npy", "times.npy"]) {
    expect(readFileSync(join(cwd, "broken", name)), name).toEqual(readFileSync(join(cwd, "whole", name)));
  }
});
