import { mul, sub } from "@morphogen/expr";
import { localEdges } from "@morphogen/mesh";
import { barycentricCoordinates, type ReferenceElement } from "./element.js";
import type { QuadratureRule } from "./quadrature.js";

export type Order = 1 | 2;

/** Its nodes are the corners, and for order 2 then the middles of the edges. */
export function lagrangeElement(dimension: number, order: Order): ReferenceElement {
  const λ = barycentricCoordinates(dimension);
  if (order === 1) return { dimension, basis: λ };
  const atCorners = λ.map((own) => mul(own, sub(mul(2, own), 1)));
  return { dimension, basis: [...atCorners, ...localEdges(dimension).map(([i, j]) => mul(4, λ[i], λ[j]))] };
}

/** The nodes, weighted by the integrals of their functions. For order 2 those are positive on intervals only. */
export function nodalRule(dimension: number, order: Order): QuadratureRule {
  const corners = Array.from({ length: dimension + 1 }, (_, corner) => corner);
  const nodes = [...corners.map((corner) => [corner]), ...(order === 2 ? localEdges(dimension) : [])];
  const weight = (node: readonly number[]): number =>
    order === 1 ? 1 : (node.length === 1 ? 2 - dimension : 4) / (dimension + 2);
  return {
    points: nodes.map((node) => corners.map((corner) => (node.includes(corner) ? 1 / node.length : 0))),
    weights: nodes.map((node) => weight(node) / corners.length),
  };
}
