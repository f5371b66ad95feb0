import { describe, expect, it } from "vitest";
import { memoryFolder, refusalOf, solve } from "../../../test/support/solve.js";

const decay = (study, more) => ({
  parameters: { k: 1, c: "2*k" },
  species: { u: { reaction: "-k*u", initial: "c" } },
  time: { end: 1, step: 0.1, integrator: "rk4" },
  output: { every: 1 },
  study: { type: "sweep", ...study },
  report: { u: "u" },
  ...more,
});
const rowsOf = async (model, options) => (await solve(model, options)).tables[0].rows;

it("runs every combination, parameters first, with derived parameters following", async () => {
  const { tables, summary } = await solve(
    decay({ over: { k: { from: 0.1, to: 0.3, count: 3 }, "time.end": [1, 2] } }),
  );
  expect(tables[0].columns).toEqual(["k", "time.end", "u", "status", "reason"]);
  expect(tables[0].rows).toEqual(
    [0.1, 0.2, 0.3].flatMap((k) =>
      [1, 2].map((end) => [k, end, expect.closeTo(2 * k * Math.exp(-k * end), 7), "ok", null]),
    ),
  );
  expect(summary.stats.steps).toBe(90);
});

it("sweeps another study, over a parameter of the kinetics, and maps its reports", async () => {
  const folder = memoryFolder();
  const species = { u: { diffusion: 1 }, v: { diffusion: 20, initial: 0.5 } };
  const study = { type: "sweep", study: "stability", over: { C: [3, 4], B: [66, 200] } };
  const [first, second] = await rowsOf(
    { kinetics: "dib", species, study, report: { rate: "growth" } },
    { folder },
  );
  expect(first[2]).toBeCloseTo(1.1009, 4);
  expect(second[2]).toBeLessThan(0);
  expect([...folder.files.keys()]).toEqual(expect.arrayContaining(["sweep.csv", "map-rate.png"]));
});

describe("samples", () => {
  const over = { k: { from: 1e-2, to: 1e2, scale: "log" }, c: { from: 0, to: 1 } };
  const still = { species: { u: {} } };

  it("a Latin hypercube has one point in each stratum of each axis", async () => {
    const rows = await rowsOf(decay({ over, samples: 4 }, still));
    expect(rows.map(([k]) => Math.floor(Math.log10(k))).sort()).toEqual([-1, -2, 0, 1]);
    expect(rows.map(([, c]) => Math.floor(4 * c)).sort()).toEqual([0, 1, 2, 3]);
  });

  it("random ones follow the seed", async () => {
    const draw = (seed) => rowsOf(decay({ over, samples: 3, sampling: "random" }, { ...still, seed }));
    expect(await draw(5)).toEqual(await draw(5));
    expect(await draw(5)).not.toEqual(await draw(6));
  });
});

it("a failed run is a row that says why, and fails the sweep only if something was expected", async () => {
  const model = decay({ over: { k: [0, 9] } }, { species: { u: { reaction: "k*u^2", initial: 1 } } });
  const { summary, tables } = await solve(model);
  expect(tables[0].rows[1].slice(3)).toEqual([expect.stringContaining("u is no longer finite")]);
  expect(summary).toMatchObject({
    status: "ok",
    results: { failed: 1 },
    warnings: [expect.stringContaining("1 of 2 runs failed")],
  });
  expect((await solve({ ...model, expect: { u: [1, 0] } })).summary.status).toBe("failed");
});

it.each([
  [{ over: { kk: [1] } }, /not a parameter.*Did you mean "k"/],
  [{ over: { "time.stpe": [1] } }, /Did you mean "step"/],
  [{ over: { k: { from: 0, to: 1 } } }, /needs a "count"/],
  [{ over: { k: { from: 0, to: 1, count: 2, scale: "log" } } }, /cannot reach 0/],
  [{ over: { k: { from: 0, to: 1, count: 1e3 }, c: { from: 0, to: 1, count: 1e3 } } }, /100000 at most/],
])("refuses %j", async (study, message) => expect(await refusalOf(decay(study))).toMatch(message));

describe("finished runs are kept", () => {
  const model = decay({ over: { k: { from: 0, to: 1, count: 5 } } });
  const wholeTable = async () => {
    const folder = memoryFolder();
    await solve(model, { folder });
    return folder.text("sweep.csv");
  };

  it("a resumed sweep does only the rest, even after half a line", async () => {
    const [folder, stop] = [memoryFolder(), new AbortController()];
    const progress = { update: (share) => share >= 0.4 && stop.abort(), finish() {} };
    expect(
      (await solve(model, { folder, signal: stop.signal, services: { progress } })).summary.error,
    ).toMatch(/Interrupted after 2 of 5/);
    await folder.append("journal.jsonl", '{"id":2,"sta');
    expect(await refusalOf(model, { folder, resume: true, set: { "time.end": 2 } })).toMatch(
      /journal belongs to another model/,
    );
    expect((await solve(model, { folder, resume: true })).summary.results).toMatchObject({
      finished: 5,
      ranNow: 3,
    });
    expect(folder.text("sweep.csv")).toBe(await wholeTable());
  });

  it("merged shards equal the whole", async () => {
    const merge = [];
    for (const index of [2, 0, 1]) {
      const folder = memoryFolder();
      await solve(model, { folder, shard: { index, count: 3 } });
      merge.push({ file: `shard ${index}`, text: folder.text("journal.jsonl") });
    }
    const folder = memoryFolder();
    expect((await solve(model, { folder, merge })).summary.results.ranNow).toBe(0);
    expect(folder.text("sweep.csv")).toBe(await wholeTable());
  });
});
