import { describe, expect, it } from "vitest";
import { solve, withContext } from "../../../test/support/solve.js";
import { observedOrder, reports, run, unevenDomain } from "./support.js";

const layer = (diffusion, fem) => ({
  domain: { type: "box", x: [0, 1], cells: [10] },
  define: { exact: `(exp((x - 1)/${diffusion}) - exp(-1/${diffusion}))/(1 - exp(-1/${diffusion}))` },
  species: { u: { diffusion, velocity: [1], boundary: { left: { value: 0 }, right: { value: 1 } } } },
  report: { error: "maximum(abs(u - exact))" },
  fem,
});

describe("supg", () => {
  it.each([1e-6, 0.02, 1])("is exact at the nodes of a layer with D = %d", async (diffusion) => {
    expect((await reports(layer(diffusion, { stabilisation: "supg" }))).error).toBeLessThan(1e-12);
  });

  it("takes a fixed τ, or a factor that acts only on unresolved cells", async () => {
    const error = async (diffusion, fem) => (await reports(layer(diffusion, fem))).error;
    expect(await error(1e-12, { stabilisation: "supg", tau: 0.05 })).toBeLessThan(1e-10);
    expect(await error(1e-12, { stabilisation: "supg", tauFactor: 0.5 })).toBeLessThan(1e-10);
    expect(await error(0.2, { stabilisation: "supg", tauFactor: 0.5 })).toBeCloseTo(
      await error(0.2, { stabilisation: "none" }),
      14,
    );
  });

  it("is chosen by the cell Péclet number, and the choice is stated", async () => {
    expect(JSON.stringify((await run(layer(0.01))).summary)).toMatch(/supg \(cell Péclet number 5\)/);
    expect(JSON.stringify((await run(layer(0.1))).summary)).toMatch(
      /no stabilisation \(cell Péclet number 0.5\)/,
    );
  });

  it.each(["conservative", "advective"])(
    "is consistent in time, diffusion and sources in the %s form",
    async (form) => {
      const carried =
        form === "advective" ? "(1 + x)*diff(e, x) - y*diff(e, y)" : "diff((1 + x)*e, x) - diff(y*e, y)";
      const reaction = `diff(e, t) + ${carried} - diff(D*diff(e, x), x) - diff(D*diff(e, y), y) + e - u`;
      const { error } = await reports({
        domain: unevenDomain([3, 3]),
        define: { e: "(1 + t)*(x^2 + x*y)", D: "0.01*(1 + x)" },
        species: {
          u: {
            diffusion: "D",
            velocity: ["1 + x", "-y"],
            form,
            reaction,
            initial: "e",
            boundary: { value: "e" },
          },
        },
        time: { end: 1, step: 0.5, integrator: "implicit-euler" },
        report: { error: "norm(u - e)" },
        fem: { order: 2, stabilisation: "supg" },
      });
      expect(error).toBeLessThan(1e-10);
    },
  );

  it.each(["conservative", "advective"])(
    "stays consistent when the flow follows the species, in the %s form",
    async (form) => {
      const carried = form === "advective" ? "e*diff(e, x) + diff(e, y)" : "diff(e^2, x) + diff(e, y)";
      const { error } = await reports({
        domain: unevenDomain([4, 4]),
        define: { e: "1 + (1 + t)*x + y*t" },
        species: {
          u: {
            diffusion: 0.01,
            velocity: ["u", 1],
            form,
            reaction: `diff(e, t) + ${carried}`,
            initial: "e",
            boundary: { value: "e" },
          },
        },
        time: { end: 0.5, tolerance: 1e-7 },
        report: { error: "norm(u - e)" },
        fem: { stabilisation: "supg" },
      });
      expect(error).toBeLessThan(1e-7);
    },
  );

  it("carries a shock of Burgers' equation at its speed, with small overshoots", async () => {
    const { front, top } = await reports({
      domain: { type: "box", x: [0, 1], cells: 100 },
      species: {
        u: {
          diffusion: 2e-3,
          velocity: ["u/2"],
          initial: "(1 - tanh(50*(x - 0.2)))/2",
          boundary: { left: { value: 1 } },
        },
      },
      time: { end: 1 },
      report: { front: "integral(u)", top: "maximum(u)" },
    });
    expect(front).toBeCloseTo(0.7, 3);
    expect(top).toBeLessThan(1.05);
  });

  it("stays consistent when the flow turns with time", async () => {
    const { error } = await reports({
      domain: unevenDomain([4, 4]),
      define: { e: "1 + x - sin(t)" },
      species: {
        u: { diffusion: 0.01, velocity: ["cos(t)", "sin(t)"], initial: "e", boundary: { value: "e" } },
      },
      time: { end: 0.5, step: 1e-3, integrator: "sbdf2" },
      report: { error: "norm(u - e)" },
      fem: { stabilisation: "supg" },
    });
    expect(error).toBeLessThan(1e-4);
  });
});

