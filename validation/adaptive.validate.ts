// Ferracina (2007): the adaptive method of lines for a boundary reservoir.
import { boundaryFacets, boxDomain, centroid, simplexMeasures } from "@morphogen/mesh";
import { beforeAll, describe, expect, it } from "vitest";
import { residualEstimator } from "../packages/fem/src/adapt/plugin.js";
import { rateOf } from "../packages/studies/src/adapt/rate.js";
import { memoryFolder, solve, withContext } from "../test/support/solve.js";
import { distances, givenMesh, levelsOf, onVertices, prolong } from "./linear-fields.js";
import { columnOf, expectAtLeast, expectAtMost, expectNear } from "./support.js";

const TIMES = [0.001, 0.004, 0.016, 0.064, 0.256, 1];
const side = { from: -1, to: 1, cells: 1 };
const meshes = levelsOf(boxDomain({ axes: [side, side], diagonal: "cross" }).mesh(), 7);
const reservoir = {
  domain: "given",
  species: { rim: { region: "boundary", diffusion: 0.1, initial: 1 }, bulk: { diffusion: 1 } },
  exchanges: [{ from: "rim", to: "bulk", rate: "rim - bulk" }],
  time: { end: 1, tolerance: 1e-7 },
  report: {
    mass: "integral(rim) + integral(bulk)",
    total: "integral(rim)",
    a: "at(rim, 1, 1)",
    b: "at(rim, 1, 0)",
    c: "at(bulk, 1, 1)",
    d: "at(bulk, 0, 0)",
  },
};

/** At each time: the two fields, the reports, and the estimates under two choices of constants. */
function follow(level) {
  const work = async (context) => {
    const system = await context.discretise();
    const run = context.start(system);
    const states = [];
    for (const t of TIMES) {
      await run.advance(t);
      const u = run.state;
      const state = {
        ...context.problem,
        system,
        t,
        u,
        rate: rateOf(system, context.services, { t, u, span: 1 }),
      };
      const estimates = {};
      for (const constants of level <= 5 ? ["standard", "equal"] : []) {
        const found = await residualEstimator.estimate(state, { constants });
        estimates[constants] = found.map(({ squares }) => Math.sqrt(squares.reduce((a, b) => a + b)));
      }
      const fields = ["rim", "bulk"].map((name) =>
        onVertices(meshes[level], system.fields.display(t, u), name),
      );
      states.push({ fields, estimates, reports: context.evaluateReports(system, t, u) });
    }
    return states;
  };
  return withContext(reservoir, work, givenMesh(meshes[level]));
}

describe("on uniform meshes", () => {
  const states = [];
  beforeAll(async () => {
    for (let level = 1; level <= 7; level++) states[level] = await follow(level);
  }, 900_000);
  const error = (level, time, species) => {
    const carried = meshes
      .slice(level, 7)
      .reduce((values, mesh) => prolong(mesh, values), states[level][time].fields[species]);
    return (
      Math.sqrt([0.1, 1][species]) *
      distances(meshes[7], ["boundary", ""][species], carried, states[7][time].fields[species]).slope
    );
  };

  it.each([
    [
      "standard",
      [
        [9.4, 6.6, 4.8, 4.5, 5],
        [6.8, 4.9, 4.5, 4.9, 5.2],
        [5.1, 4.6, 4.8, 5, 5.2],
        [4.8, 4.8, 4.9, 5, 5.1],
        [4.6, 4.5, 4.6, 4.6, 4.7],
        [3.9, 4.2, 4.4, 4.5, 4.6],
      ],
    ],
    [
      "equal",
      [
        [6.4, 4.3, 3, 2.4, 2.5],
        [4.6, 3.1, 2.5, 2.5, 2.6],
        [3.4, 2.7, 2.6, 2.6, 2.6],
        [2.9, 2.8, 2.7, 2.7, 2.8],
        [2.4, 2.3, 2.3, 2.3, 2.3],
        [2, 2, 2, 2, 2],
      ],
    ],
  ])("the %s constants have the published effectivity", (constants, table) => {
    table.forEach((values, time) =>
      values.forEach((value, k) =>
        expectNear(
          `t = ${TIMES[time]}, level ${k + 1}`,
          states[k + 1][time].estimates[constants][1] / error(k + 1, time, 1),
          value,
          0.15,
        ),
      ),
    );
  });

  it("the boundary estimator is nearly exact", () => {
    for (const [time, values] of [
      [4, [1.21, 1.06, 1.05]],
      [5, [1.04, 1.02, 1.04]],
    ])
      values.forEach((value, k) =>
        expectNear(
          `t = ${TIMES[time]}, level ${k + 3}`,
          states[k + 3][time].estimates.standard[0] / error(k + 3, time, 0),
          value,
          0.05,
        ),
      );
  });

  it("the errors and the solution are as recomputed", () => {
    [0.1746, 0.0909, 0.0456, 0.0223].forEach((value, k) =>
      expectNear(`error on level ${k + 2}`, error(k + 2, 3, 1), value, 0.01 * value),
    );
    const table = [
      [7.59434, 0.95406, 0.94792, 0.39549, 0.00199],
      [6.79073, 0.86616, 0.83837, 0.55575, 0.14728],
      [5.62129, 0.71994, 0.68785, 0.65218, 0.56068],
    ];
    table.forEach((values, k) => {
      const [mass, ...found] = Object.values(states[6][k + 3].reports);
      expectNear("mass", mass, 8, 1e-10);
      values.forEach((value, at) => expectNear(`t = ${TIMES[k + 3]}, column ${at}`, found[at], value, 2e-4));
    });
  });
});

