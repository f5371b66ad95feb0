import {
  BOUNDARY,
  WHOLE_DOMAIN,
  type Box,
  type BoxAxis,
  type BoxRegion,
  type BoxSide,
  type Diagonal,
  type Domain,
  type Point,
  type SimplexMesh,
} from "../domain.js";
import { MeshError } from "../errors.js";
import { checkCellCount } from "../limits.js";
import { meshDomain } from "../mesh-domain.js";
import { refineLocally } from "../refine-locally.js";
import { emptyRegion, parentOf } from "../region-rule.js";
import { boxMesh } from "./box-mesh.js";

export interface BoxOptions {
  /** One to three, in the order x, y, z. */
  readonly axes: readonly (Omit<BoxAxis, "periodic"> & { readonly periodic?: boolean })[];
  /** How cells are cut into simplices. @defaultValue "up" */
  readonly diagonal?: Diagonal;
}

const SIDE_NAMES = [
  ["left", "right"],
  ["bottom", "top"],
  ["back", "front"],
];

export function boxDomain({ axes: given, diagonal = "up" }: BoxOptions): Domain {
  const axes = given.map((axis) => ({ ...axis, periodic: axis.periodic ?? false }));
  if (axes.length < 1 || axes.length > 3) throw new MeshError("A box needs one, two or three axes.");
  if (diagonal === "cross" && axes.length === 3) {
    throw new MeshError('"diagonal: cross" is for two dimensions. Use "up" or "down".');
  }
  const contains = (): boolean => true;
  const regions = new Map<string, BoxRegion>([[WHOLE_DOMAIN, { contains }]]);
  const sides = axes.flatMap(({ periodic }, axis): BoxSide[] =>
    periodic ? [] : ([0, 1] as const).map((end) => ({ axis, end })),
  );
  for (const side of sides) regions.set(SIDE_NAMES[side.axis][side.end], { sides: [side], contains });
  if (sides.length > 0) regions.set(BOUNDARY, { sides, contains });
  return domainOf({ axes, diagonal, regions });
}

function checkAxis({ from, to, cells }: BoxAxis, axis: number): void {
  const name = "xyz"[axis];
  if (!(Number.isFinite(to - from) && from < to)) {
    throw new MeshError(
      `The range of ${name} is [${from}, ${to}]. It must run from a number to a larger one.`,
    );
  }
  if (!Number.isInteger(cells) || cells < 1) {
    throw new MeshError(
      `The number of cells along ${name} is ${cells}. It must be a whole number, 1 or more.`,
    );
  }
  if ((to - from) / cells < 1e-12 * Math.max(Math.abs(from), Math.abs(to))) {
    throw new MeshError(`The cells along ${name} are too small for their distance from 0. Shift the range.`);
  }
}

function domainOf(box: Box): Domain {
  const { axes, regions } = box;
  axes.forEach(checkAxis);
  checkCellCount(
    axes.reduce((count, { cells }) => count * cells, 1),
    "Use fewer cells.",
    "box",
  );
  const corner = (end: "from" | "to"): Point => [axes[0][end], axes[1]?.[end] ?? 0, axes[2]?.[end] ?? 0];
  let mesh: SimplexMesh | undefined;
  return {
    describe: () => describeBox(box),
    dimension: axes.length,
    spaceDimension: axes.length,
    regions: new Map([...regions].map(([name, { sides }]) => [name, axes.length - (sides ? 1 : 0)])),
    periodic: axes.some((axis) => axis.periodic),
    bounds: { lower: corner("from"), upper: corner("to") },
    box,
    mesh: () => (mesh ??= boxMesh(box)),
    refined: () => domainOf({ ...box, axes: axes.map((axis) => ({ ...axis, cells: 2 * axis.cells })) }),
    refinedLocally: (cells, rule) =>
      meshDomain(refineLocally((mesh ??= boxMesh(box)), cells, rule), { name: "box" }),
    withRegion(rule) {
      const parent = parentOf(regions, rule);
      const region: BoxRegion = {
        ...parent,
        contains: (centre) => parent.contains(centre) && rule.contains(centre),
      };
      if (!(region.sides ?? [undefined]).some((side) => holdsAnyCentre(axes, region, side))) {
        throw emptyRegion(rule.name);
      }
      return domainOf({ ...box, regions: new Map(regions).set(rule.name, region) });
    },
  };
}

function holdsAnyCentre(axes: readonly BoxAxis[], region: BoxRegion, side?: BoxSide): boolean {
  const [xs, ys = [0], zs = [0]] = axes.map(({ from, to, cells }, axis) =>
    axis === side?.axis
      ? [side.end ? to : from]
      : Array.from({ length: cells }, (_, cell) => from + ((cell + 0.5) * (to - from)) / cells),
  );
  return zs.some((z) => ys.some((y) => xs.some((x) => region.contains([x, y, z]))));
}

function describeBox({ axes, regions }: Box): string {
  const rounded = (value: number): number => Number(value.toPrecision(6));
  const ranges = axes.map(({ from, to }) => `[${rounded(from)}, ${rounded(to)}]`).join(" × ");
  const periodic = axes.flatMap((axis, index) => (axis.periodic ? ["xyz"[index]] : []));
  const names = [...regions.keys()].filter(Boolean);
  return (
    `box ${ranges} in ${axes.map(({ cells }) => cells).join(" × ")} cells` +
    (periodic.length > 0 ? `, periodic in ${periodic.join(", ")}` : "") +
    (names.length > 0 ? `; regions ${names.join(", ")}` : "")
  );
}
