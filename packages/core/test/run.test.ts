import { describe, expect, it } from "vitest";
import { memoryFolder, refusalOf, solve, withContext } from "../../../test/support/solve.js";

const times = ({ series }) => series.rows.map(([t]) => t);
const fieldsOf = ({ final }) => final.pieces[0].fields.map(({ values }) => values);
const clock = { species: { u: { reaction: "cos(t)" } }, report: { error: "u - sin(t)" } };

describe("output times", () => {
  it.each([3, 300])("do not drift by t = %s", async (end) => {
    const outcome = await solve({
      ...clock,
      time: { end, step: 0.001, integrator: "euler" },
      output: { every: 0.1 },
    });
    expect(times(outcome)).toEqual(Array.from({ length: 10 * end + 1 }, (_, k) => k / 10));
    expect(outcome.summary.stats.steps).toBe(1000 * end);
  });

  it("are landed on under a tolerance", async () => {
    const outcome = await solve({
      ...clock,
      time: { start: 0, end: 1, tolerance: 1e-9 },
      output: { every: 0.3 },
    });
    expect(times(outcome)).toEqual([0, 0.3, 0.6, 0.9, 1]);
    for (const [, error] of outcome.series.rows) expect(Math.abs(error)).toBeLessThan(1e-9);
  });

  it("never change fixed steps; frames between them keep the order", async () => {
    const time = { end: 1, step: 0.07, integrator: "rk4" };
    const [often, once] = await Promise.all(
      [0.01, 1].map((every) => solve({ ...clock, time, output: { every } })),
    );
    expect(often.summary.reports).toEqual(once.summary.reports);
    expect(often.summary.stats.steps).toBe(15);
    for (const [, error] of often.series.rows) expect(Math.abs(error)).toBeLessThan(1e-7);
  });
});

describe("a run that fails keeps what it has", () => {
  const blowUp = {
    species: { calm: { initial: 1 }, u: { reaction: "u^2", initial: 1 } },
    report: { u: "u" },
    output: { every: 0.1 },
  };

  it.each([
    [{}, /stalls at t = (1|0\.9999\d*|1\.0000\d*),.*\bu\b/],
    [{ integrator: "dopri5" }, /stalls at t = (1|0\.9999\d*|1\.0000\d*),.*: u /],
    [{ step: 0.001, integrator: "euler" }, /t = 1\.0\d+ failed: u is no longer finite/],
    [{ step: 0.001, integrator: "implicit-euler" }, /t = 0\.99\d* failed: .*\(in u\)/],
  ])("u′ = u² with %j", async (time, message) => {
    const folder = memoryFolder();
    const outcome = await solve({ ...blowUp, time: { end: 2, ...time } }, { folder });
    expect(outcome.summary).toMatchObject({ status: "failed", error: expect.stringMatching(message) });
    expect(outcome.summary.reports.u).toBeGreaterThan(100);
    expect(outcome.summary.reports.u).toBeLessThan(Infinity);
    expect(outcome.series.rows[5][1]).toBeCloseTo(2, 1);
    expect([...folder.files.keys()]).toEqual(
      expect.arrayContaining(["checkpoint.bin", "series.csv", "summary.json", "report.html"]),
    );
  });

  it("a rate that switches back and forth stalls, and does not hang", async () => {
    const { summary } = await solve({
      species: { u: { reaction: "-sign(u - 1)" } },
      time: { end: 1e3, tolerance: 1e-8, integrator: "dopri5" },
    });
    expect(summary.error).toMatch(/stalls at t = 1/);
  });

  it("a diffusivity that turns negative stops the run", async () => {
    const { summary } = await solve({
      domain: { type: "box", x: [0, 1], cells: 4 },
      species: { u: { diffusion: "1 - t", initial: 1 } },
      time: { end: 2, step: 0.3 },
    });
    expect(summary.error).toMatch(/diffusivity of u turned negative at t = 1.2/);
  });
});

it("a run can stop once it is stationary", async () => {
  const { summary, series } = await solve({
    species: { u: { reaction: "1 - u" } },
    time: { end: 1000, step: 0.1, stationary: 1e-6 },
  });
  expect(summary.results.stationaryAt).toBeCloseTo(Math.log(1e6) + 0.05, 0);
  expect(series.rows.at(-1)[0]).toBe(summary.results.stationaryAt);
});

