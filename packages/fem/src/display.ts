import type { Scheme } from "@morphogen/assembly";
import type { DisplayField, DisplayMesh } from "@morphogen/core";
import { groupBy, type Layout } from "./space/layout.js";
import type { Nodes } from "./space/nodes.js";

/** One piece for each region, with a value at every node. Quadratic cells are shown cut at their nodes. */
export function displayOf(layout: Layout): Scheme["display"] {
  const meshes = new Map<Nodes, DisplayMesh>();
  const meshOf = (nodes: Nodes): DisplayMesh => {
    const { points, spaceDimension, region } = nodes;
    const mesh = meshes.get(nodes) ?? {
      kind: "simplices",
      dimension: region.dimension,
      spaceDimension,
      points,
      cells: nodes.linearCells(),
    };
    meshes.set(nodes, mesh);
    return mesh;
  };
  return (evaluator) =>
    groupBy(layout.residents, ({ region }) => region).map((residents) => ({
      region: residents[0].species.region,
      mesh: meshOf(residents[0].space.nodes),
      fields: residents.map(({ species: { name }, space }): DisplayField => {
        const entries = evaluator.block(name);
        const values = new Float64Array(space.nodes.count).map((_, node) => entries[space.entryOfNode[node]]);
        return { name, location: "points", components: 1, values };
      }),
    }));
}
