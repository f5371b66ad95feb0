// The examples of Çıbık and Yılmaz (2018), and of Fu, Rui and Guo (2013). Figures that are not marked as published
// come from an independent implementation.
import { describe, it } from "vitest";
import { gradientError } from "../packages/control/test/gradient-law.js";
import { explore, normInTime, run } from "./control/support.js";
import { columnOf, expectAtLeast, expectAtMost, expectWithin } from "./support.js";

describe("the variational multiscale method", () => {
  const SPACINGS = { 16: 1 / 4, 32: 1 / 8, 64: 1 / 8 };

  it("has the errors of its own coarse space", async () => {
    const { reports } = await run("cibik-3");
    expectWithin("gradients", reports, { control_error: 3.36e-3, state_error: 0.1857 }, 0.05);
    expectWithin("gradients", reports, { optimum: 1.3673 }, 0.001 / 1.3673);
    for (const [discretisation, control_error] of [
      [
        {
          type: "fem",
          stabilisation: "vms",
          coarseSpace: "constants",
          coarseSpacing: 1 / 8,
          viscosity: 1 / 64,
        },
        1.82e-3,
      ],
      [{ type: "fem", stabilisation: "vms", coarseSpace: "none", viscosity: 1 / 64 }, 1.91e-2],
      [{ type: "fem", stabilisation: "none" }, 3.85e-4],
    ])
      expectWithin(
        discretisation.coarseSpace ?? "Galerkin",
        (await run("cibik-3", { discretisation })).reports,
        { control_error },
        0.05,
      );
  });

  it.each([
    [1, [2.69e-2, 1.31e-2, 6.51e-3], [0.657, 0.342, 0.17]],
    [0.1, [8.9e-2, 5.9e-2, 3.5e-2], [1.96, 1.21, 0.75]],
  ])("stays below the published errors for a diffusivity of %f", async (eps, controls, states) => {
    const found = [];
    for (const [k, n] of [16, 32, 64].entries()) {
      found.push((await run("cibik-3", { eps, n, H: SPACINGS[n] })).reports);
      expectAtMost(`control, n = ${n}`, found[k].control_error, controls[k]);
      expectAtMost(`state in H¹, n = ${n}`, found[k].state_error, states[k]);
    }
    if (eps !== 1) return;
    expectWithin(
      "in H¹",
      { order: Math.log2(found[0].state_error / found[2].state_error) / 2 },
      { order: 1 },
      0.1,
    );
    expectWithin("n = 64", found[2], { optimum: 73.945 }, 0.01 / 73.945);
  });

  it("has the cost of the reference with hardly any diffusion, and so has Galerkin's method", async () => {
    expectWithin("first example", (await run("cibik-1")).reports, { optimum: 1.1023e-3 }, 0.005);
    expectWithin(
      "second example",
      (await run("cibik-1", { n: 64, eps: 1e-8 })).reports,
      { optimum: 1.1227e-3 },
      0.005,
    );
    const galerkin = await run("cibik-1", { discretisation: { type: "fem", stabilisation: "none" } });
    expectWithin("Galerkin", galerkin.reports, { optimum: 1.1335e-3 }, 0.005);
  });
});

describe("characteristics", () => {
  const errorsOf = ({ series }) => ({
    state: Math.max(...columnOf(series, "state_error")),
    adjoint: Math.max(...columnOf(series, "adjoint_error")),
    control: normInTime(columnOf(series, "control_error"), 1),
  });

  it("give the peak the published errors and orders", async () => {
    const [coarse, fine] = [errorsOf(await run("fu-1", { n: 16 })), errorsOf(await run("fu-1"))];
    const orderOf = (name) => Math.log2(coarse[name] / fine[name]) / 2;
    expectWithin("n = 64", fine, { state: 9.48e-4, adjoint: 9.64e-4, control: 5.65e-3 }, 0.2);
    expectWithin("control", { order: orderOf("control") }, { order: 1 }, 0.1);
    for (const name of ["state", "adjoint"]) expectAtLeast(`order of the ${name}`, orderOf(name), 1.7);
  });

  it("keep the rotating Gaussian sharp", async () => {
    const fine = await run("fu-2");
    expectWithin("n = 64", errorsOf(fine), { state: 1.68e-3, adjoint: 2.5e-3 }, 0.2);
    expectAtLeast("the peak", fine.reports.highest, 0.87);
    expectAtLeast("the least value", fine.reports.lowest, -0.005);
    expectWithin("n = 32", (await run("fu-2", { n: 32 })).reports, { highest: 0.84 }, 0.02 / 0.84);
  });

  it("have an exact gradient, with the terminal term", async () =>
    expectAtMost("gradient against differences", await explore("fu-2", { n: 32 }, gradientError), 1e-7));
});