describe("vms", () => {
  const smooth = (domain, fem) => ({
    domain,
    define: { e: "sin(2*pi*x)*sin(2*pi*y)" },
    species: {
      u: {
        diffusion: 0.1,
        velocity: [1, 0],
        reaction: "(0.8*pi^2 + 1)*e + diff(e, x) - u",
        boundary: { value: 0 },
      },
    },
    report: { error: "norm(u - e)" },
    fem: { stabilisation: "vms", ...fem },
  });
  const square = (cells) => ({ type: "box", x: [0, 1], y: [0, 1], cells });

  // The optimality system of Çıbık and Yılmaz (2018), example 3, against an independent implementation.
  it.each([
    [{ coarseSpace: "gradients" }, 3.36e-3, 0.1857],
    [{ coarseSpace: "constants" }, 1.82e-3, 0.1506],
    [{ coarseSpace: "none" }, 1.91e-2, 0.3097],
    [{ stabilisation: "none" }, 3.85e-4, 0.1322],
  ])("with %j has the known errors for a state and its adjoint", async (fem, adjointError, slopeError) => {
    const common = { diffusion: 0.1, boundary: { value: 0 } };
    const { adjoint, slope } = await reports({
      ...smooth(square(64), fem),
      define: { e: "exp(-1/2)*sin(2*pi*x)*sin(2*pi*y)", k: "0.8*pi^2 + 1" },
      species: {
        u: { ...common, velocity: [1, 0], reaction: "k*e + diff(e, x) + e/2 - p - u" },
        p: { ...common, velocity: [-1, 0], reaction: "(k*e - diff(e, x))/2 + u - e - p" },
      },
      report: {
        adjoint: "norm(p - e/2)",
        slope: "sqrt(norm(u - e)^2 + norm(diff(u - e, x))^2 + norm(diff(u - e, y))^2)",
      },
    });
    expect([adjoint / adjointError, slope / slopeError]).toEqual([
      expect.closeTo(1, 2),
      expect.closeTo(1, 2),
    ]);
  });

  it.each(["gradients", "constants"])(
    "with coarse %s leaves a coarse solution alone",
    async (coarseSpace) => {
      // A tent with its ridge on a coarse line solves pure convection with a matching source.
      const tent = {
        velocity: [1, 0],
        reaction: "e - u - sign(x - 0.5)",
        boundary: { left: { value: 0 }, right: { value: 0 } },
      };
      const model = {
        ...smooth(square(16), { coarseSpace }),
        define: { e: "0.5 - abs(x - 0.5)" },
        species: { u: tent },
      };
      expect((await reports(model)).error).toBeLessThan(1e-12);
    },
  );

  it("converges on agglomerated cells", async () => {
    expect(await observedOrder(smooth(unevenDomain([24, 24])))).toBeGreaterThan(1.3);
  });

  it("runs with the default integrator", async () => {
    const model = smooth(square(16));
    const late = await reports({ ...model, time: { end: 3 } });
    expect(late.error).toBeCloseTo((await reports(model)).error, 3);
  });
});

