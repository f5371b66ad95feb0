import { mul, pow } from "@morphogen/expr";
import { symmetricEigenpairs } from "@morphogen/linalg";
import { barycentricCoordinates, type ReferenceElement } from "./element.js";
import { multiIndices } from "./lattice.js";

function factorial(n: number): number {
  return n < 2 ? 1 : n * factorial(n - 1);
}

function multinomial(index: readonly number[]): number {
  const total = index.reduce((sum, share) => sum + share, 0);
  return index.reduce((ways, share) => ways / factorial(share), factorial(total));
}

/**
 * Polynomials whose products have the mean δᵢⱼ over a simplex, one for each of `multiIndices`. They are the
 * Bernstein basis times the inverse square root of its Gram matrix (Löwdin, 1950). Unlike Gram–Schmidt this
 * treats the corners alike, so turning a cell only renumbers them, and one table serves every facet.
 */
export function orthonormalElement(dimension: number, order: number): ReferenceElement {
  const λ = barycentricCoordinates(dimension);
  const indices = multiIndices(dimension, order);
  const basis = indices.map((index) => mul(multinomial(index), ...index.map((power, k) => pow(λ[k], power))));
  const meanOfMonomial = (powers: readonly number[]): number => 1 / multinomial([dimension, ...powers]);
  const gram = indices.map((a) =>
    indices.map((b) => multinomial(a) * multinomial(b) * meanOfMonomial(a.map((power, k) => power + b[k]))),
  );
  const pairs = symmetricEigenpairs(gram);
  const mixing = indices.map((_, i) =>
    indices.map((_, j) =>
      pairs.reduce((sum, { value, vector }) => sum + (vector[i] * vector[j]) / Math.sqrt(value), 0),
    ),
  );
  return { dimension, basis, mixing };
}
