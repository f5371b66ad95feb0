// Results that the first release stored. Every later one must open them, so they are never made again.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { run } from "@morphogen/cli";
import { describe, expect, it } from "vitest";
import { scratchFolder } from "./support/tools.js";

const stored = (name) => fileURLToPath(new URL(`fixtures/format-1/${name}`, import.meta.url));

function copyOf(name) {
  const out = join(scratchFolder(), name);
  cpSync(stored(name), out, { recursive: true });
  return out;
}

describe("format 1", () => {
  it.each([
    ["grid", 1e-12],
    ["disk", 1e-7],
    ["adaptive", 1e-10],
  ])("the checkpoint of %s goes on to where an unbroken run ends", async (name, tolerance) => {
    const set = { "time.end": 1 };
    const whole = await run(stored(`${name}.yaml`), { set });
    const resumed = await run(stored(`${name}.yaml`), { set, out: copyOf(name), resume: true });
    expect(resumed.summary.stats.steps).toBeLessThan(whole.summary.stats.steps);
    expect(resumed.series.rows.map(([t]) => t)).toEqual([0, 0.25, 0.5, 0.75, 1]);
    expect(Math.abs(resumed.summary.reports.last - whole.summary.reports.last)).toBeLessThan(tolerance);
  });

  it.each(["grid", "disk", "adaptive", "train"])(
    "the resolved model of %s gives its summary again",
    async (name) => {
      const { reports } = JSON.parse(readFileSync(stored(`${name}/summary.json`), "utf8"));
      expect((await run(stored(`${name}/model.yaml`))).summary.reports.last).toBeCloseTo(reports.last, 7);
    },
  );

  it("a reduced model predicts at other parameters", async () => {
    const set = { study: null, "parameters.D": 0.012 };
    const discretisation = { type: "reduced", path: stored("train/reduced.bin") };
    const full = (await run(stored("train.yaml"), { set })).summary;
    const reduced = (await run(stored("train.yaml"), { set: { ...set, discretisation } })).summary;
    expect(reduced.stats.unknowns).toBe(6);
    expect(reduced.reports.last).toBeCloseTo(full.reports.last, 4);
  });

  it("a search goes on from its checkpoint, and its controls repeat the optimal run", async () => {
    const { reports, results } = JSON.parse(readFileSync(stored("control/summary.json"), "utf8"));
    const resumed = (await run(stored("control.yaml"), { out: copyOf("control"), resume: true })).summary;
    expect(resumed.results.evaluations).toBeLessThan(results.evaluations / 2);
    expect(resumed.reports.last).toBeCloseTo(reports.last, 7);

    const set = { study: null, inputs: { q: { file: stored("control/optimal.controls") } } };
    expect((await run(stored("control.yaml"), { set })).summary.reports.last).toBeCloseTo(reports.last, 7);
  });

  it("a sweep takes over the runs in a journal", async () => {
    const { summary } = await run(stored("sweep.yaml"), { merge: [stored("sweep")], threads: 1 });
    expect(summary.results).toMatchObject({ finished: 3, ranNow: 1 });
  });
});