it("a run can be taken forward in parts, and disturbed between them", async () => {
  const model = {
    parameters: { k: 1 },
    species: { u: { reaction: "-k*u", initial: 1 } },
    time: { end: 2, step: 1e-3, integrator: "bdf2" },
  };
  await withContext(model, async (context) => {
    const run = context.start(await context.discretise());
    await run.advance(1);
    run.state.values[0] = 5;
    run.system.setParameters({ k: 2 });
    run.disturbed();
    await run.advance(2);
    expect(run.finished).toBe(true);
    expect(run.state.values[0]).toBeCloseTo(5 * Math.exp(-2), 5);
  });
});

it("memory does not grow with the steps", async () => {
  const peak = (end) =>
    withContext(
      {
        domain: { type: "box", x: [0, 1], cells: 400 },
        kinetics: "brusselator",
        species: { u: { diffusion: 0.01, initial: "1 + x" }, v: { diffusion: 0.1 } },
        time: { end, step: 0.01 },
      },
      async (context) => {
        const { arena } = (await context.simulate(await context.discretise())).system;
        return arena.peakBytes;
      },
    );
  expect(await peak(10)).toBe(await peak(1));
});

describe("restart", () => {
  const model = {
    parameters: { D: 10 },
    domain: { type: "box", x: [0, 1], y: [0, 1], cells: [20, 18], periodic: ["x"] },
    kinetics: { type: "schnakenberg", a: 0.1, b: 0.9, gamma: 200 },
    species: { u: { diffusion: 1, initial: "1 + 0.1*random()" }, v: { diffusion: "D", initial: 0.9 } },
    time: { end: 0.2 },
    output: { every: 0.02, formats: [] },
    report: { peak: "peakTime(u)", mass: "integral(u)" },
  };

  async function stoppedAt(share, set) {
    const [folder, stop] = [memoryFolder(), new AbortController()];
    const progress = { update: (fraction) => fraction >= share && stop.abort(), finish() {} };
    const { summary } = await solve(model, { folder, set, signal: stop.signal, services: { progress } });
    expect(summary.error).toMatch(/Interrupted at t = .*--resume/);
    return { folder, steps: summary.stats.steps };
  }

  it.each([
    {},
    { discretisation: "fem" },
    { "time.integrator": "sdirk4" },
    { "time.integrator": "implicit-euler", "time.tolerance": 1e-2 },
    { "time.integrator": "sbdf2", "time.step": 7e-4 },
  ])("gives the bits of the unbroken run with %j", async (set) => {
    const whole = memoryFolder();
    const unbroken = await solve(model, { set, folder: whole });
    const { folder, steps } = await stoppedAt(0.45, set);
    const resumed = await solve(model, { set, folder, resume: true });
    expect(fieldsOf(resumed)).toEqual(fieldsOf(unbroken));
    expect(folder.text("series.csv")).toBe(whole.text("series.csv"));
    expect(steps + resumed.summary.stats.steps).toBe(unbroken.summary.stats.steps);
  });

  it.each([0.1, 0.1003])(
    "goes on from the end %s to a later one, to the bit with fixed steps",
    async (end) => {
      const [folder, set] = [memoryFolder(), { "time.integrator": "sbdf2", "time.step": 1e-3 }];
      await solve(model, { folder, set: { ...set, "time.end": end } });
      expect(fieldsOf(await solve(model, { folder, set, resume: true }))).toEqual(
        fieldsOf(await solve(model, { set })),
      );
    },
  );

  it("of a finished run changes nothing, and with no checkpoint starts afresh", async () => {
    const folder = memoryFolder();
    const first = await solve(model, { folder, resume: true });
    const series = folder.text("series.csv");
    const again = await solve(model, { folder, resume: true });
    expect(again.summary).toMatchObject({ reports: first.summary.reports, stats: { steps: 0 } });
    expect(folder.text("series.csv")).toBe(series);
  });

  it("refuses another model, an earlier end and a damaged file, and leaves the folder alone", async () => {
    const { folder } = await stoppedAt(0.45, {});
    const before = new Map(folder.files);
    const refusal = (set) => refusalOf(model, { folder, set, resume: true });
    expect(await refusal({ "parameters.D": 11 })).toMatch(/another model: parameters.D was 10 and is now 11/);
    expect(await refusal({ "time.step": 0.001 })).toMatch(/time.step was not given and is now 0.001/);
    expect(await refusal({ "time.end": 0.01 })).toMatch(/past this end/);
    expect(folder.files).toEqual(before);
    folder.files.get("checkpoint.bin")[3000] ^= 1;
    expect(await refusal({})).toMatch(/damaged/);
    await folder.write("checkpoint.bin", "morphogen checkpoint 2\n");
    expect(await refusal({})).toMatch(/format 2.*newer/);
  });
});
