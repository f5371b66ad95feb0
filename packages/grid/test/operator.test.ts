import { parseFormula } from "@morphogen/expr";
import { axpy, combine, multiplyEntries } from "@morphogen/linalg";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { distance, rateOf, roughState, systemOf } from "./support.js";

const observe = (system, kind, text, u) =>
  system.fields.observe({ kind, formula: parseFormula(text), region: "" })(0, u);

describe("the grid's terms", () => {
  it("conserve mass behind closed walls", () => {
    const models = fc.record({
      cells: fc.array(fc.integer({ min: 4, max: 7 }), { minLength: 1, maxLength: 3 }),
      periodic: fc.subarray([0, 1, 2]),
      stencil: fc.constantFrom("central", "ecdf", "spectral"),
      convection: fc.constantFrom("biased", "limited", "upwind"),
      kind: fc.nat(3),
      seed: fc.nat(),
    });
    fc.assert(
      fc.property(models, ({ kind, seed, ...description }) => {
        const { cells } = description;
        const tensor = cells.map((_, i) => cells.map((_, j) => (i === j ? "1 + x" : 0.2)));
        const diffusion = [0.01, "1 + sin(9*x)", "u^2", tensor][kind];
        const velocity = cells.map((_, axis) => `${axis + 2}*cos(5*x) + u`);
        const system = systemOf({ ...description, species: { u: { diffusion, velocity } } });
        const rate = rateOf(system, system.terms, roughState(system, seed));
        expect(Math.abs(observe(system, "integral", "u", rate))).toBeLessThan(
          1e-14 * observe(system, "integral", "abs(u)", rate),
        );
        system.arena.dispose();
      }),
      { numRuns: 40 },
    );
  });

  it("give by transforms the uneven diffusion that their matrix gives", () => {
    const system = systemOf({
      stencil: "spectral",
      cells: [4, 6, 3],
      periodic: [1],
      species: {
        u: {
          diffusion: [
            ["1 + y", 0.2, 0],
            [0.1, "2 + x*y", "z"],
            [0, 0, 0],
          ],
        },
        v: { diffusion: 1 },
      },
      law: [
        ["x", 2],
        [0, "y"],
      ],
    });
    const [u, product] = [roughState(system), system.arena.vector(system.size)];
    system.terms[0].jacobian(0, u).multiplyAdd(1, u, product);
    expect(distance(product, rateOf(system, system.terms, u))).toBeLessThan(1e-13);
  });

  it.each(["central", "ecdf"])("have exact Jacobians on %s", (stencil) => {
    const system = systemOf({
      stencil,
      cells: [5, 4],
      species: {
        u: {
          diffusion: [
            ["1 + v^2", 0.1],
            [0.1, "1 + x"],
          ],
          velocity: ["30*v", "-y"],
          boundary: { left: { influx: "v - u^2" }, top: { value: "v/2" }, right: { diffusiveInflux: "-u" } },
        },
        v: {
          diffusion: 1,
          velocity: [1, "u"],
          form: "advective",
          reaction: "u*v",
          boundary: { left: { influx: "u^2 - v" } },
        },
      },
    });
    const [u, direction, moved] = [1, 2, 3].map((seed) => roughState(system, seed));
    for (const term of system.terms) {
      const [product, difference] = [0, 1].map(() => system.arena.vector(system.size));
      term.jacobian(0, u).multiplyAdd(1, direction, product);
      for (const step of [1e-6, -1e-6]) {
        combine(1, u, step, direction, moved);
        axpy(0.5 / step, rateOf(system, [term], moved), difference);
      }
      expect(distance(product, difference), term.tag).toBeLessThan(1e-7);
    }
  });
});

describe("the ecdf stencil (D'Autilia, 2019)", () => {
  it("has the known eigenvalues on five nodes", () => {
    const { capabilities, terms, arena } = systemOf({
      stencil: "ecdf",
      cells: [6],
      species: { u: { diffusion: "1/36" } },
    });
    const expected = [0, -0.27924078, -1.13148291, -2.38742589, -3.53518376];
    expect(distance(capabilities.eigenbasis(terms, arena).eigenvalues(), expected)).toBeLessThan(2e-9);
  });

  it.each([
    [19, 2.465e-3],
    [39, 6.276e-4],
    [79, 1.587e-4],
    [159, 3.992e-5],
  ])("solves the heat equation on %i² nodes with an error of %f, and keeps the mass", (nodes, error) => {
    // The box is 1.5 long in y; scaling y and its diffusivity makes it the unit square.
    const wave = "cos(pi*x)*cos(2*pi*y/1.5)";
    const species = { u: { diffusion: [1, 2.25], initial: `1 + ${wave}` } };
    const system = systemOf({ stencil: "ecdf", cells: [nodes + 1, nodes + 1], species });
    const basis = system.capabilities.eigenbasis(system.terms, system.arena);
    const u = system.arena.vector(system.size);
    system.initial(0, u);
    const mass = observe(system, "integral", "u", u);
    basis.toCoefficients(u, u);
    multiplyEntries(
      system.arena.vectorOf(basis.eigenvalues().values.map((rate) => Math.exp(0.02 * rate))),
      u,
      u,
    );
    basis.fromCoefficients(u, u);
    expect(observe(system, "maximum", `abs(u - 1 - exp(-0.1*pi^2)*${wave})`, u) / error).toBeCloseTo(1, 2);
    expect(observe(system, "integral", "u", u)).toBeCloseTo(mass, 11);
  });
});
