import { describe, expect, it } from "vitest";
import { refusalOf, reportsOf, solve } from "../../../test/support/solve.js";
import { DRIVEN, onSphere, rateOf, withSystem } from "./support.js";

const cubed = (options = {}) => ({ type: "cubed-sphere", ...options });

describe("cubed-sphere", () => {
  it("interpolates, differentiates and integrates, on any sphere", async () => {
    const domain = { type: "sphere", radius: 2, centre: [1, 0, 0], points: 50 };
    const report = {
      value: "at(u, 2.2, 0, 1.6)",
      slope: "at(diff(u, x), 2.2, 0, 1.6)",
      total: "integral(u)",
    };
    const found = await reportsOf(
      onSphere(0, cubed(), { u: { initial: "exp((x - 1)/2)" } }, { domain, report }),
    );
    expect(found.value).toBeCloseTo(Math.exp(0.6), 6);
    expect(found.slope).toBeCloseTo(0.32 * Math.exp(0.6), 4);
    expect(found.total).toBeCloseTo(16 * Math.PI * Math.sinh(1), 5);
  });

  it("takes variable diffusion, a compressing flow and a reaction, and shows them on a closed mesh", async () => {
    const species = { u: { diffusion: "4 + 2*z", velocity: [0, 0, 1], reaction: "u^2", initial: "2 + z" } };
    const [{ mesh, fields }] = await withSystem(onSphere(50, cubed(), species), (system, u) =>
      system.fields.display(0, rateOf(system, u)),
    );
    const exact = (z) => 1 - 4 * z - 3 * z * z + (2 + z) ** 2;
    expect(
      Math.max(...fields[0].values.map((value, at) => Math.abs(value - exact(mesh.points[3 * at + 2])))),
    ).toBeLessThan(5e-3);
    expect(mesh.points.length / 3 - mesh.cells.length / 6).toBe(2);
  });

  it("takes a tensor, cross-diffusion and a uniform species", async () => {
    const { species, transport, error } = DRIVEN;
    const pool = { uniform: true, initial: "3*x^2", reaction: "3000*v^2" };
    const more = {
      transport: { ...transport, species: ["u", "v"] },
      report: { error, level: "at(pool, 0, 0, 1)" },
    };
    const found = await reportsOf(onSphere(50, cubed({ filter: false }), { ...species, pool }, more));
    expect(found.error).toBeLessThan(5e-3);
    expect(found.level).toBeCloseTo(2, 4);
  });

  it("filters a flow by default, and keeps constants", async () => {
    const species = {
      u: { velocity: ["-y", "x", 0], form: "advective", initial: "exp(x)" },
      v: { diffusion: 1e-3, initial: 0.7 },
    };
    const report = { error: "maximum(abs(u - exp(x*cos(t) + y*sin(t))))", drift: "maximum(abs(v - 0.7))" };
    const more = { time: { end: 0.05, step: 0.01, integrator: "rk4" }, report };
    const filtered = await reportsOf(onSphere(50, cubed(), species, more));
    const plain = await reportsOf(onSphere(50, cubed({ filter: false }), species, more));
    expect(filtered.error).toBeLessThan(2e-3);
    expect(plain.error).toBeLessThan(filtered.error / 10);
    expect(filtered.drift).toBeLessThan(1e-13);
  });

  it("adds its viscosity to a flow, also in an implicit step", async () => {
    const species = { u: { velocity: ["-y", "x", 0], initial: "z" } };
    const more = {
      time: { end: 0.01, step: 0.01, integrator: "imex-euler" },
      report: { top: "at(u, 0, 0, 1)" },
    };
    const { top } = await reportsOf(onSphere(50, cubed({ viscosity: 0.01, filter: "none" }), species, more));
    expect(top).toBeCloseTo(1 / 1.0002, 6);
  });

  it("refuses what it cannot resolve, and warns near that", async () => {
    expect(await refusalOf(onSphere(50, cubed({ size: 20 })))).toMatch(
      /too coarse for its window. Raise "size" to 64/,
    );
    expect(await refusalOf(onSphere(50, cubed({ size: 65 })))).toMatch(/must be even/);
    expect(await refusalOf(onSphere(0, cubed(), undefined, { domain: { type: "disk" } }))).toMatch(
      /needs the domain "sphere"/,
    );
    expect((await solve(onSphere(50, cubed({ size: 48 })))).summary.warnings.join()).toMatch(
      /barely resolved/,
    );
  });
});
