import fc from "fast-check";
import { expect, it } from "vitest";
import { tableOf } from "../../../test/support/data-files.js";
import { refusalOf, reportsOf, solve } from "../../../test/support/solve.js";
import { monotoneCubic } from "../src/fit/monotone-cubic.js";

const recordOf = (signal, count = 128) =>
  tableOf(
    ["t", "u"],
    Array.from({ length: count }, (_, i) => [i / 16, signal(i / 16)]),
  );

/** The observed formula is the whole model, so a run costs one step. */
function wave(formula, term, study, data = recordOf((t) => 5 + 3 * Math.cos(7 * t))) {
  return {
    parameters: { a: 2, b: 2, c: 1 },
    species: { clock: { reaction: 1 } },
    time: { end: 8, step: 8, integrator: "euler" },
    output: { every: 8 },
    study: {
      type: "fit",
      unknowns: { b: { min: 2, max: 12 } },
      cost: [{ type: "series", data, time: "t", observe: { u: formula }, ...term }],
      ...study,
    },
  };
}
const resultsOf = async (model) => (await solve(model)).summary.results;

it("the frequency cost leads to the right frequency from afar, whatever the phase and the scale", async () => {
  const { parameters, frequencies } = await resultsOf(wave("sin(b*t)", { type: "frequency" }));
  expect(parameters.b).toBeCloseTo(7, 2);
  expect(frequencies.u.data).toBeCloseTo(7 / (2 * Math.PI), 4);
});

it("whole bins are only scanned, and several peaks are all compared", async () => {
  const data = recordOf((t) => Math.cos(2 * Math.PI * t) + 0.5 * Math.cos(6 * Math.PI * t));
  const term = { type: "frequency", resolution: "bin", peaks: 2 };
  const model = (study) => wave("cos(2*pi*t) + cos(b*pi*t)/3", term, study, data);
  expect(await resultsOf(model({ scan: 11 }))).toMatchObject({ parameters: { b: 6 }, cost: 0 });
  expect(await refusalOf(model())).toMatch(/study.cost.0: This cost changes in steps/);
});

it("Fourier regularisation needs no first guess where least squares is trapped", async () => {
  const model = (study) => wave("cos(b*t)", { normalise: "range" }, study);
  expect((await resultsOf(model())).cost).toBeGreaterThan(1);
  expect((await resultsOf(model({ fourier: true, scan: 5 }))).parameters.b).toBeCloseTo(7, 6);
  const bins = { fourier: { frequency: { resolution: "bin" } }, scan: 30 };
  expect((await resultsOf(model(bins))).parameters.b).toBeCloseTo(7, 6);
});

it("two unknowns give an iso-frequency curve, and three a surface", async () => {
  const unknowns = { c: { min: 1, max: 9 }, a: { min: 1, max: 3.5 }, b: { min: 1.9, max: 8 } };
  const model = (more) => wave("c + 2*a*cos(a*b*t)", {}, { fourier: { between: 1 }, scan: 3, ...more });
  const { summary, tables } = await solve(
    model({ unknowns: { a: unknowns.a, b: unknowns.b }, optimiser: "none" }),
  );
  const { rows } = tables.find(({ name }) => name === "iso-frequency");
  expect(rows.map(([a]) => a)).toEqual([1, 1.625, 2.25, 2.875, 3.5]);
  for (const [a, b] of rows.filter((_, i) => i % 2 === 0)) expect(a * b).toBeCloseTo(7, 3);
  expect(summary.status).toBe("ok");
  expect((await resultsOf(model({ unknowns, starts: 3 }))).parameters).toEqual({
    a: expect.closeTo(1.5, 5),
    b: expect.closeTo(7 / 1.5, 5),
    c: expect.closeTo(5, 5),
  });
});

it("the curve through the roots keeps them, and stays between them", () => {
  const values = fc.array(fc.integer({ min: -99, max: 99 }), { minLength: 1 });
  fc.assert(
    fc.property(values, (roots) =>
      monotoneCubic(roots, 3).every((value, i) => {
        const ends = [roots[Math.floor(i / 4)], roots[Math.ceil(i / 4)]];
        return value >= Math.min(...ends) - 1e-12 && value <= Math.max(...ends) + 1e-12;
      }),
    ),
  );
});

it("a cycle is fitted by its shape, at another period", async () => {
  const data = recordOf((t) => 9 * Math.sin(3.5 * t + 1 + 0.6 * Math.sin(3.5 * t + 1)));
  const term = { type: "cycle", samples: 400 };
  const { parameters } = await resultsOf(wave("sin(5*t + c*sin(5*t))", term, { unknowns: { c: {} } }, data));
  expect(parameters.c).toBeCloseTo(0.6, 1);
});

it("the curvature of a circle is one over its radius, and a circle is no relaxation oscillation", async () => {
  const circle = {
    species: { u: { reaction: "-2*b*v", initial: 4 }, v: { reaction: "2*b*u" } },
    time: { end: 8, step: 0.02, integrator: "rk4" },
  };
  expect(
    (await reportsOf({ ...circle, parameters: { b: 1 }, report: { k: "curvature(u, v)" } })).k,
  ).toBeCloseTo(0.25, 6);
  const { summary } = await solve({
    ...wave("u", { type: "cycle", samples: 200, relaxation: ["u", "v"] }),
    ...circle,
  });
  expect(summary.error).toMatch(/no relaxation oscillation/);
});

it("what does not oscillate is refused in the data, and rejected in the model", async () => {
  expect(
    await refusalOf(
      wave(
        "b",
        { type: "frequency" },
        {},
        recordOf((t) => t),
      ),
    ),
  ).toMatch(/"u" does not oscillate/);
  expect(await refusalOf(wave("b", { type: "cycle" }, {}, recordOf(Math.sin)))).toMatch(
    /fewer than 3 whole periods/,
  );
  const decayed = wave("1 + exp(-9*t)*cos(b*t)", {}, { fourier: true, scan: 3 });
  expect((await solve(decayed)).summary.error).toMatch(/matched nowhere.*does not oscillate/);
});
