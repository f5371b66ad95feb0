import {
  dependenciesOf,
  InputError,
  type BoundaryCondition,
  type DiscretisationContext,
  type Model,
  type Species,
} from "@morphogen/core";
import { ZERO } from "@morphogen/expr";
import {
  boundaryFacets,
  findOwners,
  selectSimplices,
  SimplexSet,
  vertexCount,
  WALLS,
  WHOLE_DOMAIN,
  type MeshRegion,
  type SimplexMesh,
} from "@morphogen/mesh";

/** Where one of a species' boundary conditions holds. */
export interface Wall {
  readonly condition: BoundaryCondition;
  readonly region: MeshRegion;
  /** It lies off the boundary. */
  readonly inner: boolean;
}

export function meshOf({ domain }: DiscretisationContext): SimplexMesh {
  if (domain.mesh) return domain.mesh();
  throw new InputError(
    "Finite elements need a domain with cells. Give one, or choose another discretisation.",
    {
      path: ["discretisation"],
    },
  );
}

export function regionOf(mesh: SimplexMesh, name: string): MeshRegion {
  const region = mesh.regions.get(name);
  if (!region) throw new InputError(`The domain has no region "${name}".`);
  return region;
}

const CLOSED = { kind: "influx", formula: ZERO } as const;

/** For each facet of a region's rim, 1 if it is there only because a tissue's wall cuts the region. */
function cutByWalls(mesh: SimplexMesh, home: MeshRegion, rim: Int32Array): Int32Array | undefined {
  const walls = mesh.tissue && mesh.regions.get(WALLS);
  if (!walls || home.dimension === 0) return undefined;
  const [facets, vertices] = [{ dimension: home.dimension - 1, simplices: rim }, vertexCount(mesh)];
  const [touched, along] = [facets, home].map((part) => findOwners(walls, part, vertices));
  return findOwners(home, facets, vertices).map((owner, facet) =>
    Number(touched[facet] >= 0 && along[owner] < 0),
  );
}

/**
 * Shares out the facets of a species' boundary among its conditions, the default first. That is not meant for
 * the walls of a tissue, which are closed. A value may also be given away from the boundary, on a region of any
 * dimension. Conditions that are left no facet are omitted.
 */
export function wallsOf(mesh: SimplexMesh, species: Species): Wall[] {
  const home = regionOf(mesh, species.region);
  const width = home.dimension;
  const rim = species.region === WHOLE_DOMAIN ? mesh.boundary : boundaryFacets(home, mesh.periodicLinks);
  const facets = SimplexSet.of(rim, Math.max(width, 1));
  const taker = cutByWalls(mesh, home, rim) ?? new Int32Array(facets.size);

  const inner = species.boundary.regions.map(({ region: name, condition }, index): MeshRegion => {
    const refuse = (problem: string): InputError =>
      new InputError(`${species.name} has a condition on "${name}", which ${problem}`, {
        path: ["species", species.name, "boundary", name],
      });
    const { dimension, simplices } = regionOf(mesh, name);
    const owners =
      species.region === WHOLE_DOMAIN
        ? undefined
        : findOwners(home, { dimension, simplices }, vertexCount(mesh));
    if (owners?.every((owner) => owner < 0)) throw refuse(`does not touch its region "${species.region}".`);
    const offRim = selectSimplices(simplices, dimension + 1, (simplex) => {
      const facet = dimension + 1 === width ? facets.find(simplices, simplex * width) : -1;
      if (facet >= 0) taker[facet] = index + 2;
      return facet < 0 && (!owners || owners[simplex] >= 0);
    });
    if (offRim.length > 0 && condition.kind !== "value") {
      throw refuse(
        "is not all on its boundary. Only a value can be given there; a source goes in the reaction.",
      );
    }
    return { dimension, simplices: offRim };
  });

  const { elsewhere, regions } = species.boundary;
  return [elsewhere, CLOSED, ...regions.map(({ condition }) => condition)]
    .flatMap((condition, index) => {
      const own = {
        dimension: width - 1,
        simplices: selectSimplices(rim, width, (facet) => taker[facet] === index),
      };
      return (index < 2 ? [own] : [own, inner[index - 2]]).map((region) => ({
        condition,
        region,
        inner: region !== own,
      }));
    })
    .filter(({ region }) => region.simplices.length > 0);
}

/** Takes out the walls whose value follows the solution, and leaves them open among the rest. */
export function setCoupledApart(
  model: Model,
  mesh: SimplexMesh,
  species: Species,
): { walls: Wall[]; coupledWalls: Wall[] } {
  const all = wallsOf(mesh, species);
  const coupledWalls = all.filter(
    ({ condition }) => condition.kind === "value" && dependenciesOf(model, [condition.formula]).solution,
  );
  if (coupledWalls.some(({ inner }) => inner)) {
    throw new InputError(
      `A value of ${species.name} can follow the solution only on its boundary, not on an inner wall.`,
      {
        path: ["species", species.name, "boundary"],
      },
    );
  }
  const open = { kind: "diffusiveInflux", formula: ZERO } as const;
  return {
    walls: all.map((wall) => (coupledWalls.includes(wall) ? { ...wall, condition: open } : wall)),
    coupledWalls,
  };
}
