import type { Arena } from "@morphogen/wasm";
import type { LinearOperator } from "../krylov/operator.js";
import { fill, maxNorm } from "../vector.js";

const SWEEPS = 60;

/** For each pair of blocks, how large the operator makes the one from ones in the other. */
function responses(arena: Arena, operator: LinearOperator, sizes: readonly number[]): number[][] {
  let size = 0;
  const starts = sizes.map((length) => (size += length) - length);
  return arena.withScratch((scratch) => {
    const [x, image] = [scratch.vector(size), scratch.vector(size)];
    return sizes.map((length, from) => {
      fill(0, x);
      fill(1, x.part(starts[from], length));
      operator(x, image);
      return sizes.map((other, to) => maxNorm(image.part(starts[to], other)));
    });
  });
}

/**
 * A unit for each unknown, in which no block drives another far harder than any drives itself. This is Osborne's (1960)
 * balancing, by blocks. Without it, a species in small units would be lost in the rounding of the others.
 */
export function blockUnits(arena: Arena, operator: LinearOperator, sizes: readonly number[]): Float64Array {
  if (sizes.length === 1) return new Float64Array(sizes[0]).fill(1);
  const response = responses(arena, operator, sizes);
  const own = Math.max(...response.map((row, block) => row[block]));
  const units = sizes.map(() => 1);
  for (let sweep = 0; own > 0 && sweep < SWEEPS; sweep++) {
    units.forEach((unit, block) => {
      const driven = Math.max(own, ...response.map((row, from) => (row[block] * units[from]) / unit));
      const driving = Math.max(own, ...response[block].map((size, to) => (size * unit) / units[to]));
      units[block] *= Math.sqrt(driven / driving);
    });
  }
  return Float64Array.from(sizes.flatMap((length, block) => Array<number>(length).fill(units[block])));
}
