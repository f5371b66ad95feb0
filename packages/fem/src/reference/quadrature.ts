import { gaussJacobi } from "./gauss-jacobi.js";

/** The weight of each corner of a simplex. */
export type Barycentric = readonly number[];

/** Points of a simplex, with weights that add up to 1. */
export interface QuadratureRule {
  readonly points: readonly Barycentric[];
  readonly weights: readonly number[];
}

type Orbit = readonly [weight: number, points: readonly Barycentric[]];

/** The points that have the coordinate `common` at all corners but one. */
function towardsCorners(dimension: number, common: number): Barycentric[] {
  const corners = Array.from({ length: dimension + 1 }, (_, corner) => corner);
  return corners.map((apart) =>
    corners.map((corner) => (corner === apart ? 1 - dimension * common : common)),
  );
}

/** The six points of a tetrahedron that have the coordinate `small` at two corners. */
function towardsEdges(small: number): Barycentric[] {
  return ["0011", "0101", "0110", "1001", "1010", "1100"].map((pattern) =>
    Array.from(pattern, (digit) => (digit === "0" ? small : 0.5 - small)),
  );
}

/** Symmetric rules with positive weights, where they need fewer points than a product rule. */
function symmetricOrbits(dimension: number, degree: number): Orbit[] | undefined {
  const corners = dimension + 1;
  const centre = [Array.from({ length: corners }, () => 1 / corners)];
  if (degree <= 1 || dimension === 0) return [[1, centre]];
  if (dimension === 1 || degree > 5) return undefined;
  if (degree === 2)
    return [[1 / corners, towardsCorners(dimension, (1 - 1 / Math.sqrt(dimension + 2)) / corners)]];
  if (dimension === 2 && degree <= 4) {
    // Strang and Fix, 1973.
    return [
      [0.22338158967801147, towardsCorners(2, 0.4459484909159649)],
      [0.10995174365532187, towardsCorners(2, 0.09157621350977074)],
    ];
  }
  if (dimension === 2) {
    // Radon, 1948.
    const roots = [Math.sqrt(15), -Math.sqrt(15)];
    return [
      [9 / 40, centre],
      ...roots.map((root): Orbit => [(155 + root) / 1200, towardsCorners(2, (6 + root) / 21)]),
    ];
  }
  // Walkington, 2000.
  return [
    [0.11268792571801585, towardsCorners(3, 0.3108859192633006)],
    [0.07349304311636196, towardsCorners(3, 0.09273525031089122)],
    [0.042546020777081466, towardsEdges(0.04550370412564965)],
  ];
}

/** Stroud's conical product: a simplex is a cone over one of a dimension less. */
function conicalRule(dimension: number, count: number): QuadratureRule {
  if (dimension === 0) return { points: [[1]], weights: [1] };
  const base = conicalRule(dimension - 1, count);
  const { nodes, weights } = gaussJacobi(count, dimension - 1);
  return {
    points: nodes.flatMap((height) =>
      base.points.map((point) => [...point.map((share) => share * (1 - height)), height]),
    ),
    weights: weights.flatMap((weight) => base.weights.map((share) => share * weight)),
  };
}

/** A rule with positive weights and inner points that is exact for polynomials up to this degree. */
export function simplexRule(dimension: number, degree: number): QuadratureRule {
  const orbits = symmetricOrbits(dimension, degree);
  if (!orbits) return conicalRule(dimension, Math.ceil((degree + 1) / 2));
  return {
    points: orbits.flatMap(([, points]) => points),
    weights: orbits.flatMap(([weight, points]) => points.map(() => weight)),
  };
}
