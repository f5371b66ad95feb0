import { describe, expect, it } from "vitest";
import { tabulate } from "../src/reference/element.js";
import { lagrangeElement, nodalRule } from "../src/reference/lagrange.js";
import { orthonormalElement } from "../src/reference/orthonormal.js";
import { simplexRule } from "../src/reference/quadrature.js";

const factorial = (n) => (n <= 1 ? 1 : n * factorial(n - 1));
const upTo = (last) => Array.from({ length: last + 1 }, (_, k) => k);
const powers = (count, total) =>
  count === 1
    ? [[total]]
    : upTo(total).flatMap((first) => powers(count - 1, total - first).map((rest) => [first, ...rest]));

function expectExact({ points, weights }, dimension, degree) {
  for (const exponents of powers(dimension + 1, degree)) {
    const exact =
      exponents.reduce((product, k) => product * factorial(k), factorial(dimension)) /
      factorial(dimension + degree);
    const found = points.reduce(
      (sum, point, q) => sum + point.reduce((product, λ, k) => product * λ ** exponents[k], weights[q]),
      0,
    );
    expect(found / exact, `powers ${exponents}`).toBeCloseTo(1, 12);
  }
}

describe.each([0, 1, 2, 3])("in %i dimensions", (dimension) => {
  it("rules of every degree are exact, with positive weights", () => {
    for (const degree of upTo(13)) {
      const rule = simplexRule(dimension, degree);
      expect(Math.min(...rule.weights, ...rule.points.flat())).toBeGreaterThan(0);
      expectExact(rule, dimension, degree);
    }
  });

  it.each([1, 2])("each Lagrange function of order %i is 1 at its own node and 0 at the others", (order) => {
    const rule = nodalRule(dimension, order);
    const table = tabulate(lagrangeElement(dimension, order), rule.points);
    table.forEach((value, entry) =>
      expect(value).toBeCloseTo(Number(entry % (rule.points.length + 1) === 0), 14),
    );
    expectExact(rule, dimension, order);
  });
});

it.each([
  [1, 8],
  [2, 0],
  [2, 8],
  [3, 5],
])("the basis in %i dimensions of order %i is orthonormal", (dimension, order) => {
  const element = orthonormalElement(dimension, order);
  const { points, weights } = simplexRule(dimension, 2 * order);
  const [table, size] = [tabulate(element, points), element.basis.length];
  const mean = (i, j) =>
    weights.reduce((sum, weight, q) => sum + weight * table[q * size + i] * table[q * size + j], 0);
  const gaps = element.basis.flatMap((_, i) =>
    element.basis.map((_, j) => Math.abs(mean(i, j) - Number(i === j))),
  );
  expect(Math.max(...gaps)).toBeLessThan(1e-10);
});
