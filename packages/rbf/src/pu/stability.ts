import type { AssembledSystem } from "@morphogen/assembly";
import {
  brief,
  dependenciesOf,
  diffusionFormulas,
  InputError,
  type DiscretisationContext,
} from "@morphogen/core";
import { formatPoint, triple } from "@morphogen/mesh";
import { optionError, squareTo } from "../support.js";
import { tensorEntries } from "./diffusion.js";
import { findGrowth } from "./growth.js";
import type { Partition } from "./partition.js";

const MOST_ROUNDS = 20;
/** With ε times its radius beyond this, a patch no longer approximates derivatives. */
const SHARPEST = 4;
/** The mean relative error of the Laplacian of a paraboloid: above the first it is told, above the second refused. */
const NOTABLE_DEFECT = 0.02;
const WORST_DEFECT = 0.25;
/** Slowly growing modes come with rough or barely resolved surfaces, on which the error exceeds this. */
const SMOOTH_DEFECT = 0.002;

/** On any smooth surface, the Laplacian of |x − p|² is 4 at p. */
function meanDefect({ rows: { start, column }, laplacian, nodes: { points, count } }: Partition): number {
  let total = 0;
  for (let row = 0; row < count; row++) {
    const place = triple(points, row);
    let sum = 0;
    for (let entry = start[row]; entry < start[row + 1]; entry++)
      sum += laplacian[entry] * squareTo(points, column[entry], place);
    total += Math.abs(sum / 4 - 1);
  }
  return total / count;
}

/** Sharpens the kernel wherever the Laplacian has a growing mode. Refuses one that stays unstable, or is far off. */
export function stabilise(context: DiscretisationContext, partition: Partition): void {
  const { nodes, patches, patchesAt, shapes, choosesShapes } = partition;
  for (let round = 0; ; round++) {
    const growth = findGrowth(context, partition, round > 0 || meanDefect(partition) > SMOOTH_DEFECT);
    if (!growth) break;
    const blamed = new Set(growth.footprint.flatMap((node) => patchesAt[node]));
    const mendable = [...blamed].filter((patch) => shapes[patch] * patches[patch].radius < SHARPEST);
    if (!choosesShapes || round === MOST_ROUNDS || mendable.length === 0) {
      const cure = choosesShapes
        ? 'The points there may be uneven or noisy, or the surface too sharply bent. Thin them with "nodes", add points, or use "fem"'
        : 'Raise "shape", or leave the options out so that they are chosen';
      const rate = growth.rate > 0 ? `, at a rate of about ${brief(growth.rate)}` : "";
      throw optionError(
        "shape",
        `The Laplacian has a mode that grows near ${formatPoint(triple(nodes.points, growth.node))}${rate}. ${cure}.`,
      );
    }
    partition.sharpen(mendable);
  }
  const defect = meanDefect(partition);
  if (defect <= NOTABLE_DEFECT) return;
  const cure = choosesShapes
    ? 'Use more points, or "fem" if the surface has edges'
    : 'Use more points, a lower "shape" or larger patches';
  const message = `The Laplacian of a paraboloid is off by ${Math.round(100 * defect)}% on average. ${cure}.`;
  if (!(defect <= WORST_DEFECT)) throw optionError("shape", message);
  context.services.logger.warn(message);
}

/** Refuses a tensor so anisotropic that its operator, as it is at the start, has a growing mode. */
export function checkTensors(
  context: DiscretisationContext,
  partition: Partition,
  system: AssembledSystem,
): void {
  const { model, arena, services, time: { start } = { start: 0 } } = context;
  const { rows, nodes } = partition;
  for (const species of model.species.filter(({ diffusion }) => diffusion?.kind === "tensor")) {
    const state = arena.vector(system.size);
    system.initial(start, state);
    const laplacian = tensorEntries(context, partition, species, system.evaluator(start, state));
    arena.release(state);
    const growth = findGrowth(context, { rows, nodes, laplacian }, true);
    if (growth) {
      throw new InputError(
        `Under rbf-pu the diffusion of ${species.name} has a mode that grows near ${formatPoint(triple(nodes.points, growth.node))}. Its tensor is too anisotropic there, or negative. Use "fem".`,
        { path: ["species", species.name, "diffusion"] },
      );
    }
    const { solution, time } = dependenciesOf(model, diffusionFormulas(species));
    if (solution || time) {
      services.logger.warn(
        `The tensor of ${species.name} changes, and rbf-pu checks it for growing modes only at the start. If it becomes very anisotropic, use "fem".`,
      );
    }
  }
}
