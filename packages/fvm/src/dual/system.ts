// Vertex-centred volumes for species on regions, surfaces, tissues and adapted meshes. Only their measures and inner
// fluxes are made here; the service `dualCells` adds the rest.
import type { DiscretisationContext, EdgeFluxes, MatrixLaw, Species, System } from "@morphogen/core";
import { add, mul, num, sym, type Expr } from "@morphogen/expr";
import type { SimplexMesh } from "@morphogen/mesh";
import { faceNames, twoPointFluxes } from "../scheme/faces.js";
import { namesAtEnds } from "../scheme/coefficients.js";
import { checkTensor } from "../scheme/refusals.js";
import { convectiveFlux } from "../scheme/scharfetter-gummel.js";
import type { Column, Faces } from "../volumes/volumes.js";
import { vertexCells } from "./cells.js";

const NOT_MONOTONE =
  "Some faces of the finite volumes have a negative area, as the mesh is not Delaunay within each species' region. The results converge and keep their mass, but a steep front may undershoot.";

/** On a face of negative area, upwinding would take diffusion away. */
const centralFlux: typeof convectiveFlux = (speed, _, left, right) => mul(speed, 0.5, add(left, right));

function fluxesThrough(
  faces: Faces,
  species: readonly Species[],
  law: MatrixLaw<Expr> | undefined,
  convective: typeof convectiveFlux,
): EdgeFluxes {
  const known: Record<string, Float64Array> = {};
  const column = (name: string, values: Column): Expr => {
    if (typeof values === "number") return num(values);
    known[name] = values;
    return sym(name);
  };
  const [names, area] = [faceNames(faces, column), column("#area", faces.measure)];
  const fluxes = species
    .flatMap((own) => twoPointFluxes(own, names, law, convective))
    .map((flux) => ({ ...flux, amount: mul(area, flux.amount) }));
  return { ends: faces.ends, known, namesAtEnds, fluxes };
}

export function dualSystem(
  context: DiscretisationContext,
  mesh: SimplexMesh,
  law?: MatrixLaw<Expr>,
): Promise<System> {
  const { services } = context;
  const { kind, shares, facesIn } = vertexCells(context, mesh);
  function fluxesOf(species: readonly Species[]): EdgeFluxes[] {
    const moves = species.some(
      ({ name, diffusion, velocity }) => diffusion ?? velocity ?? law?.species.includes(name),
    );
    const faces = facesIn(species[0].region);
    if (!faces || !moves) return [];
    const { positive, negative } = faces;
    for (const own of species) checkTensor(own, [positive, negative]);
    const monotone = fluxesThrough(positive, species, law, convectiveFlux);
    if (negative.ends.length === 0) return [monotone];
    services.logger.warn(NOT_MONOTONE);
    return [monotone, fluxesThrough(negative, species, law, centralFlux)];
  }
  const description = `fvm on the ${kind} cells of the vertices`;
  return services.dualCells.assemble(context, { description, mesh, shares, fluxesOf });
}
