import { blockOf, type System } from "@morphogen/core";
import type { Vector } from "@morphogen/wasm";

/** Unknowns by the name of their block, which is how they pass between systems on one mesh. */
export type Blocks = Readonly<Record<string, Float64Array>>;

type Layout = Pick<System, "blocks">;

export function blocksOf({ blocks }: Layout, values: Float64Array): Blocks {
  return Object.fromEntries(blocks.map(({ name, start, size }) => [name, values.slice(start, start + size)]));
}

/** Blocks that are not given are left as they are. */
export function placeBlocks({ blocks }: Layout, given: Blocks, out: Vector): void {
  for (const block of blocks.filter(({ name }) => Object.hasOwn(given, name)))
    blockOf(out, block).values.set(given[block.name]);
}

/** An auxiliary block, such as a flux, has the name of its species as one of its words. */
export function belongsTo(block: string, species: readonly { readonly name: string }[]): boolean {
  return block.split(" ").some((word) => species.some(({ name }) => name === word));
}

/** a + share·(b − a), as a new array. */
export function between(a: Float64Array, b: Float64Array, share: number): Float64Array {
  const out = a.slice();
  if (share !== 0) for (let i = 0; i < out.length; i++) out[i] += share * (b[i] - a[i]);
  return out;
}
