// Time as one more coordinate, after those of space.
import {
  AXES,
  gradientName,
  InputError,
  type BoundaryCondition,
  type InputField,
  type Problem,
  type Species,
} from "@morphogen/core";
import { add, mul, substitute, sym, ZERO, type Expr } from "@morphogen/expr";
import { meshDomain, simplexMesh, vertexCount, type Domain, type MeshRegion } from "@morphogen/mesh";
import { TimeLevels } from "../control/time-levels.js";
import { rewritten } from "./adjoint-model.js";

/** The regions at the first and the last time. */
export const [START, END] = ["#start", "#end"];

/** Cuts the prism over each simplex in each step. Going by the order of the vertices makes neighbours agree. */
function extruded({ dimension, simplices }: MeshRegion, vertices: number, steps: number): MeshRegion {
  const width = dimension + 1;
  const out = new Int32Array(simplices.length * steps * (width + 1));
  let entry = 0;
  for (let first = 0; first < simplices.length; first += width) {
    const corners = simplices.slice(first, first + width).sort();
    for (let step = 0; step < steps; step++) {
      for (let turn = 0; turn < width; turn++) {
        for (let k = 0; k <= turn; k++) out[entry++] = corners[k] + step * vertices;
        for (let k = turn; k < width; k++) out[entry++] = corners[k] + (step + 1) * vertices;
      }
    }
  }
  return { dimension: width, simplices: out };
}

/** Each region of the domain becomes the same region at all times. */
export function spaceTimeOf({ domain, time }: Problem): Domain {
  const mesh = domain.mesh?.();
  if (
    !mesh ||
    mesh.spaceDimension > 2 ||
    mesh.dimension !== mesh.spaceDimension ||
    domain.periodic ||
    domain.tissue
  ) {
    throw new InputError(
      'In time, "one-shot" needs an interval or a plane domain, without periodic sides. Use "all-at-once" or the sweeps.',
      { path: ["study", "method"] },
    );
  }
  const { times } = new TimeLevels(time);
  const [{ dimension }, vertices, steps] = [mesh, vertexCount(mesh), times.length - 1];
  const points = new Float64Array(times.length * vertices * (dimension + 1)).map((_, entry) => {
    const [vertex, axis] = [Math.floor(entry / (dimension + 1)), entry % (dimension + 1)];
    return axis < dimension
      ? mesh.points[(vertex % vertices) * dimension + axis]
      : times[Math.floor(vertex / vertices)];
  });
  const regions = new Map(
    [...mesh.regions].map(([name, region]) => [name, extruded(region, vertices, steps)]),
  );
  regions.set(START, { dimension, simplices: mesh.cells });
  regions.set(END, { dimension, simplices: mesh.cells.map((vertex) => vertex + steps * vertices) });
  const { simplices: cells } = extruded({ dimension, simplices: mesh.cells }, vertices, steps);
  const parts = { dimension: dimension + 1, spaceDimension: dimension + 1, points, cells, regions };
  return meshDomain(simplexMesh(parts), { name: "space-time mesh" });
}

export function inSpaceTime(formula: Expr, dimension: number): Expr {
  return substitute(formula, { t: sym(AXES[dimension]) });
}

/**
 * A species as a steady one. Its derivative in time joins its reaction, so that stabilisation follows the flow in
 * space alone.
 * @param direction 1 for one that starts from `first` at the start, and -1 for one that does so at the end.
 */
export function steadyInSpaceTime(
  species: Species,
  dimension: number,
  direction: 1 | -1,
  first: BoundaryCondition,
): Species {
  const { name, diffusion, velocity, reaction, boundary } = species;
  const axes = AXES.slice(0, dimension + 1).map((_, axis) => axis);
  const entry = (i: number, j: number): Expr => {
    if (!diffusion || Math.max(i, j) === dimension) return ZERO;
    return diffusion.kind === "tensor" ? diffusion.rows[i][j] : i === j ? diffusion.value : ZERO;
  };
  const ends = [
    { region: direction === 1 ? START : END, condition: first },
    { region: direction === 1 ? END : START, condition: { kind: "influx", formula: ZERO } as const },
  ];
  const steady: Species = {
    ...species,
    diffusion: diffusion && { kind: "tensor", rows: axes.map((i) => axes.map((j) => entry(i, j))) },
    velocity: velocity && [...velocity, ZERO],
    drive: species.drive && [...species.drive, ZERO],
    reaction: add(reaction, mul(-direction, sym(gradientName(name, dimension)))),
    boundary: { ...boundary, regions: [...boundary.regions, ...ends] },
  };
  return rewritten(steady, (formula) => inSpaceTime(formula, dimension));
}

/** An input as a field that does not change, whose last coordinate is the time. */
export function inputInSpaceTime(input: InputField): InputField {
  return {
    timeDependent: false,
    sample({ count, coordinates }, _, out) {
      const [space, times] = [coordinates.slice(0, -1), coordinates[coordinates.length - 1]];
      if (!input.timeDependent) return input.sample({ count, coordinates: space }, 0, out);
      const groups = new Map<number, number[]>();
      times.forEach((t, point) => (groups.get(t) ?? groups.set(t, []).get(t))?.push(point));
      for (const [t, points] of groups) {
        const values = new Float64Array(points.length);
        const own = space.map((axis) => Float64Array.from(points, (point) => axis[point]));
        input.sample({ count: points.length, coordinates: own }, t, values);
        points.forEach((point, k) => (out[point] = values[k]));
      }
    },
  };
}