describe("adaptively", () => {
  const published = { tolerance: 0.2 * Math.SQRT2, relative: 0.2, times: TIMES, marking: "maximum" };
  const adaptive = (adapt, more = {}, options = givenMesh(meshes[1])) =>
    solve(
      { ...reservoir, time: { end: 1, tolerance: 1e-5 }, adapt: { ...published, ...adapt }, ...more },
      options,
    );

  it("the mesh grows and shrinks as published, and interpolation makes mass", async () => {
    const hanging = [];
    const frame = ({ pieces }) => {
      const [bulk, rim] = ["", "boundary"].map((name) => pieces.find(({ region }) => region === name).mesh);
      hanging.push(boundaryFacets({ dimension: 2, simplices: bulk.cells }, []).length - rim.cells.length);
    };
    const watcher = {
      name: "watch",
      writers: [{ name: "watch", description: "Counts hanging nodes", open: () => ({ frame }) }],
    };
    const options = { plugins: [...givenMesh(meshes[1]).plugins, watcher], folder: memoryFolder() };
    const {
      tables: [table],
      summary,
    } = await adaptive({ transfer: "nodal" }, { output: { every: 0.001, formats: ["watch"] } }, options);
    expectNear("triangles at t = 0.004", columnOf(table, "cells")[1], 1360, 340);
    expect(table.rows[5].slice(1, 3)).toEqual([16, 8 + 13]);
    expect(new Set(hanging)).toEqual(new Set([0]));
    for (const name of ["rim", "bulk"])
      columnOf(table, `estimate_${name}`).forEach((value, k) =>
        expect(value).toBeLessThanOrEqual(columnOf(table, `tolerance_${name}`)[k]),
      );
    expectNear("mass", summary.reports.mass, 8.16, 0.03);
  });

  it.each(
    ["maximum", "equidistribution", "dorfler"].flatMap((marking) =>
      ["regular", "longest"].map((refinement) => ({ marking, refinement })),
    ),
  )("%j finishes, and keeps the mass", async (rules) => {
    const {
      tables: [table],
      summary,
    } = await adaptive(rules);
    expect(summary.warnings).toEqual([]);
    expectAtMost("triangles at t = 0.004", columnOf(table, "cells")[1], 2499);
    expectNear("mass", summary.reports.mass, 8, 1e-10);
  });

  it("the smallest triangles lie at the jumps of the data", async () => {
    const species = {
      rim: { ...reservoir.species.rim, initial: "abs(x) == 1 and abs(y) <= 0.5" },
      bulk: { diffusion: 1, initial: "0.5*(x^2 + y^2 <= 0.25)" },
    };
    const { final } = await adaptive({}, { species, time: { end: 0.001 } });
    const { mesh } = final.pieces.find(({ region }) => region === "");
    const cells = { dimension: 2, simplices: mesh.cells };
    const areas = simplexMeasures(mesh, cells);
    const least = Math.min(...areas);
    const centres = [...areas.keys()]
      .filter((cell) => areas[cell] < 4.1 * least)
      .map((cell) => centroid(mesh, cells, cell));
    const atCircle = centres.filter(([x, y]) => Math.abs(Math.hypot(x, y) - 0.5) < 0.12);
    const atEnds = centres.filter(([x, y]) => Math.hypot(Math.abs(x) - 1, Math.abs(y) - 0.5) < 0.15);
    expectAtLeast("their share", (atCircle.length + atEnds.length) / centres.length, 0.9);
    expect(new Set(atEnds.map(([x, y]) => `${x > 0} ${y > 0}`)).size).toBe(4);
    expect(atCircle.length).toBeGreaterThan(0);
  });
});

it("dg resolves an inner layer far better than a uniform mesh of its size", async () => {
  const layer = (cells, adapt) => ({
    domain: { type: "box", x: [0, 1], y: [0, 1], cells },
    discretisation: "dg",
    define: { s: "(2*x - y - 0.25)/sqrt(5e-5)", exact: "(1 - tanh(s))/2" },
    species: {
      u: {
        diffusion: 1e-5,
        velocity: ["1/sqrt(5)", "2/sqrt(5)"],
        reaction: "exact - tanh(s)*(1 - tanh(s)^2) - u",
        boundary: { value: "exact" },
      },
    },
    adapt,
    report: { error: "norm(u - exact)" },
  });
  const adaptive = (await solve(layer(8, { tolerance: 0.05, maxCells: 8192, refinement: "longest" })))
    .summary;
  const uniform = (await solve(layer(64))).summary;
  expectAtMost("its error over the uniform one", adaptive.reports.error / uniform.reports.error, 0.25);
});
