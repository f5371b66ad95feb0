/** A kind of element in a file. Its corners come first among its nodes. */
export interface Shape {
  readonly name: string;
  readonly dimension: number;
  readonly corners: number;
  readonly nodes: number;
  /** Of a solid that is no tetrahedron: the corners of each face, in order round it. */
  readonly faces?: readonly (readonly number[])[];
  /** The ends of the edges on which the nodes after the corners lie, as far as refinement follows them. */
  readonly curvedEdges?: readonly (readonly number[])[];
}

const lists = (text: string): number[][] => text.split(" ").map((word) => Array.from(word, Number));

function linear(name: string, dimension: number, corners: number, faces?: string): Shape {
  return { name, dimension, corners, nodes: corners, faces: faces === undefined ? undefined : lists(faces) };
}

export function secondOrder(shape: Shape, nodes: number, edges?: string): Shape {
  return { ...shape, nodes, curvedEdges: edges === undefined ? undefined : lists(edges) };
}

export const POINT = linear("point", 0, 1);
export const LINE = linear("line", 1, 2);
export const TRIANGLE = linear("triangle", 2, 3);
export const QUADRILATERAL = linear("quadrilateral", 2, 4);
export const TETRAHEDRON = linear("tetrahedron", 3, 4);
export const PYRAMID = linear("pyramid", 3, 5, "0123 014 124 234 304");
export const PRISM = linear("prism", 3, 6, "012 345 0143 1254 2035");
export const HEXAHEDRON = linear("hexahedron", 3, 8, "0123 4567 0154 1265 2376 3047");
export const LINE_3 = secondOrder(LINE, 3, "01");
export const TRIANGLE_6 = secondOrder(TRIANGLE, 6, "01 12 20");
export const QUADRILATERAL_8 = secondOrder(QUADRILATERAL, 8, "01 12 23 30");
export const QUADRILATERAL_9 = { ...QUADRILATERAL_8, nodes: 9 };

export function polygon(corners: number): Shape {
  return corners === 3 ? TRIANGLE : corners === 4 ? QUADRILATERAL : linear("polygon", 2, corners);
}
