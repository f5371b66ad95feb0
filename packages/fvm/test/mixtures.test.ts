import { assertKeepsMixture, assertSlopesMatch, LawViolation } from "@morphogen/testkit";
import { describe, expect, it } from "vitest";
import { refusalOf, reportsOf, solve, withContext } from "../../../test/support/solve.js";
import {
  column,
  GAS,
  kellerSegel,
  lawNamed,
  line,
  optionsFor,
  PAIRS,
  SOLID,
  uphill,
  valuesOf,
} from "./support.js";

const STEPS = { end: 0.02, step: 0.005 };
const withKeys = (model, keys) => ({
  ...model,
  species: Object.fromEntries(
    Object.entries({ ...keys, ...model.species }).map(([name, own]) => [name, { ...own, ...keys[name] }]),
  ),
});

/** Fick's law for a mixture, as a third party would write it: no imports, and no derivatives. */
const fick = (flux = ({ left, right, distance }, i) => (left[i] - right[i]) / distance) => ({
  name: "fick",
  description: "Equal diffusivities",
  create: (_, { species }) => ({
    kind: "flux",
    species,
    mixture: true,
    flux: (face, out) => species.forEach((__, i) => (out[i] = flux(face, i))),
  }),
});

describe("the kit's law of mixtures", () => {
  it.each(["size-exclusion", "stefan-maxwell"])("holds for %s", async (name) => {
    await assertKeepsMixture(lawNamed(name), { optionsFor, runs: 5 });
    await assertSlopesMatch(lawNamed(name), { optionsFor, runs: 5 });
  });

  it.each([
    [
      "pushes a species along",
      (face, i) =>
        (face.left[i] - face.right[i]) / face.distance + [5, -5, 0, 0, 0][i] * face.left[0] * face.right[1],
      /entropy rises/,
    ],
    [
      "has unequal diffusivities",
      (face, i) => ((1 + i) * (face.left[i] - face.right[i])) / face.distance,
      /add up to|the sum/,
    ],
  ])("fails a flux that %s", async (_, flux, complaint) => {
    const error = await assertKeepsMixture(fick(flux), { settings: ["line"] }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(LawViolation);
    expect(error.message).toMatch(complaint);
  });
});

describe("laws", () => {
  it("takes a law from a plain object, which here is the heat equation", async () => {
    const plugins = [{ name: "mine", transports: [fick()] }];
    const [own] = valuesOf(await solve(uphill("fick", 10, STEPS), { plugins }));
    const heat = {
      domain: line(10),
      species: { a: { diffusion: 1, initial: "0.25 + 0.2*cos(pi*x)" } },
      discretisation: "fvm",
      time: { ...STEPS, integrator: "implicit-euler" },
    };
    valuesOf(await solve(heat))[0].forEach((value, cell) => expect(own[cell]).toBeCloseTo(value, 12));
  });

  it("takes binary diffusivities as inverse frictions", async () => {
    const inverse = {
      type: "stefan-maxwell",
      diffusivities: PAIRS.map(([i, j, value]) => [j, i, `1/${value}`]),
    };
    const [first, second] = await Promise.all(
      [GAS, inverse].map(async (law) => valuesOf(await solve(uphill(law, 10, STEPS)))[1]),
    );
    first.forEach((value, cell) => expect(second[cell]).toBeCloseTo(value, 13));
  });

  it("follows a change of the parameters", async () => {
    const model = {
      ...uphill({ ...SOLID, diffusivities: PAIRS.map(([i, j, value]) => [i, j, `k*${value}`]) }, 4, STEPS),
      parameters: { k: 1 },
    };
    await withContext(model, async (context) => {
      const system = await context.discretise();
      const [u, rates] = [context.initialState(system), system.arena.vector(system.size)];
      system.terms[0].accumulate(0, u, 3, rates);
      expect(Math.abs(rates.values[0])).toBeGreaterThan(0.1);
      system.setParameters({ k: 3 });
      system.terms[0].accumulate(0, u, -1, rates);
      expect(rates.values[0]).toBeCloseTo(0, 13);
    });
  });

  it("chooses fvm and implicit Euler, with error control, from pure layers and with an absent species", async () => {
    const species = { a: { initial: "x < 0.5" }, b: { initial: "x > 0.5" }, c: {} };
    const outcome = await solve({
      ...uphill(SOLID, 20, { end: 0.1, tolerance: 1e-3 }),
      species,
      report: { H: "entropy", c: "maximum(c)", a: "at(a, 0.3)" },
    });
    const { choices, reports } = outcome.summary;
    expect([choices.discretisation, choices.integrator].join()).toMatch(/^fvm.*implicit-euler/);
    expect(column(outcome, "H")).toEqual(column(outcome, "H").toSorted((p, q) => q - p));
    expect(reports.c).toBe(0);
    // Two species obey the heat equation with D = 0.2, so a = (1 + erf(0.2/√0.08))/2.
    expect(Math.abs(reports.a - 0.8413)).toBeLessThan(0.015);
  });

  it("keeps an absent species at zero through long, stiff steps", async () => {
    const species = { a: {}, b: { initial: "x < 0.3" }, c: { initial: "x > 0.3" } };
    const transport = {
      type: "stefan-maxwell",
      diffusivities: [
        ["a", "b", 10],
        ["a", "c", 0.03],
        ["b", "c", 10],
      ],
    };
    const { summary } = await solve({
      ...uphill(transport, 20, { end: 3, step: 1 }),
      species,
      report: { a: "maximum(a)" },
    });
    expect([summary.reports.a, summary.stats.rejectedSteps]).toEqual([0, 0]);
  });

  it("serves fvm and fem with one matrix", async () => {
    const reports = (cells, scheme) =>
      reportsOf({ ...kellerSegel(line(cells, { y: [0, 1] }), scheme), time: { end: 0.3, step: 0.1 } });
    const [volumes, elements] = [await reports(16, "fvm"), await reports(6, { type: "fem", order: 2 })];
    for (const name of Object.keys(elements)) expect(volumes[name] / elements[name], name).toBeCloseTo(1, 1);
    // Without chemotaxis the spread would fall from 0.25 to 0.14.
    expect(volumes.spread).toBeGreaterThan(0.16);
  });

  it("warns that another integrator loses the guarantees", async () => {
    const { summary } = await solve(uphill(SOLID, 10, { ...STEPS, integrator: "crank-nicolson" }));
    expect([summary.status, ...summary.warnings].join()).toMatch(
      /^ok.*guarantees of positivity and entropy decay are lost/,
    );
  });

  it.each([
    [line(8)],
    [
      {
        type: "polygon",
        outline: [
          [0, 0],
          [1, 0],
          [1, 1],
          [0, 1],
        ],
        spacing: 0.3,
        regions: {
          left: { of: "boundary", where: "x < 1e-9" },
          right: { of: "boundary", where: "x > 1 - 1e-9" },
        },
      },
    ],
  ])("finds the linear steady profile of two species between reservoirs", async (domain) => {
    const ends = (left, right) => ({
      initial: 0.5,
      boundary: { left: { value: left }, right: { value: right } },
    });
    const model = {
      domain,
      species: { a: ends(0.9, 0.2), b: ends(0.1, 0.8) },
      transport: { ...GAS, frictions: [PAIRS[0]] },
    };
    expect((await reportsOf({ ...model, report: { error: "norm(a - 0.9 + 0.7*x)" } })).error).toBeLessThan(
      1e-9,
    );
  });

  it("lets a mixture react, at a wall too, beside a species of its own", async () => {
    const wall = (sign) => ({ left: { influx: `${sign}*a` } });
    const keys = {
      a: { reaction: "-T*a", boundary: wall(-1) },
      b: { reaction: "T*a" },
      c: { boundary: wall(1) },
      T: { initial: "1 + x", diffusion: 1 },
    };
    const model = withKeys(uphill({ ...GAS, species: ["a", "b", "c"] }, 10, STEPS), keys);
    const reports = await reportsOf({
      ...model,
      report: { excess: "maximum(abs(a + b + c - 1))", b: "integral(b)", c: "integral(c)" },
    });
    expect(reports.excess).toBeLessThan(1e-13);
    expect(Math.min(reports.b - 0.4, reports.c - 0.35)).toBeGreaterThan(5e-3);
  });
});

describe("bad input", () => {
  const base = uphill(GAS, 6, STEPS);
  const pairs = (...frictions) => ({ ...base, transport: { ...GAS, frictions } });
  const fixed = (value) => ({ boundary: { value } });
  it.each([
    [withKeys(base, { a: { initial: "x - 0.2" }, c: { initial: "0.8 - x" } }), /a is a fraction.*negative/],
    [withKeys(base, { b: { initial: 0.41 } }), /must add up to 1 everywhere, but come to 1.01/],
    [pairs(...PAIRS.slice(1)), /pair a, b is missing/],
    [pairs(...PAIRS, ["b", "a", 0.2]), /pair b, a is given twice/],
    [pairs(["a", "b", 0], ...PAIRS.slice(1)), /must be positive, but is 0/],
    [pairs(["a", "a", 1]), /two different species/],
    [pairs(["a", "bb", 1]), /"bb" is not a species/],
    [{ ...base, transport: { ...GAS, diffusivities: PAIRS } }, /either "frictions" or "diffusivities"/],
    [withKeys(base, { a: { reaction: "-a" } }), /reactions.*must add up to 0/],
    [withKeys(base, { a: { reaction: -1 }, b: { reaction: 1 } }), /take a away where there is none/],
    [withKeys(base, { a: { boundary: { influx: 1 } } }), /would change the sum/],
    [withKeys(base, { a: { diffusion: 1 } }), /would change the sum/],
    [withKeys(base, { a: fixed(0.5) }), /Give one to b/],
    [withKeys(base, { a: fixed(0.5), b: fixed(0.5), c: fixed(0.5) }), /boundary fractions.*1.5/],
    [{ ...base, discretisation: "fem" }, /which only "fvm" takes/],
    [{ ...base, discretisation: "grid" }, /which only "fvm" takes/],
    [{ ...base, transport: { type: "cross-diffusion", matrix: [[1]] } }, /3 rows of 3 entries/],
    [{ ...base, transport: "stefan-maxwel" }, /Unknown transport law.*stefan-maxwell/],
    [{ ...base, report: { X: "interface" } }, /needs a moving interface/],
    [{ species: { a: {} }, transport: GAS }, /needs a domain/],
  ])("is refused with its cause (%#)", async (model, message) => {
    expect(await refusalOf(model)).toMatch(message);
  });
});