describe("characteristics", () => {
  it("warn when long steps make mass against a closed wall", async () => {
    const warningsAt = async (step) => {
      const { summary } = await solve({
        domain: { type: "box", x: [0, 1], cells: 32 },
        species: { u: { diffusion: 0.1, velocity: [1], initial: 1, reaction: "1 - u" } },
        discretisation: { type: "fem", stabilisation: "characteristics" },
        time: { end: 0.5, step },
        report: { mass: "integral(u)" },
      });
      expect(Math.abs(summary.reports.mass - 1) > 0.05).toBe(summary.warnings.length > 0);
      return summary.warnings;
    };
    expect(await warningsAt(0.05)).toEqual([expect.stringMatching(/made or lost over 5% of the total of u/)]);
    expect(await warningsAt(0.0005)).toEqual([]);
  });

  const fem = { stabilisation: "characteristics" };

  it.each([
    [32, 0.779],
    [64, 0.872],
  ])("keep the peak of a rotating Gaussian on %i² cells (Fu, Rui and Guo, 2013)", async (cells, expected) => {
    const { peak } = await reports({
      domain: { type: "box", x: [-0.5, 0.5], y: [-0.5, 0.5], cells },
      species: {
        u: {
          diffusion: 1e-4,
          velocity: ["-y", "x"],
          initial: "exp(-((x + 0.25)^2 + y^2)/0.004)",
          boundary: { value: 0 },
        },
      },
      time: { end: 1, step: 1 / cells },
      report: { peak: "maximum(u)" },
      fem,
    });
    expect(Math.abs(peak - expected), `peak ${peak}`).toBeLessThan(0.01);
  });

  it("follow a change of the parameters", async () => {
    const stepWith = (values) =>
      withContext(
        {
          parameters: values[0],
          domain: { type: "box", x: [0, 1], cells: 8 },
          species: {
            u: { diffusion: "k", velocity: ["k"], initial: "x^2", boundary: { left: { value: 1 } } },
          },
          discretisation: { type: "fem", ...fem },
          time: { end: 1, step: 0.1 },
        },
        async (context) => {
          const system = await context.discretise();
          const [u, next] = [context.initialState(system), system.arena.vector(system.size)];
          for (const parameters of values) {
            system.setParameters(parameters);
            system.capabilities.ownStep(0, 0.1, u, next);
          }
          return [...next.values];
        },
      );
    expect(await stepWith([{ k: 1 }, { k: 2 }])).toEqual(await stepWith([{ k: 2 }]));
  });

  it.each([1, 2])("have no step limit, and wrap round a periodic box, at order %i", async (order) => {
    const { error } = await reports({
      domain: { type: "box", x: [0, 1], cells: 64, periodic: ["x"] },
      species: { u: { velocity: [1], initial: "sin(2*pi*x)" } },
      time: { end: 3.9, step: 1.3 },
      report: { error: "norm(u - sin(2*pi*(x - t)))" },
      fem: { ...fem, order },
    });
    expect(error).toBeLessThan([1e-3, 2e-5][order - 1]);
  });

  it.each(["conservative", "advective"])(
    "tend to Galerkin's answer for a nonlinear model in the %s form",
    async (form) => {
      const model = (step, options) => ({
        domain: unevenDomain([12, 12]),
        species: {
          u: {
            diffusion: 0.2,
            velocity: ["1 + x*t", "v"],
            form,
            reaction: "-u*v",
            initial: 1,
            boundary: { left: { value: 1 }, right: "outflow" },
          },
          v: { diffusion: 0.1, reaction: "u - v^2", initial: "y" },
        },
        time: { end: 0.2, step, integrator: "implicit-euler" },
        report: { amount: "integral(u)" },
        fem: options,
      });
      const gap = async (step) =>
        (await reports(model(step, fem))).amount -
        (await reports(model(step, { stabilisation: "none" }))).amount;
      const [coarse, fine] = [Math.abs(await gap(0.005)), Math.abs(await gap(0.00125))];
      expect(fine).toBeLessThan(Math.min(coarse / 3.5, 3e-3));
    },
  );
});
