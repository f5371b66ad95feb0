// Islas (2021): the cubed sphere and RBF partition of unity. Reference values are recomputed unless marked.
import { eigenvalues, nearestEigenpairs } from "@morphogen/linalg";
import { Arena } from "@morphogen/wasm";
import { describe, expect, it } from "vitest";
import { Calculus } from "../packages/rbf/src/cubed/calculus.js";
import {
  fillDistance,
  onSphere,
  rateOf,
  surfaces,
  triples,
  withSystem,
} from "../packages/rbf/test/support.js";
import { needShared, sharedPath } from "../test/support/shared.js";
import { reportsOf, solve } from "../test/support/solve.js";
import { expectNear, valuesOf } from "./support.js";

const expectBelow = (what, obtained, limit) => expectNear(what, obtained, 0, limit);
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const pu = (options) => ({ type: "rbf-pu", ...options });
const cubed = (options) => ({ type: "cubed-sphere", ...options });

const topEigenvalues = (model, count, shift) =>
  withSystem(model, (system, u) =>
    nearestEigenpairs(system.arena, system.terms[0].jacobian(0, u), { shift, count, tolerance: 1e-7 })
      .map(({ value }) => value.real)
      .sort((a, b) => b - a),
  );

/** The largest real part in the whole spectrum of the Laplacian. */
const abscissa = (model) =>
  withSystem(model, (system, u) => {
    const { pattern, entries } = system.terms[0].jacobian(0, u);
    const rows = Array.from({ length: system.size }, (_, row) => {
      const dense = new Array(system.size).fill(0);
      for (let at = pattern.rowStart.values[row]; at < pattern.rowStart.values[row + 1]; at++)
        dense[pattern.column.values[at]] = entries.values[at];
      return dense;
    });
    return eigenvalues(rows)[0].real;
  });

/** Local maxima of u above a third of its peak. */
function countSpots(outcome) {
  const [u, { cells }] = [valuesOf(outcome, "u"), outcome.final.pieces[0].mesh];
  const least = Math.max(...u) / 3;
  const isPeak = u.map((value) => value > least);
  for (const corners of triples(cells))
    for (const a of corners) isPeak[a] &&= corners.every((b) => u[b] <= u[a]);
  return isPeak.filter(Boolean).length;
}

const turing = (domain, delta, initial, more) => ({
  domain,
  kinetics: "turing",
  species: { u: { diffusion: 0.516 * delta, initial }, v: { diffusion: delta, initial } },
  time: { end: 300, step: 0.1, integrator: "sbdf2" },
  report: { peak: "maximum(u)", trough: "minimum(u)" },
  ...more,
});

