import type { Evaluator, Scheme } from "@morphogen/assembly";
import type { DisplayField, DisplayMesh } from "@morphogen/core";
import type { Pool } from "./compartments/pool.js";
import { groupBy, type Layout, type Resident } from "./space/layout.js";
import { Nodes } from "./space/nodes.js";

function fieldOf(owner: Resident | Pool, { order }: Layout, evaluator: Evaluator): DisplayField {
  const { name } = owner.species;
  const entries = evaluator.block(name);
  if ("space" in owner) {
    const values = new Float64Array(owner.space.nodes.count).map(
      (_, node) => entries[owner.space.entryOfNode[node]],
    );
    return { name, location: "points", components: 1, values };
  }
  const parts = owner.entriesOf(owner.region) ?? [];
  const children = order ** owner.region.dimension;
  const values = new Float64Array(parts.length * children).map(
    (_, cell) => entries[parts[Math.floor(cell / children)]],
  );
  return { name, location: "cells", components: 1, values };
}

/** One piece for each region, with a value at every node. Quadratic cells are shown cut at their nodes. */
export function displayOf(layout: Layout): Scheme["display"] {
  const groups = groupBy([...layout.residents, ...layout.pools], ({ region }) => region);
  const meshOf = ([first]: readonly (Resident | Pool)[]): DisplayMesh => {
    const nodes = "space" in first ? first.space.nodes : new Nodes(layout.mesh, first.region, layout.order);
    const { points, spaceDimension, region } = nodes;
    return {
      kind: "simplices",
      dimension: region.dimension,
      spaceDimension,
      points,
      cells: nodes.linearCells(),
    };
  };
  const meshes: DisplayMesh[] = [];
  return (evaluator) =>
    groups.map((owners, index) => ({
      region: owners[0].species.region,
      mesh: (meshes[index] ??= meshOf(owners)),
      fields: owners.map((owner) => fieldOf(owner, layout, evaluator)),
    }));
}
