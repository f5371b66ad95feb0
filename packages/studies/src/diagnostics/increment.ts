import { blockOf, InputError, type Diagnostic, type DiagnosticContext, type Probe } from "@morphogen/core";
import type { Expr } from "@morphogen/expr";
import { combine, dot } from "@morphogen/linalg";

const [INCREMENT, PEAK_RATE, PEAK_TIME] = [0, 1, 2];

/** Follows the 2-norm of the change that each step makes to a species' unknowns. */
function incrementProbe({ system }: DiagnosticContext, [species]: readonly Expr[], shown: number): Probe {
  const block = system.blocks.find(({ name }) => species.kind === "name" && name === species.name);
  if (!block) throw new InputError("increment and peakTime take the name of a species.");
  const change = system.arena.vector(block.size);
  const memory = new Float64Array(3);
  return {
    memory,
    value: (t) => (shown === PEAK_TIME && memory[PEAK_RATE] === 0 ? t : memory[shown]),
    accept({ t, dt, u, next }) {
      combine(1, blockOf(next, block), -1, blockOf(u, block), change);
      memory[INCREMENT] = Math.sqrt(dot(change, change));
      // The rate, and not the increment itself, since steps may differ in length.
      if (memory[INCREMENT] / dt > memory[PEAK_RATE]) memory.set([memory[INCREMENT] / dt, t + dt], PEAK_RATE);
    },
  };
}

export const increment: Diagnostic = {
  name: "increment",
  description: "increment(u): the 2-norm of the change to u's unknowns in the last step",
  arity: 1,
  create: (context, args) => incrementProbe(context, args, INCREMENT),
};

export const peakTime: Diagnostic = {
  name: "peakTime",
  description:
    "peakTime(u): when u has changed fastest so far, which parts a pattern's growth from its settling",
  arity: 1,
  create: (context, args) => incrementProbe(context, args, PEAK_TIME),
};