describe("cubed sphere", () => {
  const fields = [
    (x, y, z) => Math.sin(100 * x * y * z),
    (x, y) => 1 / (1 + 100 * (x * x + y * y)),
    (x, y, z) => Math.cos(x * z - Math.sin(y)),
    (x, y, z) => Math.sqrt(1.05 + x * y * z),
  ];

  // Setting the mean aside makes smooth fields more accurate than the table, so it is an upper bound.
  it.each([
    [32, [2.1, 4.3e-2, 2.3e-4, 3.1e-4, 1.3]],
    [48, [8.8e-2, 8.9e-3, 1.2e-6, 1.3e-6, 4.4e-2]],
    [64, [3.2e-4, 2.1e-3, 3.1e-8, 3.6e-8, 3.5e-4]],
    [96, [1.2e-10, 9.0e-5, 8.8e-13, 1.2e-12, 1.0e-8]],
    [128, [2.9e-14, 4.7e-6, 2.5e-14, 2.9e-14]],
  ])("approximates at N = %i", (size, table) => {
    const calculus = new Calculus(Arena.create(), size, 1);
    const ticks = new Float64Array(19).map((_, j) => 0.997 * (j / 9 - 1));
    const blend = calculus.blendAt(ticks);
    const [nodes, probes] = [calculus.directions(), calculus.directions(ticks)].map(triples);
    const [windowed, result, shown, ...gradient] = [0, 1, 2, 3, 4, 5].map(() => calculus.field());
    const load = (field) =>
      windowed.values.set(nodes.map((point, at) => field(...point) * calculus.window.values[at]));
    const errorOf = (state, field) => {
      calculus.values(state, shown.part(0, probes.length), blend);
      return largest(probes.map((point, at) => shown.values[at] - field(...point)));
    };
    fields.forEach((field, at) => {
      load(field);
      expectBelow(`N = ${size}, u${at + 1} (table ${table[at]})`, errorOf(windowed, field), 5 * table[at]);
    });
    if (table.length < 5) return;
    load((x, y) => x * y);
    calculus.gradient(windowed, gradient);
    calculus.addDivergence(gradient, 1, result);
    expectBelow(
      `N = ${size}, Δ(xy) (table ${table[4]})`,
      errorOf(result, (x, y) => -6 * x * y),
      5 * table[4],
    );
  });

  it("has the area of the sphere", async () => {
    const { area } = await reportsOf(
      onSphere(50, cubed({ size: 96 }), { u: {} }, { report: { area: "integral(1)" } }),
    );
    expectBelow("area − 4π", area - 4 * Math.PI, 1e-9);
  });

  const turning = (options, form, end, step) =>
    onSphere(
      50,
      cubed(options),
      { u: { velocity: ["-y", "x", 0], form, initial: "exp(2*x - 2)" } },
      {
        time: { end, step, integrator: "rk4" },
        output: { every: "pi/2" },
        report: { error: "maximum(abs(u - exp(2*x*cos(t) + 2*y*sin(t) - 2)))", peak: "at(u, 1, 0, 0)" },
      },
    );

  it.each(["advective", "conservative"])("turns a hill in the %s form", async (form) => {
    expectBelow(
      "unfiltered quarter turn",
      (await reportsOf(turning({ filter: false }, form, "pi/2", "2*pi/640"))).error,
      5e-6,
    );
    const { series } = await solve(turning({ filter: { cutoff: 0.4, order: 4 } }, form, "2*pi", "2*pi/640"));
    expect(series.rows).toHaveLength(5);
    for (const [t, error] of series.rows) expectBelow(`filtered, t = ${t.toFixed(2)}`, error, 2e-3);
  });

  it("diffuses in long implicit steps, which magnify the growing modes", async () => {
    const more = {
      time: { end: 0.15, step: 0.025, integrator: "implicit-euler" },
      report: { error: "maximum(abs(u - 2 - x*y*z/1.3^6))" },
    };
    expectBelow(
      "error",
      (await reportsOf(onSphere(50, cubed(), { u: { diffusion: 1, initial: "2 + x*y*z" } }, more))).error,
      1e-4,
    );
  });

  it("keeps the published peak over four turns with viscosity", async () => {
    expectNear(
      "peak",
      (await reportsOf(turning({ viscosity: 1e-4 }, "advective", "8*pi", "2*pi/512"))).peak,
      0.99,
      1e-3,
    );
  });
});

