import type { BoundaryCondition, Species } from "@morphogen/core";
import { counting } from "@morphogen/mesh";
import { pick } from "../volumes/samplings.js";
import type { Wall } from "../volumes/volumes.js";

/** Pieces of a wall on which every species has one condition. */
export interface Patch extends Omit<Wall, "within"> {
  readonly conditions: readonly BoundaryCondition[];
  /** For each species, the number of the entry of its `boundary` that applies, or −1 for the default. */
  readonly ranks: readonly number[];
}

/** Divides the walls, or their parts within a region, by the conditions that apply. */
export function patchesOf(walls: readonly Wall[], species: readonly Species[], region?: string): Patch[] {
  return walls.flatMap((wall) => {
    const covers = species.map(({ boundary }) => boundary.regions.map((entry) => wall.within(entry.region)));
    const isWanted = region === undefined ? (): boolean => true : wall.within(region);
    const groups = new Map<string, { ranks: number[]; pieces: number[] }>();
    for (const piece of counting(wall.cell.length).filter((index) => isWanted(index))) {
      const ranks = covers.map((entries) => entries.findLastIndex((holds) => holds(piece)));
      const group = groups.get(ranks.join()) ?? { ranks, pieces: [] };
      groups.set(ranks.join(), group);
      group.pieces.push(piece);
    }
    return [...groups.values()].map(({ ranks, pieces }) => ({
      ranks,
      conditions: species.map(
        ({ boundary }, index) => boundary.regions[ranks[index]]?.condition ?? boundary.elsewhere,
      ),
      cell: Int32Array.from(pieces, (piece) => wall.cell[piece]),
      inner: Int32Array.from(pieces, (piece) => wall.inner[piece]),
      gap: wall.gap,
      measure: pick(wall.measure, pieces),
      normal: wall.normal.map((column) => (typeof column === "number" ? column : pick(column, pieces))),
      position: wall.position.map((values) => pick(values, pieces)),
    }));
  });
}
