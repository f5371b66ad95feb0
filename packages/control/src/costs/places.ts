import type { DisplayField, DisplayMesh, SamplePoints } from "@morphogen/core";
import { centroid, PointLocator, simplexMeasures, type Domain } from "@morphogen/mesh";

type Lattice = Extract<DisplayMesh, { kind: "lattice" }>;
type Simplices = Extract<DisplayMesh, { kind: "simplices" }>;

/** Of the domain's width: a pixel further than this from the mesh lies outside it. */
const OUTSIDE = 1e-9;

/** Even pixels over the bounding box; x varies fastest. */
export interface Pixels {
  /** The coordinates of their centres along each axis. */
  readonly axes: readonly (readonly number[])[];
  /** From the values at the places to those of the pixels, with NaN outside the domain. */
  paint(values: readonly number[]): readonly number[];
}

/** Where a scheme has the values of a field. */
export interface Places extends SamplePoints {
  /** The share of the domain that each stands for. */
  readonly measures: Float64Array;
  /** About how many there are along each axis. */
  readonly resolution: readonly number[];
  /** There are none for a field on a curve or a surface. */
  pixels(): Pixels | undefined;
}

function entriesOf(index: number, shape: readonly number[]): number[] {
  let rest = index;
  return shape.map((length) => {
    const entry = rest % length;
    rest = (rest - entry) / length;
    return entry;
  });
}

function latticePlaces({ edges }: Lattice, location: DisplayField["location"]): Places {
  const along = edges.map((edge) => {
    const spans =
      location === "cells"
        ? Array.from(edge.subarray(1), (right, i) => [edge[i], right])
        : Array.from(edge, (at, i) => [(at + (edge[i - 1] ?? at)) / 2, (at + (edge[i + 1] ?? at)) / 2]);
    const centres = location === "cells" ? spans.map(([left, right]) => (left + right) / 2) : [...edge];
    return { centres, widths: spans.map(([left, right]) => right - left) };
  });
  const resolution = along.map(({ centres }) => centres.length);
  const count = resolution.reduce((a, b) => a * b, 1);
  const entries = Array.from({ length: count }, (_, index) => entriesOf(index, resolution));
  return {
    count,
    resolution,
    coordinates: along.map(({ centres }, axis) =>
      Float64Array.from(entries, (entry) => centres[entry[axis]]),
    ),
    measures: Float64Array.from(entries, (entry) =>
      along.reduce((size, { widths }, axis) => size * widths[entry[axis]], 1),
    ),
    pixels: () => ({ axes: along.map(({ centres }) => centres), paint: (values) => values }),
  };
}

function pixelsOver(
  mesh: Simplices,
  location: DisplayField["location"],
  domain: Domain,
  shape: readonly number[],
): Pixels {
  const { lower, upper } = domain.bounds;
  const axes = shape.map((length, axis) =>
    Array.from({ length }, (_, i) => lower[axis] + ((i + 0.5) / length) * (upper[axis] - lower[axis])),
  );
  const locator = new PointLocator(mesh, { dimension: mesh.dimension, simplices: mesh.cells });
  const taps = Array.from({ length: shape.reduce((a, b) => a * b, 1) }, (_, index) => {
    const [x, y = 0, z = 0] = entriesOf(index, shape).map((entry, axis) => axes[axis][entry]);
    const { simplex, barycentric, distance } = locator.nearest([x, y, z]);
    if (distance > OUTSIDE * (upper[0] - lower[0])) return [{ place: 0, weight: NaN }];
    if (location === "cells") return [{ place: simplex, weight: 1 }];
    return barycentric.map((weight, corner) => ({
      place: mesh.cells[simplex * barycentric.length + corner],
      weight,
    }));
  });
  return {
    axes,
    paint: (values) =>
      taps.map((own) => own.reduce((sum, { place, weight }) => sum + weight * values[place], 0)),
  };
}

function simplexPlaces(mesh: Simplices, location: DisplayField["location"], domain: Domain): Places {
  const { dimension, spaceDimension, points, cells } = mesh;
  const region = { dimension, simplices: cells };
  const sizes = simplexMeasures(mesh, region);
  const count = location === "cells" ? sizes.length : points.length / spaceDimension;
  const measures = location === "cells" ? sizes : new Float64Array(count);
  if (location === "points")
    cells.forEach(
      (point, at) => (measures[point] += sizes[Math.floor(at / (dimension + 1))] / (dimension + 1)),
    );
  const coordinates = Array.from({ length: spaceDimension }, (_, axis) =>
    measures.map((__, i) =>
      location === "cells" ? centroid(mesh, region, i)[axis] : points[i * spaceDimension + axis],
    ),
  );
  const { bounds, box } = domain;
  const spacing = (sizes.reduce((a, b) => a + b, 0) / count) ** (1 / dimension);
  const boxCells = box?.axes.reduce((total, axis) => total * axis.cells, 1) ?? 1;
  const resolution = coordinates.map((_, axis) =>
    box
      ? box.axes[axis].cells * Math.max(1, Math.round((count / boxCells) ** (1 / spaceDimension)))
      : Math.max(1, Math.round((bounds.upper[axis] - bounds.lower[axis]) / spacing)),
  );
  let pixels: Pixels | undefined;
  return {
    count,
    coordinates,
    measures,
    resolution,
    pixels: () =>
      dimension === spaceDimension ? (pixels ??= pixelsOver(mesh, location, domain, resolution)) : undefined,
  };
}

export function placesOf(mesh: DisplayMesh, location: DisplayField["location"], domain: Domain): Places {
  return mesh.kind === "lattice" ? latticePlaces(mesh, location) : simplexPlaces(mesh, location, domain);
}
