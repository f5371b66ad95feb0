// The examples of Yücel, Stoll and Benner. The figures come from an independent implementation.
import { expect, it } from "vitest";
import { SimplexSet, boundaryFacets } from "../packages/mesh/src/index.js";
import { run } from "./control/support.js";
import { columnOf, expectAtMost, expectWithin } from "./support.js";

const SMOOTH = { eps: 1e-2, gamma: 1 };

it.each([
  [8, 7.932e-3, 2.932e-2, 9.502e-3, 6.306e-3, 8.8104, 1.982],
  [16, 1.932e-3, 7.599e-3, 2.202e-3, 1.594e-3, 8.8067, 0.9947],
  [32, 4.548e-4, 1.879e-3, 5.069e-4, 4.011e-4, 8.8058, 0.3443],
])(
  "smooth layers on mesh %i have the errors, the cost and the estimate of the reference",
  async (n, u_error, v_error, p_error, q_error, optimum, estimate) => {
    const { reports, results } = await run("yucel-1", {
      n,
      ...SMOOTH,
      adapt: { tolerance: 1e6, estimator: { type: "robust", kappa: 1 } },
    });
    expectWithin(`n = ${n}`, reports, { u_error, v_error, p_error, q_error }, 0.02);
    expectWithin(`n = ${n}`, reports, { optimum }, 1e-3 / optimum);
    expectWithin(`n = ${n}`, results, { estimate }, 0.05);
  },
);

it("Newton's method converges quadratically, and Gauss–Newton to the same optimum", async () => {
  const tight = { ...SMOOTH, "study.tolerance": 1e-10 };
  const newton = await run("yucel-1", tight);
  const gauss = await run("yucel-1", { ...tight, "study.hessian": "gauss-newton" });
  const steps = columnOf(newton.tables[0], "optimality");
  console.log(`Newton's steps: ${steps.map((step) => step.toExponential(1)).join(", ")}`);
  expectAtMost("Newton's steps", newton.results.iterations, 5);
  expectAtMost("the fourth step", steps[3], 10 * steps[2] ** 2);
  expectAtMost("steps of Gauss–Newton", gauss.results.iterations, 8);
  expectWithin("Gauss–Newton", gauss.reports, newton.reports, 1e-7);
});

it.each([
  [0.1, 0.34733, 0.34936, 0.18251],
  [1, 0.33306, 0.3351, 0.20336],
  [5, 0.26053, 0.26262, 0.35206],
])(
  "boundary layers with a rate of %f have the cost of the reference",
  async (gamma, coarse, optimum, total) => {
    expectWithin("n = 16", (await run("yucel-2", { gamma, n: 16 })).reports, { optimum: coarse }, 1e-3);
    expectWithin("n = 32", (await run("yucel-2", { gamma })).reports, { optimum, total }, 1e-3);
  },
);

it.each([8, 16, 32])("GMRES needs few iterations on mesh %i, whatever the weight", async (n) => {
  for (const weight of [1e-1, 1e-3, 1e-5]) {
    const { results } = await run("yucel-1", {
      n,
      weight,
      "study.hessian": "gauss-newton",
      "study.solver": "gmres",
      "study.tolerance": 1e-3,
    });
    expectAtMost(`second step, n = ${n}, weight ${weight}`, results.linearIterations[1], 12);
  }
});

it("an adaptive mesh resolves the layers that a uniform one of as many vertices misses", async () => {
  const adapt = {
    tolerance: 1e-3,
    refinement: "longest",
    maxCells: 8850,
    estimator: { type: "robust", kappa: 1 },
  };
  const { reports, final } = await run("yucel-1", { n: 8, adapt, "study.solver": "gmres" });
  const { points, cells } = final.pieces[0].mesh;
  const numbers = new Map();
  const vertices = cells.map((point) => {
    const key = [points[2 * point], points[2 * point + 1]].map((x) => x.toFixed(9)).join();
    return numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
  });
  expectAtMost("vertices", numbers.size, 4500);
  expectAtMost("error of u", reports.u_error, 1.2e-2);
  expectAtMost("error of p", reports.p_error, 1.5e-2);
  // By Euler's formula, which a hanging node would break.
  const rim = SimplexSet.of(boundaryFacets({ dimension: 2, simplices: vertices }, []), 2).size;
  expect(2 * numbers.size - rim - 2).toBe(cells.length / 3);
  const uniform = await run("yucel-1", { n: 64, "study.solver": "gmres" });
  // With layers this thin the errors depend on the points of the rule, so no digits are pinned.
  for (const name of ["u_error", "p_error"])
    expectAtMost(`${name} over that of 4225 uniform vertices`, reports[name] / uniform.reports[name], 1 / 3);
});
