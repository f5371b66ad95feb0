import { triple, type Point, type PointCloud } from "@morphogen/mesh";

/** The triangle through three nodes whose edges bulge as their normals ask. It is off the surface by O(h³). */
export class CurvedTriangle {
  private readonly corners: Point[];
  /** Four times how far the middle of the edge opposite each corner lies off its chord. */
  private readonly bulges: number[][];

  constructor({ points, normals }: PointCloud, nodes: Point) {
    this.corners = nodes.map((node) => triple(points, node));
    this.bulges = nodes.map((_, corner) => {
      const [a, b] = [nodes[(corner + 1) % 3], nodes[(corner + 2) % 3]];
      const [normalA, normalB] = [triple(normals, a), triple(normals, b)];
      const height = (normal: Point): number =>
        normal.reduce((sum, n, axis) => sum + n * (points[3 * a + axis] - points[3 * b + axis]), 0);
      const [heightA, heightB] = [height(normalA), height(normalB)];
      return normalA.map((n, axis) => (n * heightA - normalB[axis] * heightB) / 2);
    });
  }

  /** The point with these barycentric coordinates, and the normal there, whose length is twice the area density. */
  at([a, b, c]: readonly number[]): { point: Point; normal: Point } {
    const [point, u, v] = [
      [0, 0, 0],
      [0, 0, 0],
      [0, 0, 0],
    ];
    const [[first, second, third], [bc, ca, ab]] = [this.corners, this.bulges];
    for (let k = 0; k < 3; k++) {
      point[k] = a * first[k] + b * second[k] + c * third[k] + b * c * bc[k] + c * a * ca[k] + a * b * ab[k];
      u[k] = second[k] - first[k] + c * (bc[k] - ca[k]) + (a - b) * ab[k];
      v[k] = third[k] - first[k] + b * (bc[k] - ab[k]) + (a - c) * ca[k];
    }
    return {
      point: triple(point, 0),
      normal: [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]],
    };
  }
}
