// The steady layer of Uzunca and Karasözen's dG tutorial, with ε = 0.01. The reference errors come from an
// independent implementation, with a quadrature of degree 2k + 7.
import { JacobianSum } from "@morphogen/core";
import { describe, expect, it } from "vitest";
import { reportsOf, solve, withContext } from "../test/support/solve.js";
import { expectAtLeast, expectAtMost, expectNear } from "./support.js";

const square = (cells) => `{ type: box, x: [0, 1], y: [0, 1], cells: ${cells} }`;
const VARIANTS = ["sipg", "nipg", "iipg"];

const layer = (variant, order, cells, extra = "0") => `
define:
  s: (2*x - y - 0.25)/sqrt(0.05)
  exact: 0.5*(1 - tanh(s))
domain: ${square(cells)}
species:
  u:
    diffusion: 0.01
    velocity: [1/sqrt(5), 2/sqrt(5)]
    reaction: exact - u - tanh(s)/cosh(s)^2 + ${extra}
    boundary: { value: exact }
discretisation: { type: dg, order: ${order}, variant: ${variant} }
report: { error: norm(u - exact) }
`;

it.each(VARIANTS)("%s of order 2 returns a quadratic", async (variant) => {
  const { error } = await reportsOf(`
define: { exact: 1 + x - 2*y + x*y + x^2 }
domain: ${square(4)}
species:
  u:
    diffusion: 1
    velocity: [1/sqrt(5), 2/sqrt(5)]
    reaction: exact - u - 2 + (diff(exact, x) + 2*diff(exact, y))/sqrt(5)
    boundary:
      right: { diffusiveInflux: 3 + y }
      default: { value: exact }
discretisation: { type: dg, order: 2, variant: ${variant} }
report: { error: norm(u - exact) }
`);
  expectAtMost("error", error, 1e-11);
});

describe("the layer", () => {
  it.each([
    ["sipg", 1, "0", [6.487e-3, 1.641e-3, 4.083e-4]],
    ["sipg", 2, "0", [8.113e-4, 1.066e-4, 1.347e-5]],
    ["sipg", 3, "0", [1.2e-4, 8.408e-6, 5.447e-7]],
    ["nipg", 1, "0", [5.752e-3, 1.641e-3, 4.515e-4]],
    ["nipg", 2, "0", [1.999e-3, 5.919e-4, 1.637e-4]],
    ["iipg", 1, "0", [5.628e-3, 1.34e-3, 3.243e-4]],
    ["iipg", 2, "0", [9.768e-4, 1.729e-4, 3.631e-5]],
    ["sipg", 1, "exact^2 - u^2", [6.063e-3, 1.536e-3, 3.813e-4]],
  ])("%s of order %i, with %s more, has the reference errors", async (variant, order, extra, expected) => {
    for (const [level, cells] of [8, 16, 32].entries()) {
      const { error } = await reportsOf(layer(variant, order, cells, extra));
      expectNear(`error on mesh ${cells}`, error, expected[level], 0.01 * expected[level]);
    }
  });

  it("takes at most six Newton steps from zero with the reaction u²", async () => {
    const { results } = (await solve(layer("sipg", 1, 16, "exact^2 - u^2"))).summary;
    const { method, iterations } = results.steady ?? results;
    expect(method).toBe("newton");
    expectAtMost("steps", iterations, 6);
  });
});

/** The entries of the steady operator, by "row,column". */
const matrixOf = (variant, velocity, decay) =>
  withContext(
    `
domain: ${square(4)}
species:
  u: { diffusion: 0.1, velocity: [${velocity}], form: advective, reaction: -(${decay})*u, boundary: { value: 0 } }
discretisation: { type: dg, order: 2, variant: ${variant} }
`,
    async (context) => {
      const system = await context.discretise();
      const sum = new JacobianSum(system.arena, system.terms);
      const { pattern, entries } = sum.assemble(0, context.initialState(system), [1, 1, 1]);
      const [starts, columns] = [pattern.rowStart.values, pattern.column.values];
      const found = new Map();
      for (let row = 0; row < pattern.rows; row++)
        for (let k = starts[row]; k < starts[row + 1]; k++)
          found.set(`${row},${columns[k]}`, entries.values[k]);
      return found;
    },
  );

it.each(VARIANTS)(
  "the transpose of %s is the discretised adjoint only if it is symmetric",
  async (variant) => {
    const forward = await matrixOf(variant, "1 + x*y, x - y^2", "1");
    const adjoint = await matrixOf(variant, "-1 - x*y, y^2 - x", "1 + y");
    const gaps = [...forward].map(([key, entry]) =>
      Math.abs(entry - adjoint.get(key.split(",").reverse().join())),
    );
    const gap = Math.max(...gaps);
    if (variant === "sipg") expectAtMost("largest gap", gap, 1e-12);
    else expectAtLeast("largest gap", gap, 0.01);
  },
);
