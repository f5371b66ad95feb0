import type { SparseMatrix } from "@morphogen/linalg";
import type { Slope } from "./analyse.js";
import { batchKernels, type Batch } from "./batch-kernels.js";
import type { Environment } from "./environment.js";
import type { Sampling, Sites, Unknown } from "./form.js";
import type { CouplingShape, Footprint } from "./pattern.js";
import { indicesOf, weightsOf, widthOf } from "./sampler.js";
import type { Store } from "./store.js";

/** Slopes whose tests touch the same unknowns and whose trials do too, so that they share local matrices. */
export interface Coupling extends CouplingShape {
  readonly slopes: readonly Slope[];
  /** For each local entry, its weight on each point of each slope. Absent if the weights differ by element. */
  readonly products?: Float64Array;
}

function sameFootprint(a: Unknown, b: Unknown): boolean {
  return a.block === b.block && indicesOf(a.sampling) === indicesOf(b.sampling);
}

function tableOf(sampling: Sampling): ArrayLike<number> {
  return sampling.kind === "table" ? sampling.table : [1];
}

function productTable(slopes: readonly Slope[], height: number, width: number, points: number): Float64Array {
  const inner = slopes.length * points;
  const products = new Float64Array(height * width * inner);
  slopes.forEach(({ test, trial }, slope) => {
    const [left, right] = [tableOf(test.sampling), tableOf(trial.sampling)];
    for (let i = 0; i < height; i++) {
      for (let j = 0; j < width; j++) {
        const start = (i * width + j) * inner + slope * points;
        for (let q = 0; q < points; q++) products[start + q] = left[q * height + i] * right[q * width + j];
      }
    }
  });
  return products;
}

export function couplingsOf(environment: Environment, sites: Sites, all: readonly Slope[]): Coupling[] {
  const groups: Slope[][] = [];
  for (const slope of all) {
    const group = groups.find(
      ([other]) => sameFootprint(other.test, slope.test) && sameFootprint(other.trial, slope.trial),
    );
    if (group) group.push(slope);
    else groups.push([slope]);
  }

  const footprint = ({ block, sampling }: Unknown): Footprint => ({
    block: environment.block(block),
    width: widthOf(sampling),
    indices: indicesOf(sampling),
  });
  return groups.map((slopes) => {
    const [tests, trials] = [footprint(slopes[0].test), footprint(slopes[0].trial)];
    const byElement = slopes.some(
      ({ test, trial }) => test.sampling.kind === "rows" || trial.sampling.kind === "rows",
    );
    const products = byElement
      ? undefined
      : productTable(slopes, tests.width, trials.width, sites.pointsPerElement);
    const inner = slopes.length * sites.pointsPerElement;
    const present = Int32Array.from({ length: tests.width * trials.width }, (_, entry) =>
      Number(products?.subarray(entry * inner, (entry + 1) * inner).some((weight) => weight !== 0) ?? true),
    );
    return { elements: sites.elements, tests, trials, present, slopes, products };
  });
}

/** Adds the local matrices of a batch to the matrix, given where the values of the coupling's slopes start. */
export type CouplingAssembly = (batch: Batch, values: number, matrix: SparseMatrix) => void;

export function compileCoupling(store: Store, coupling: Coupling, capacity: number): CouplingAssembly {
  const { arena } = store;
  const { slopes, products, present } = coupling;
  const kernels = arena.kernels(batchKernels);
  const describe = ({ width, indices, block }: Footprint): number =>
    arena.indicesOf([width, indices ? store.offsetOf(indices) : 0, block.size, block.start]).offset;
  const [tests, trials, mask] = [
    describe(coupling.tests),
    describe(coupling.trials),
    store.offsetOf(present),
  ];
  const local = arena.vector(present.length * capacity).offset;
  const table = products ? store.offsetOf(products) : 0;
  const factors = products
    ? []
    : slopes.map(({ test, trial }) => [test, trial].map((side) => weightsOf(store, side.sampling)));

  return ({ first, count, stride }, values, { pattern, entries }) => {
    kernels.clear(present.length * stride, local);
    if (products)
      kernels.contract(stride, present.length, products.length / present.length, table, values, local);
    factors.forEach(([a, b], slope) => {
      const own = values + 8 * slope * stride;
      kernels.addOuterProducts(
        first,
        count,
        stride,
        own,
        a.width,
        a.offset,
        a.step,
        b.width,
        b.offset,
        b.step,
        local,
      );
    });
    const { rowStart, column } = pattern;
    kernels.scatterMatrix(
      first,
      count,
      stride,
      tests,
      trials,
      mask,
      local,
      rowStart.offset,
      column.offset,
      entries.offset,
    );
  };
}
