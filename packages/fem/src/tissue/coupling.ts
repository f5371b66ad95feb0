import { InputError, type DiscretisationContext, type Model, type System, type Term } from "@morphogen/core";
import type { LinearSolver } from "@morphogen/linalg";
import type { FemOptions } from "../options.js";
import type { Layout } from "../space/layout.js";
import { meshOf } from "../space/walls.js";
import { reactsOnWalls } from "./forms.js";
import { checkContinuity, tissueOf } from "./geometry.js";
import { Sweeps } from "./sweeps.js";

const PATH = ["discretisation", "coupling"];

/** The model that a coupling solves. Robin–Robin joins the cells as if there were no walls. */
export function coupledModel(context: DiscretisationContext, { coupling, stabilisation }: FemOptions): Model {
  const { tissue } = meshOf(context);
  let { model } = context;
  if (!tissue && coupling !== "monolithic") throw new InputError('This needs a "tissue".', { path: PATH });
  if (!tissue) return model;
  if (stabilisation === "vms" || stabilisation === "characteristics")
    throw new InputError('This method would reach across walls. In a tissue use "supg".', {
      path: ["discretisation", "stabilisation"],
    });
  if (coupling === "robin-robin") {
    const crossing = model.species.find(({ efflux }) => efflux);
    if (crossing) {
      throw new InputError(
        `Robin–Robin solves the problem without walls, but ${crossing.name} has a permeability or an efflux. Remove that, or use "gauss-seidel".`,
        { path: PATH },
      );
    }
    const shared = model.species.find(
      (one) => (one.uniform && !one.partition) || reactsOnWalls(context.model, one),
    );
    if (shared)
      throw new InputError(`Robin–Robin joins cells only by continuity, but ${shared.name} joins them too.`, {
        path: PATH,
      });
    model = {
      ...model,
      species: model.species.map((one) => (one.uniform ? one : { ...one, partition: undefined })),
    };
  }
  checkContinuity(model, meshOf(context));
  return model;
}

/** The cells that each unknown belongs to. Those of no cell are solved together, after the cells. */
function cellsOfUnknowns({ mesh, residents, pools }: Layout, system: System): number[][] {
  const { tissue, cellOfSide } = tissueOf(mesh);
  const cells = Array.from({ length: system.size }, (): number[] => []);
  const startOf = (name: string): number => system.blocks.find((block) => block.name === name)?.start ?? 0;
  for (const { species, space } of residents) {
    const start = startOf(species.name);
    space.entryOfNode.forEach((entry, node) => {
      const cell = tissue.cellOfVertex[space.nodes.vertexOf(node)];
      if (entry < space.size && !cells[start + entry].includes(cell)) cells[start + entry].push(cell);
    });
  }
  for (const {
    species: { name, partition },
    parts,
  } of pools) {
    if (partition)
      parts.forEach((part, entry) =>
        cells[startOf(name) + entry].push(partition === "cells" ? part : cellOfSide[part]),
      );
  }
  return cells.map((own) => (own.length > 0 ? own : [tissue.labels.length]));
}

/** The lumped masses of linear elements. Other unknowns count alike. */
function weightsOf({ residents, order }: Layout, { size, blocks }: System): Float64Array {
  const weights = new Float64Array(size).fill(1);
  for (const { species, space } of order === 1 ? residents : [])
    weights.set(space.lumpedMasses(), blocks.find(({ name }) => name === species.name)?.start);
  return weights;
}

/** The same system, with its linear systems solved cell by cell if the options ask for that. */
export function withCoupling(
  { context, layout, options }: { context: DiscretisationContext; layout: Layout; options: FemOptions },
  system: System,
): System {
  const { coupling } = options;
  if (coupling === "monolithic") return system;
  const cells = cellsOfUnknowns(layout, system).map((own) =>
    coupling === "robin-robin" ? own : own.slice(0, 1),
  );
  const count = { last: 0, total: 0, most: 0 };
  const report = (sweeps: number): void =>
    void Object.assign(count, {
      last: sweeps,
      total: count.total + sweeps,
      most: Math.max(count.most, sweeps),
    });
  const { linearSolver: direct } = context.services;
  // A solve for a change of the state comes just after the terms were evaluated at that state.
  let latest: Float64Array | undefined;
  const terms = system.terms.map((term): Term => ({
    ...term,
    accumulate(t, u, factor, out) {
      latest = u.values.slice();
      term.accumulate(t, u, factor, out);
    },
  }));
  const fields = (): Float64Array | undefined => {
    const found = latest;
    latest = undefined;
    return found;
  };
  const weights = weightsOf(layout, system);
  const linearSolver: LinearSolver = {
    analyse: (arena, pattern) =>
      new Sweeps(arena, pattern, {
        ...options,
        cells,
        blocks: system.blocks,
        weights,
        direct,
        fields,
        report,
      }),
  };
  return {
    ...system,
    terms,
    description: `${system.description}, ${coupling} coupling`,
    capabilities: {
      ...system.capabilities,
      linearSolver,
      quantities: { ...system.capabilities.quantities, sweeps: () => count.last },
      findings() {
        if (count.total === 0)
          context.services.logger.warn(
            `The integrator made its own linear solves, so the ${coupling} coupling had no effect.`,
          );
        return { sweeps: count.total, mostSweeps: count.most };
      },
    },
  };
}
