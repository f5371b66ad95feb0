import { InputError, type Json, type Slot, type StudyContext } from "@morphogen/core";
import type { FitOptions } from "./options.js";

const PATH = ["study", "method"];
const STEPS = 2;

/** The optimisers of Garvie, Maini and Trenchea (2010). */
export const STATIONARY_OPTIMISERS: Record<NonNullable<FitOptions["method"]>, Slot> = {
  mdoca: { type: "variable-step", shrink: 10 },
  standard: { type: "variable-step", shrink: 2 },
};

/** The changes that make a run start from the pictures and take two steps. With the right parameters it stays there. */
export function startFromTargets(context: StudyContext, { cost }: FitOptions): Record<string, Json> {
  const { time, model } = context.problem;
  if (time?.step === undefined)
    throw new InputError('"mdoca" takes two steps, so it needs time.step.', { path: PATH });
  const targets = new Map(
    cost.flatMap((slot, index) => {
      const { contribution, options } = context.choose("costFunctionals", slot, ["cost", index]);
      return Object.entries(contribution.targets?.(options) ?? {});
    }),
  );
  const initials = model.species.map(({ name }) => {
    const target = targets.get(name);
    if (target) return [`species.${name}.initial`, target] as const;
    throw new InputError(
      `"mdoca" starts from the true values of every species. Add an "image" term with "observe: ${name}" and "normalise: none".`,
      { path: PATH },
    );
  });
  return {
    ...Object.fromEntries(initials),
    "time.end": time.start + STEPS * time.step,
    "time.stationary": null,
  };
}
