import { checkDiscretisation } from "@morphogen/testkit";
import { describe, expect, it } from "vitest";
import { refusalOf, reportsOf, solve } from "../../../test/support/solve.js";
import { rbfPlugin } from "../src/index.js";
import { kernelOf } from "../src/kernels.js";
import { DRIVEN, fillDistance, onSphere, reading, surfaces, triples, withSystem } from "./support.js";

const pu = (options = {}) => ({ type: "rbf-pu", ...options });
const harmonic = { u: { diffusion: 1, initial: "2 + x*y*z" } };
const decay = {
  time: { end: 0.05, step: 0.01, integrator: "sdirk4" },
  report: { error: "maximum(abs(u - 2 - exp(-12*t)*x*y*z))" },
};

describe("rbf-pu", () => {
  it("is the default on points, and needs no options", async () => {
    const { summary } = await solve(onSphere(300, undefined, harmonic, { ...decay, time: { end: 0.05 } }));
    expect(summary.reports.error).toBeLessThan(5e-5);
    expect(summary.warnings).toEqual([]);
  });

  it.each([
    ["multiquadric", 2e-5],
    ["gaussian", 2e-5],
    ["polyharmonic", 2e-3],
    ["thin-plate", 1e-2],
  ])("diffuses with the kernel %s", async (kernel, tolerance) => {
    expect((await reportsOf(onSphere(250, pu({ kernel }), harmonic, decay))).error).toBeLessThan(tolerance);
  });

  it.each(["imq", "multiquadric", "gaussian", "polyharmonic", "thin-plate", "bump"])(
    "has ψ = φ′/r for %s",
    (kernel) => {
      const { phi, psi } = kernelOf({ kernel, power: 5 });
      for (const r of [0.3, 0.7, 1.5])
        expect(r * psi(r * r)).toBeCloseTo((phi((r + 1e-6) ** 2) - phi((r - 1e-6) ** 2)) / 2e-6, 6);
    },
  );

  it("interpolates, differentiates and integrates", async () => {
    const report = {
      value: "at(u, 0.6, 0, 0.8)",
      slope: "at(diff(u, x), 0.6, 0, 0.8)",
      lifted: "at(u, 0.612, 0, 0.816)",
      total: "integral(u)",
      size: "norm(z)",
      top: "minimum(sqrt(z), cap)",
    };
    const domain = { type: "sphere", points: 500, regions: { cap: "z > 0.5" } };
    const found = await reportsOf(onSphere(0, pu(), { u: { initial: "exp(x)" } }, { domain, report }));
    expect(found.value).toBeCloseTo(Math.exp(0.6), 5);
    expect(found.lifted).toBeCloseTo(Math.exp(0.6), 2);
    expect(found.slope).toBeCloseTo(0.64 * Math.exp(0.6), 4);
    expect(found.total / (4 * Math.PI * Math.sinh(1))).toBeCloseTo(1, 3);
    expect(found.size).toBeCloseTo(Math.sqrt((4 * Math.PI) / 3), 3);
    expect(found.top).toBeGreaterThan(0.6);
  });

  it.each(["conservative", "advective"])("carries a field round in the %s form", async (form) => {
    const species = { u: { velocity: ["-y", "x", 0], form, initial: "exp(x)" } };
    const more = {
      time: { end: 1, step: 0.05, integrator: "rk4" },
      report: { error: "maximum(abs(u - exp(x*cos(t) + y*sin(t))))" },
    };
    const { summary } = await solve(onSphere(300, pu(), species, more));
    expect(summary.reports.error).toBeLessThan(1e-4);
    expect(summary.warnings.join()).toMatch(/flows without diffusion/);
  });

  it("solves a steady problem with nonlinear diffusion and a compressing flow", async () => {
    // With u = 2 + z: ∇·(u∇u) = 1 − 4z − 3z², and ∇·(u·Pe_z) is the same.
    const species = {
      u: { diffusion: "2*u", velocity: [0, 0, 1], reaction: "3*z^2 + 4*z - 1 + 2 + z - u", initial: 2 },
    };
    const found = await reportsOf(
      onSphere(200, pu(), species, { time: undefined, report: { error: "maximum(abs(u - 2 - z))" } }),
    );
    expect(found.error).toBeLessThan(1e-3);
  });

  it("keeps constants, and has exact Jacobians", async () => {
    const scheme = rbfPlugin.discretisations[0];
    const claims = () => ({ ...scheme.claims({}), domains: ["sphere"] });
    expect(await checkDiscretisation({ ...scheme, claims }, { runs: 1 })).toEqual([
      "constants",
      "jacobian",
      "order",
    ]);
  });

  it.each([["auto"], ["qr"], ["randomised"], ["farthest"], ["qr", true]])(
    "spreads nodes chosen by %s %s",
    async (selection, preselect) => {
      const points = await withSystem(
        onSphere(480, pu({ nodes: 120, selection, preselect })),
        (system, u) => system.fields.display(0, u)[0].mesh.points,
      );
      expect(points).toHaveLength(360);
      expect(fillDistance(points)).toBeLessThan(0.31);
    },
  );

  it.each([
    [pu({ patches: 20, radius: 0.4 }), /No patch covers \d+ of the points.*Raise "radius" to about/],
    [pu({ radius: 0.1 }), /holds 1 points.*Raise "radius"/],
    [pu({ patches: 400 }), /cannot carry 400 patches/],
    [pu({ nodes: 400 }), /only 300 points/],
    [pu({ shape: 0.01 }), /singular to rounding. Raise "shape"/],
    [pu({ shape: 100 }), /is off by \d+%.*a lower "shape"/],
  ])("refuses %j", async (discretisation, message) => {
    expect(await refusalOf(onSphere(300, discretisation))).toMatch(message);
  });

  it("takes a tensor and cross-diffusion, and refuses a tensor whose operator would grow", async () => {
    const { species, transport, error } = DRIVEN;
    expect(
      (await reportsOf(onSphere(200, pu(), species, { transport, report: { error } }))).error,
    ).toBeLessThan(0.02);
    expect(await refusalOf(onSphere(200, pu(), { u: { diffusion: [1, 0, 0] } }))).toMatch(/too anisotropic/);
  });

  it("refuses a flat domain, and a point off the surface", async () => {
    expect(await refusalOf(onSphere(0, pu(), undefined, { domain: { type: "disk" } }))).toMatch(
      /needs a closed surface/,
    );
    expect(await refusalOf(onSphere(100, pu(), undefined, { report: { c: "at(u, 0, 0, 0)" } }))).toMatch(
      /lies outside/,
    );
  });

  it("diffuses noise on a refined, faceted mesh", async () => {
    const { points, cells } = surfaces.sphereDomain([0, 0, 0], 1, { spacing: 0.4 }).mesh();
    const lines = [
      ...triples(points).map((point) => `v ${point.join(" ")}`),
      ...triples(cells).map((cell) => `f ${cell.map((at) => at + 1).join(" ")}`),
    ];
    const more = {
      ...decay,
      domain: { type: "file", path: "a.obj", refine: 1 },
      report: { spread: "maximum(u) - minimum(u)" },
    };
    const zigzag = { u: { diffusion: 1, initial: "x^2 + y^2 + z^2 > 0.999" } };
    expect((await reportsOf(onSphere(0, pu(), zigzag, more), reading(lines.join("\n")))).spread).toBeLessThan(
      0.1,
    );
  });

  it("leaves out points that crowd others", async () => {
    const even = triples(surfaces.fibonacciPoints(200));
    const twins = even.slice(90, 95).map(([x, y, z]) => [x - 1e-3 * y, y + 1e-3 * x, z]);
    const file = reading([...even, ...twins].map((point) => point.join(" ")).join("\n"));
    const { summary } = await solve(
      onSphere(0, pu(), harmonic, { ...decay, domain: { type: "file", path: "a.xyz" } }),
      file,
    );
    expect(summary.warnings.join()).toMatch(/5 of the 205 points crowd others/);
    expect(summary.reports.error).toBeLessThan(5e-3);
  });

  it("finds growing modes on a creased surface, and cures them if the shape is its own to choose", async () => {
    const octahedron = reading(
      "OFF\n6 8 0\n1 0 0\n-1 0 0\n0 1 0\n0 -1 0\n0 0 0.3\n0.1 0 -0.5\n3 0 2 4\n3 2 1 4\n3 1 3 4\n3 3 0 4\n3 2 0 5\n3 1 2 5\n3 3 1 5\n3 5 3 0\n",
    );
    const domain = { type: "file", path: "a.off", refine: 3 };
    const more = {
      domain,
      time: { end: 5, step: 0.05, integrator: "crank-nicolson" },
      report: { spread: "maximum(u) - minimum(u)" },
    };
    const noise = { u: { diffusion: 1, initial: "random()" } };
    expect((await reportsOf(onSphere(0, pu(), noise, more), octahedron)).spread).toBeLessThan(0.2);
    expect(await refusalOf(onSphere(0, pu({ shape: 0.4 }), noise, more), octahedron)).toMatch(
      /mode that grows near.*Raise "shape"/,
    );
  });
});
