import { InputError } from "@morphogen/core";
import { num, parseFormula } from "@morphogen/expr";
import { describe, expect, test } from "vitest";
import { SCHEMES } from "../../../test/support/schemes.js";
import { memoryFolder, solve } from "../../../test/support/solve.js";

/** Takes a turn before every step. */
function pilotThat(steer, more = {}) {
  const begin = async () => true;
  return { begin, isDue: () => true, steer: async (run) => steer(run), arrive() {}, idleSeconds: 0, ...more };
}

function onceAt(t, act) {
  let done = false;
  return pilotThat((run) => {
    if (!done && run.t >= t - 1e-12) act(run);
    done ||= run.t >= t - 1e-12;
  });
}

const DECAY = {
  parameters: { k: 1 },
  species: { u: { reaction: "-k*u", initial: 1 } },
  time: { end: 2, tolerance: 1e-9 },
  report: { left: "u", rate: "k" },
  expect: { left: [Math.exp(-2), 1e-7] },
};

const SPREAD = {
  parameters: { D: 0.1 },
  domain: { type: "box", x: [0, 1], y: [0, 1], cells: 6 },
  species: { u: { diffusion: "D", initial: "1 + x*y" }, v: { diffusion: 1, initial: 2 } },
  time: { end: 0.2, step: 0.05 },
  report: { u: "integral(u)", v: "integral(v)", moment: "integral(x*u)" },
};

test("watching changes no number", async () => {
  const model = { ...SPREAD, time: { end: 0.2 } };
  const watched = await solve(model, { pilot: pilotThat((run) => [run.pieces(), run.reports()]) });
  expect(watched.series).toEqual((await solve(model)).series);
  expect(watched.summary.warnings).toEqual([]);
});

test("a parameter changes from that moment on, and the run says that it was changed", async () => {
  const folder = memoryFolder();
  const { summary } = await solve(DECAY, { folder, pilot: onceAt(1, (run) => run.setParameters({ k: 3 })) });
  expect(summary.reports.left).toBeCloseTo(Math.exp(-4), 7);
  expect(summary).toMatchObject({
    status: "ok",
    reports: { rate: 3 },
    warnings: [expect.stringMatching(/by hand/)],
  });
  expect(await folder.read("checkpoint.bin")).toBeUndefined();
});

test("a pulse that a parameter has moved is not stepped over", async () => {
  const model = {
    parameters: { when: 10 },
    species: { u: { reaction: "t > when and t < when + 0.1" } },
    time: { end: 100 },
    output: { every: 100 },
    report: { dose: "u" },
  };
  const { summary } = await solve(model, { pilot: onceAt(0, (run) => run.setParameters({ when: 70 })) });
  expect(summary.reports.dose).toBeCloseTo(0.1, 6);
});

test("a multistep method forgets the steps before a change", async () => {
  const model = { ...DECAY, time: { end: 2, step: 0.1, integrator: "sbdf2" } };
  let left;
  const pilot = onceAt(1, (run) => {
    run.add("u", num(5));
    ({ left } = run.reports());
  });
  const painted = await solve(model, { pilot });
  const fresh = await solve(model, { set: { "species.u.initial": left, "time.start": 1 } });
  expect(painted.summary.reports.left).toBeCloseTo(fresh.summary.reports.left, 12);
});

const ONE_OF_EACH = new Map(SCHEMES.map((scheme) => [scheme.slot.type, scheme])).values();

describe.each([...ONE_OF_EACH])("$name", ({ slot }) => {
  test("changes at the start give what the changed file gives", async () => {
    const model = { ...SPREAD, discretisation: slot };
    const pilot = onceAt(0, (run) => {
      run.setParameters({ D: 0.7 });
      run.add("u", parseFormula("3*x"));
    });
    const steered = (await solve(model, { pilot })).summary.reports;
    const set = { "parameters.D": 0.7, "species.u.initial": "1 + x*y + 3*x" };
    for (const [name, value] of Object.entries((await solve(model, { set })).summary.reports))
      expect(steered[name], name).toBeCloseTo(value, 9);
  });
});

test.each([
  ["a negative diffusivity", (run) => run.setParameters({ D: -1 }), /diffusivity of u is negative/],
  ["an unknown parameter", (run) => run.setParameters({ d: 1 }), /"d" cannot change.*"D"/],
  ["a parameter that is not finite", (run) => run.setParameters({ D: NaN }), /finite/],
  ["an unknown species", (run) => run.add("w", num(1)), /not a species/],
  ["an amount that is not finite", (run) => run.add("u", parseFormula("ln(x - 0.5)")), /finite/],
])("%s is refused, and the run is as it was", async (_, act, message) => {
  const model = { ...SPREAD, time: { ...SPREAD.time, integrator: "implicit-euler" } };
  const pilot = onceAt(0.1, (run) => {
    expect(() => act(run)).toThrow(InputError);
    expect(() => act(run)).toThrow(message);
  });
  const { summary } = await solve(model, { pilot });
  expect(summary.reports.moment).toBeCloseTo((await solve(model)).summary.reports.moment, 12);
  expect(summary.warnings).toEqual([]);
  expect.assertions(4);
});

test("only parameters that the equations still hold are live, and each knows its key", async () => {
  const model = {
    parameters: { width: 1, span: 0.1, level: 2, D: 1, twice: "2*D" },
    domain: { type: "box", x: [0, "width"], cells: 4 },
    kinetics: { type: "fisher-kpp", r: 2 },
    species: { u: { diffusion: "twice*width*span", initial: "level*D" } },
    time: { end: "span" },
  };
  let found;
  const begin = async (_, parameters) => !(found = parameters);
  await solve(model, { pilot: pilotThat(() => expect.unreachable(), { begin }) });
  expect(Object.fromEntries(found.map(({ key, live }) => [key.join("."), live]))).toEqual({
    "parameters.width": false,
    "parameters.span": false,
    "parameters.level": false,
    "parameters.D": true,
    "kinetics.r": true,
    "kinetics.K": true,
  });
});

test("a run goes on from the end of another, but only on the same mesh", async () => {
  let initial;
  await solve(DECAY, { pilot: pilotThat(() => {}, { arrive: (run) => (initial = run.state()) }) });
  const pilot = pilotThat(() => {}, { initial });
  const { summary } = await solve(DECAY, { pilot, set: { "time.start": 2, "time.end": 4 } });
  expect(summary.reports.left).toBeCloseTo(Math.exp(-4), 7);
  await expect(solve(SPREAD, { pilot })).rejects.toThrow(/same mesh/);
});
