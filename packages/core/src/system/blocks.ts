import { fill, maxNorm } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import type { Block, System } from "../contracts/index.js";

export function blockOf(vector: Vector, block: Block): Vector {
  return vector.part(block.start, block.size);
}

/** The largest magnitude in each block. */
export function blockNorms(system: System, vector: Vector): number[] {
  return system.blocks.map((block) => maxNorm(blockOf(vector, block)));
}

/** The names of the blocks that hold NaN or an infinity. */
export function nonFiniteBlocks(system: System, vector: Vector): string[] {
  const norms = blockNorms(system, vector);
  return system.blocks.filter((_, index) => !Number.isFinite(norms[index])).map(({ name }) => name);
}

export function blockAtRow(system: System, row: number): Block | undefined {
  return system.blocks.find(({ start, size }) => row >= start && row < start + size);
}

/** out = Σ F(t, u) over some terms, or all of them. */
export function evaluateTerms(system: System, t: number, u: Vector, out: Vector, terms = system.terms): void {
  fill(0, out);
  for (const term of terms) term.accumulate(t, u, 1, out);
}
