// The package gives its TypeScript source as its types, and that does not compile as an ES module.
import type Delaunator from "delaunator";

export class Constrainautor {
  /** Flips edges of the triangulation, in place, until it has all of `edges`. */
  constructor(triangulation: Delaunator<ArrayLike<number>>, edges: readonly (readonly [number, number])[]);
  isConstrained(halfEdge: number): boolean;
}
