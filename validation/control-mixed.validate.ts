// The examples of Lu (2016), Lu and Zhang (2016) and Lu, Zhang, Cao, Li and Yang (2016). Figures that are not marked
// as published come from an independent implementation.
import { describe, expect, it } from "vitest";
import { run } from "./control/support.js";
import { expectAtLeast, expectAtMost, expectWithin } from "./support.js";

const bounded = (min, max) => ({
  "study.controls": { q: { min, ...(max && { max }) } },
  "define.best": max ? `clip(-p, ${min}, ${max})` : `max(-p, ${min})`,
});
const reportsOf = async (changes) => (await run("lu-semilinear", changes)).reports;

describe("largest errors", () => {
  const quartic = { power: 5, k: 3, "define.state": "x*y*(1 - x)*(1 - y)" };
  const least = "0.03 + 0.05*abs(x - y)/sqrt(2)";
  const wave = {
    power: 5,
    k: 2,
    "define.state": "sin(pi*x)*sin(4*pi*y)",
    "define.p": "-state",
    ...bounded("0.03 + 0.05*abs(x - y)/sqrt(3)", "0.06 + 0.09*abs(1 - x - y)/sqrt(3)"),
  };

  it.each([
    [16, 4.9494e-3, 7.37e-4, 1.002e-2, 2.827e-2],
    [32, 2.5445e-3, 3.68e-4, 5.111e-3, 1.448e-2],
    [64, 1.2878e-3, 1.84e-4, 2.58e-3, 7.308e-3],
  ])(
    "of the quartic on mesh %i, with the state's as published",
    async (n, state_largest, control_largest, adjoint_largest, flux_largest) => {
      const reports = await reportsOf({ n, ...quartic, ...bounded(least) });
      expectWithin(`quartic, n = ${n}`, reports, { state_largest }, 0.002);
      expectWithin(`quartic, n = ${n}`, reports, { control_largest, adjoint_largest, flux_largest }, 0.03);
    },
  );

  it("the quartic's published bounds cross, and are refused", () =>
    expect(
      reportsOf({ ...quartic, ...bounded(least, "0.05 + 0.07*abs(1 - x - y)/sqrt(2)") }),
    ).rejects.toThrow(/bounds of q cross at x/));

  it.each([
    [16, 2.3814e-1, 6.3e-2, 2.402e-1, 3.045],
    [32, 1.279e-1, 5.2e-2, 1.281e-1, 1.573],
    [64, 6.509e-2, 4.9e-2, 6.511e-2, 0.793],
  ])("of the wave on mesh %i", async (n, state_largest, control_largest, adjoint_largest, flux_largest) => {
    const reports = await reportsOf({ n, ...wave });
    expectWithin(`wave, n = ${n}`, reports, { state_largest }, 0.002);
    expectWithin(`wave, n = ${n}`, reports, { adjoint_largest, flux_largest }, 0.03);
    expectWithin(`wave, n = ${n}`, reports, { control_largest }, 0.1);
  });

  it("do not depend on the kind of coefficients at order 0", async () => {
    const { state_largest, adjoint_largest } = await reportsOf({ n: 16, ...wave });
    const interpolated = await reportsOf({ n: 16, ...wave, "discretisation.coefficients": "interpolated" });
    expectWithin("interpolated", interpolated, { state_largest, adjoint_largest }, 1e-9);
  });
});

