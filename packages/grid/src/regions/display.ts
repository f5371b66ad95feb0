import { once, type Scheme } from "@morphogen/assembly";
import type { DisplayMesh, Species } from "@morphogen/core";
import { WHOLE_DOMAIN } from "@morphogen/mesh";
import type { Home } from "./home.js";
import type { Layout } from "./layout.js";
import { grouped } from "./spots.js";

function orderings(axes: readonly number[]): number[][] {
  if (axes.length === 0) return [[]];
  return axes.flatMap((first) =>
    orderings(axes.filter((axis) => axis !== first)).map((rest) => [first, ...rest]),
  );
}

/** Cuts each member into simplices, one for each path along its edges from its lowest corner to its highest. */
function simplicesOf({ complex, members }: Home): Extract<DisplayMesh, { kind: "simplices" }> {
  const numbers = new Map<string, number>();
  const [points, cells]: number[][] = [[], []];
  const addCorner = (corner: readonly number[]): void => {
    const key = corner.join();
    if (!numbers.has(key)) points.push(...corner);
    const number = numbers.get(key) ?? numbers.size;
    numbers.set(key, number);
    cells.push(number);
  };
  const axesOf = (member: number): number[] => complex.axes.filter((axis) => complex.extends(member, axis));
  for (const member of members) {
    const ranges = complex.axes.map((axis) => complex.range(member, axis));
    for (const path of orderings(axesOf(member))) {
      for (let steps = 0; steps <= path.length; steps++)
        addCorner(ranges.map((range, axis) => range[Number(path.slice(0, steps).includes(axis))]));
    }
  }
  return {
    kind: "simplices",
    dimension: axesOf(members[0]).length,
    spaceDimension: complex.axes.length,
    points: Float64Array.from(points),
    cells: Int32Array.from(cells),
  };
}

/** One piece for each region. */
export function displayOf(layout: Layout): Scheme["display"] {
  const { model, lattice } = layout.problem;
  const meshOf = (species: Species): DisplayMesh =>
    species.region === WHOLE_DOMAIN
      ? { kind: "lattice", edges: lattice.map(({ edges }) => edges) }
      : simplicesOf(layout.homeOf(species));
  const groups = grouped(model.species, ({ region }) => region);
  const meshes = once(() => groups.map(([first]) => meshOf(first)));
  return (evaluator) =>
    groups.map((owners, index) => {
      const mesh = meshes()[index];
      const members = layout.homeOf(owners[0]).members.length;
      const count = mesh.kind === "lattice" ? members : mesh.cells.length / (mesh.dimension + 1);
      const fields = owners.map(({ name, uniform }) => {
        const entries = evaluator.block(name);
        const values = new Float64Array(count).map(
          (_, cell) => entries[uniform ? 0 : Math.floor(cell / (count / members))],
        );
        return { name, location: "cells" as const, components: 1, values };
      });
      return { region: owners[0].region, mesh, fields };
    });
}
