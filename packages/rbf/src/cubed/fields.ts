import { once } from "@morphogen/assembly";
import type { DisplayMesh, Fields } from "@morphogen/core";
import { namesIn } from "@morphogen/expr";
import { pickTriples, triple, WHOLE_DOMAIN } from "@morphogen/mesh";
import type { Bridge } from "./bridge.js";
import type { Sphere } from "./pointwise.js";

/** Six faces that meet in their edges, as one closed surface, and which point of the faces each vertex is. */
function closedCube(
  directions: Float64Array,
  side: number,
  { centre, radius }: Sphere,
): { mesh: DisplayMesh; sources: number[] } {
  const numbers = new Map<string, number>();
  const sources: number[] = [];
  const vertexOf = Array.from({ length: directions.length / 3 }, (_, point) => {
    const key = triple(directions, point)
      .map((x) => Math.round(1e7 * x))
      .join();
    const vertex = numbers.get(key) ?? sources.push(point) - 1;
    numbers.set(key, vertex);
    return vertex;
  });
  const cells = vertexOf.flatMap((_, at) => {
    if (at % side === side - 1 || Math.floor(at / side) % side === side - 1) return [];
    const corners = [at, at + 1, at + side + 1, at, at + side + 1, at + side].map((point) => vertexOf[point]);
    return Math.floor(at / side ** 2) % 2 === 0 ? corners : corners.reverse();
  });
  const points = pickTriples(directions, sources).map((x, at) => centre[at % 3] + radius * x);
  return {
    mesh: { kind: "simplices", dimension: 2, spaceDimension: 3, points, cells: Int32Array.from(cells) },
    sources,
  };
}

export function fieldsOf(bridge: Bridge, sphere: Sphere): Fields {
  const { calculus, pointwise } = bridge;
  const picture = once(() => {
    const side = Math.round(calculus.grid.size / calculus.grid.reach) + 1;
    const ticks = new Float64Array(side).map((_, j) => Math.tan((Math.PI / 4) * ((2 * j) / (side - 1) - 1)));
    const shown = pointwise.arena.vector(6 * side * side);
    return { ...closedCube(calculus.directions(ticks), side, sphere), blend: calculus.blendAt(ticks), shown };
  });
  return {
    observe(observation) {
      const [measure, names] = [pointwise.fields.observe(observation), namesIn(observation.formula)];
      return (t, u) => measure(t, bridge.load(u, names));
    },
    display(_, u) {
      const { mesh, sources, blend, shown } = picture();
      const fields = bridge.species.map((species) => {
        calculus.values(bridge.fieldOf(u, species), shown, blend);
        const values = Float64Array.from(sources, (point) => shown.values[point]);
        return { name: species.name, location: "points" as const, components: 1, values };
      });
      return [{ region: WHOLE_DOMAIN, mesh, fields }];
    },
    represent(formulas, t, out) {
      pointwise.fields.represent(formulas, t, bridge.output);
      bridge.unload(out);
    },
  };
}
