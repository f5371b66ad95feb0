import {
  blockOf,
  outputTimes,
  type Iterate,
  type Piece,
  type Species,
  type StudyContext,
  type System,
} from "@morphogen/core";
import { measuresOf } from "./control-field.js";
import type { ControlledSystem } from "./controlled-system.js";
import type { ReducedCost } from "./reduced-cost.js";

/** Adds the field `adjoint_NAME` for each species of the state. */
function adjointDisplay(
  { whole, partition, system }: ControlledSystem,
  all: readonly Species[],
): (t: number, pieces: readonly Piece[], multiplier: Float64Array) => Piece[] {
  const species = all.flatMap((one) => {
    const block = system.blocks.find(({ name }) => name === one.name);
    // Equations that are divided by the measure of their cell have multipliers that are multiplied by it.
    return block ? [{ block, measures: whole.storage.identity ? measuresOf(whole, one) : undefined }] : [];
  });
  const [state, embedded, zero] = [system.size, whole.size, whole.size].map((size) =>
    whole.arena.vector(size),
  );

  return (t, pieces, multiplier) => {
    state.values.set(multiplier);
    for (const { block, measures } of species) {
      const { values } = blockOf(state, block);
      measures?.forEach((measure, i) => (values[i] /= measure));
    }
    partition.embed(state, embedded);
    // A picture holds the state's boundary values, where the adjoint is 0.
    const [shown, offsets] = [embedded, zero].map((vector) => whole.fields.display(t, vector));
    return pieces.map((piece, p) => {
      const adjoints = shown[p].fields.flatMap((field, f) =>
        species.some(({ block }) => block.name === field.name)
          ? [
              {
                ...field,
                name: `adjoint_${field.name}`,
                values: field.values.map((value, i) => value - offsets[p].fields[f].values[i]),
              },
            ]
          : [],
      );
      return { ...piece, fields: [...piece.fields, ...adjoints] };
    });
  };
}

/** Writes the run under the best controls, with them and the adjoint among its fields. */
export async function recordOptimum(
  context: StudyContext,
  objective: ReducedCost,
  best: Iterate,
): Promise<void> {
  const { problem } = context;
  const { controlled, levels, sweeps } = objective;
  const times = problem.time ? outputTimes(problem, problem.time) : [0];
  const adjoints = new Map(
    times.map((t) => [levels.locate(t).step, new Float64Array(controlled.system.size)]),
  );
  objective.pauses.ignoreInterruptions();
  await objective.solve(best.point, (step, adjoint) => adjoints.get(step)?.set(adjoint.values));

  const { fields } = controlled.system;
  const withAdjoint = adjointDisplay(controlled, problem.model.species);
  const display: System["fields"]["display"] = (t, u) => {
    const adjoint = adjoints.get(levels.locate(t).step);
    return adjoint ? withAdjoint(t, fields.display(t, u), adjoint) : fields.display(t, u);
  };
  const system = { ...controlled.system, fields: { ...fields, display } };
  for await (const [t, u] of sweeps.states(times, system))
    await context.record(system, t, u, { cost: best.cost });
}
