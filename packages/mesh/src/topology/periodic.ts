import { counting } from "../counting.js";
import type { SimplexMesh } from "../domain.js";
import type { SimplexSet } from "./simplex-set.js";

type Links = SimplexMesh["periodicLinks"];

/** Calls back with each pair of simplices of the set that a periodic link maps on to each other. */
export function forEachPeriodicPair(
  links: Links,
  set: SimplexSet,
  visit: (simplex: number, partner: number) => void,
): void {
  const { simplices, width } = set;
  const image = new Int32Array(width);
  for (const link of links) {
    for (let simplex = 0; simplex < set.size; simplex++) {
      let mapped = 0;
      for (; mapped < width; mapped++) {
        const partner = link.get(simplices[simplex * width + mapped]);
        if (partner === undefined) break;
        image[mapped] = partner;
      }
      const partner = mapped === width ? set.find(image) : -1;
      if (partner >= 0 && partner !== simplex) visit(simplex, partner);
    }
  }
}

/** For each simplex of the set, the lowest-numbered one that is the same place on a periodic mesh. */
export function periodicRepresentatives(links: Links, set: SimplexSet): Int32Array {
  const parent = counting(set.size);
  const root = (simplex: number): number => {
    while (parent[simplex] !== simplex) simplex = parent[simplex];
    return simplex;
  };
  forEachPeriodicPair(links, set, (simplex, partner) => {
    const [a, b] = [root(simplex), root(partner)];
    parent[Math.max(a, b)] = Math.min(a, b);
  });
  return parent.map((_, simplex) => root(simplex));
}
