import type { Tableau } from "./tableau.js";

/** One tableau for the species that go first and one for the rest. Together they keep bilinear invariants. */
export interface PartitionedTableau {
  readonly first: Tableau;
  readonly second: Tableau;
}

/** Advances the first species with the old second ones, and then the second with the new first. */
export const SYMPLECTIC_EULER: PartitionedTableau = {
  first: { order: 1, a: [[1]], b: [1], c: [0] },
  second: { order: 1, a: [[0]], b: [1], c: [0] },
};

/** The Lobatto IIIA–IIIB pair: half a step in the second species, a whole one in the first, and another half. */
export const STORMER_VERLET: PartitionedTableau = {
  first: { order: 2, a: [[], [1 / 2, 1 / 2]], b: [1 / 2, 1 / 2], c: [0, 1] },
  second: { order: 2, a: [[1 / 2], [1 / 2]], b: [1 / 2, 1 / 2], c: [0, 1] },
};