describe("supercloseness", () => {
  const seventh = {
    power: 7,
    k: -1,
    "define.state": "2*x*y^2*(1 - x^3)*(1 - y)^2*sin(8*pi*x)",
    "define.p": "-state/2",
  };

  it.each([
    [16, 9.223e-2, 4.571e-3, 2.55e-3, 7.602e-4],
    [32, 4.624e-2, 1.15e-3, 1.257e-3, 1.702e-4],
    [64, 2.314e-2, 2.88e-4, 6.281e-4, 4.124e-5],
  ])("of the control on mesh %i", async (n, ...values) => {
    const [first, second] = [await reportsOf({ n }), await reportsOf({ n, ...seventh })];
    expectWithin(`cubic, n = ${n}`, first, { control_error: values[0], control_projected: values[1] }, 0.02);
    expectWithin(
      `seventh power, n = ${n}`,
      second,
      { control_error: values[2], control_projected: values[3] },
      0.02,
    );
    const others = {
      flux_error: 0.2518,
      adjoint_flux_error: 0.1259,
      flux_projected: 6.7e-3,
      state_projected: 1e-3,
    };
    if (n === 32) expectWithin("cubic, n = 32", first, others, 0.02);
  });

  it("has order 3/2 with a curved free boundary", async () => {
    const found = [];
    for (const [n, control_error, control_projected] of [
      [16, 6.89e-2, 1.47e-2],
      [32, 3.59e-2, 5.19e-3],
      [64, 1.79e-2, 1.53e-3],
    ]) {
      found.push(await reportsOf({ n, ...bounded(0.5), "discretisation.quadrature": 20 }));
      expectWithin(`n = ${n}`, found.at(-1), { control_error, control_projected }, 0.05);
    }
    const orderOf = (name) => Math.log2(found[0][name] / found[2][name]) / 2;
    expectAtLeast("order from the projection", orderOf("control_projected"), 1.4);
    expectWithin("the control", { order: orderOf("control_error") }, { order: 1 }, 0.05);
  });

  it.each([
    [8, 4.952e-3, 1.08e-4, 9.1e-4],
    [16, 1.243e-3, 1.31e-5, 2.22e-4],
    [32, 3.11e-4, 1.63e-6, 5.5e-5],
  ])(
    "of order 1 on mesh %i is lost by interpolating at the corners",
    async (n, state_error, classical, interpolated) => {
      const smooth = {
        n,
        power: 5,
        k: 2,
        "define.state": "sin(pi*x)*sin(pi*y)",
        "define.p": "-state",
        "define.best": "state",
        "study.controls": { q: {} },
      };
      const plain = await reportsOf({ ...smooth, discretisation: { type: "mixed" } });
      // The paper's adjoint is the continuous one, and is not interpolated.
      const corners = await reportsOf({
        ...smooth,
        "study.method": "one-shot",
        discretisation: { type: "mixed", coefficients: "interpolated", nodes: "corners" },
      });
      expectWithin(`classical, n = ${n}`, plain, { state_error, state_projected: classical }, 0.02);
      expectWithin(`interpolated, n = ${n}`, corners, { state_projected: interpolated }, 0.02);
    },
  );
});

describe("a flow with layers", () => {
  /** A mesh of a square has about two cells for each node. */
  const cellsFor = (nodes) => 2 * nodes - 100;
  const nodesOf = ({ mesh }) => mesh.points.length / 2;

  it.each([
    [4, 4.23e-2, 3.86e-2, 1.23e-1],
    [8, 2.1e-2, 1.97e-2, 6.25e-2],
    [16, 1.07e-2, 9.9e-3, 3.23e-2],
    [32, 5.7e-3, 4.95e-3, 1.8e-2],
  ])("has the errors of the reference on mesh %i", async (n, control_error, state_error, adjoint_error) => {
    expectWithin(
      `n = ${n}`,
      (await run("lu-convection", { n })).reports,
      { control_error, state_error, adjoint_error },
      0.05,
    );
  });

  it("has the indicators of the reference", async () => {
    const { w, adjoint_w: z } = (await run("lu-convection", { adapt: { tolerance: 1e6 } })).results.estimates;
    // The paper counts a jump of the state in both of its cells, and one of the adjoint downstream alone.
    const η = {
      η2: w.residual,
      η3: w.gradient,
      η4: w.jumps,
      η5: w.inflow,
      η6: z.residual,
      η8: Math.hypot(z.jumps / Math.SQRT2, z.inflow),
    };
    expectWithin("n = 16", η, { η2: 15.16, η3: 1.574, η4: 6.625, η5: 0.347, η6: 28.15, η8: 9.625 }, 0.02);
  });

  it("adapts the mesh of the state, and another for the control", async () => {
    const { reports, final } = await run("lu-convection", {
      n: 4,
      adapt: { tolerance: 1, refinement: "longest", maxCells: cellsFor(1100) },
      "study.controlMesh": { tolerance: 1e-3, maxCells: cellsFor(1000) },
    });
    expectAtMost("nodes of the state", nodesOf(final.pieces[0]), 1100);
    expectAtMost("error of the adjoint", reports.adjoint_error, 1.6e-2);
    expectAtMost("nodes of the control", nodesOf(final.pieces[1]), 1000);
    expectAtMost("error of the control", reports.control_error, 5.5e-3);
  });
});