describe("rbf-pu", () => {
  const thesis = pu({ patches: 20, radius: 0.8, shape: 2 });

  it.each([
    [250, 1.1e-1],
    [500, 3.5e-2],
    [1000, 7.9e-3],
    [2000, 7.5e-4],
  ])("converges: N = %i", (points, error) =>
    withSystem(onSphere(points, thesis, { u: { diffusion: 1, initial: "x*y*z" } }), (system, u) => {
      const defect = largest(rateOf(system, u).values.map((rate, at) => rate + 12 * u.values[at]));
      expectNear(`N = ${points}, error of L·xyz`, defect / (12 * largest(u.values)), error, 0.2 * error);
      u.values.fill(1);
      expectBelow("L·1", largest(rateOf(system, u).values), 1e-10);
    }),
  );

  it("has the spectrum of the sphere", async () => {
    const found = await topEigenvalues(onSphere(1000, thesis), 16, 1);
    const exact = [0, 1, 2, 3].flatMap((l) => new Array(2 * l + 1).fill(-l * (l + 1)));
    expectBelow("top 16 eigenvalues", largest(found.map((value, at) => value - exact[at])), 1e-3);
    expectBelow("largest real part", await abscissa(onSphere(1000, thesis)), 1e-9);
  });

  it.each([
    [0.1, 4.2e-4, 2.1e-5],
    [10, 0, 2e-7],
  ])("diffuses to t = %f", async (end, expected, tolerance) => {
    const more = {
      time: { end, step: 1e-3, integrator: "euler" },
      report: { error: "maximum(abs(u - 2 - exp(-12*t)*x*y*z))" },
    };
    const { error } = await reportsOf(
      onSphere(
        500,
        pu({ patches: 20, radius: 1, shape: 1 }),
        { u: { diffusion: 1, initial: "2 + x*y*z" } },
        more,
      ),
    );
    expectNear(`error at t = ${end}`, error, expected, tolerance);
  });

  const cell = [
    { type: "red-blood-cell", points: 1500 },
    [1.92093, 1.92093, 2.75382, 5.43001, 5.43001, 7.33071, 7.38624, 7.38624],
  ];
  const torus = [
    { type: "torus", radius: 20, tube: 9, points: 1500 },
    [0.0025447, 0.0025447, 0.0084988, 0.0084988, 0.0121183, 0.0135291],
  ];
  it.each([
    [...cell, { patches: 150, radius: 0.57, shape: 3 }],
    [...cell, {}],
    [...torus, { patches: 50, radius: 13.6, shape: 0.1 }],
    [...torus, {}],
  ])("has the spectrum of %j (%#)", async (domain, exact, options) => {
    const found = await topEigenvalues(
      onSphere(0, pu(options), undefined, { domain }),
      exact.length + 1,
      exact[0] / 2,
    );
    expectBelow(
      `${domain.type} ${JSON.stringify(options)}`,
      largest(exact.map((value, at) => found[at + 1] / value + 1)),
      2e-3,
    );
  });

  it("grows spots on the red blood cell", async () => {
    const discretisation = pu({ patches: 300, radius: 0.35, shape: 4 });
    const outcome = await solve(
      turing({ type: "red-blood-cell", points: 3000 }, 4.5e-3, "if(abs(z) < 0.1, random() - 0.5, 0)", {
        discretisation,
      }),
    );
    expectNear("peak", outcome.summary.reports.peak, 15, 5);
    expectNear("spots", countSpots(outcome), 21, 7);
  });

  it.each([
    ["qr", false],
    ["randomised", false],
    ["cholesky", false],
    ["farthest", false],
    ["qr", true],
    ["randomised", true],
  ])("chooses nodes by %s, with preselection %s", async (selection, preselect) => {
    const model = onSphere(2000, { ...thesis, nodes: 500, selection, preselect });
    const points = await withSystem(model, (system, u) => system.fields.display(0, u)[0].mesh.points);
    expectBelow(
      `fill distance by ${selection}${preselect ? " after preselection" : ""}`,
      fillDistance(points),
      0.15,
    );
    expectBelow("largest real part", await abscissa(model), 1e-9);
  });

  it("diffuses on 2,000 random points without normals", async () => {
    const spiral = triples(surfaces.fibonacciPoints(200003));
    let seed = 1;
    const text = Array.from({ length: 2000 }, () =>
      spiral[(seed = (48271 * seed) % 2147483647) % spiral.length].join(" "),
    ).join("\n");
    const files = { resolve: (path) => path, read: async () => new TextEncoder().encode(text) };
    const more = {
      domain: { type: "file", path: "a.xyz" },
      time: { end: 0.1 },
      report: { error: "maximum(abs(u - exp(-12*t)*x*y*z))" },
    };
    const { error } = await reportsOf(
      onSphere(0, undefined, { u: { diffusion: 1, initial: "x*y*z" } }, more),
      { services: { files } },
    );
    expectBelow("error on random points", error, 3e-3);
  });

  it.for([
    ["ico4.obj", 1, 4.5e-3],
    ["bob_small.ply", 2, 2e-3],
    ["sphere_low.off", 1, 3.7e-4],
  ])("patterns %s at any scale", async ([file, refine, delta], context) => {
    needShared(context);
    const run = (scale) =>
      solve(
        turing(
          { type: "file", path: sharedPath(`data/meshes/${file}`), refine, scale },
          delta * scale ** 2,
          "random() - 0.5",
          { discretisation: "rbf-pu", time: { end: 400, step: 0.2, integrator: "sbdf2" } },
        ),
      );
    const [small, large] = [await run(1), await run(37)];
    expectNear(`${file}: peak`, small.summary.reports.peak, 15, 7);
    expectNear(`${file}: spots`, countSpots(small), 22, 12);
    const other = valuesOf(large, "u");
    expectBelow(
      `${file}: change under scaling`,
      largest(valuesOf(small, "u").map((value, at) => value - other[at])),
      0.01,
    );
  });
});

it.each([
  [{ type: "sphere", spacing: 0.05 }, [0.6, 0, 0.8], ["fem", "cubed-sphere"]],
  [{ type: "torus", radius: 1, tube: 0.5, spacing: 0.05 }, [1.3, 0, 0.4], ["fem"]],
])("the schemes agree on %j", async (domain, point, others) => {
  const model = {
    domain,
    species: {
      u: {
        diffusion: "0.01*(2 + z)",
        velocity: ["-y", "x", 0.3],
        reaction: "u*(1 - v)",
        initial: "1 + x*y/2",
      },
      v: { diffusion: 0.01, reaction: "v*(u - 1)", initial: "1 + sin(x + z)/2" },
    },
    time: { end: 0.5 },
    report: { here: `at(u, ${point})`, amount: "mean(u*v)" },
  };
  const reference = await reportsOf({ ...model, discretisation: "rbf-pu" });
  for (const discretisation of others) {
    const found = await reportsOf({ ...model, discretisation });
    for (const name of ["here", "amount"])
      expectNear(`${discretisation} against rbf-pu, ${name}`, found[name], reference[name], 2e-3);
  }
});
