import type { Model, Problem, Slot } from "../contracts/index.js";
import { InputError } from "../errors.js";
import type { CheckedFile } from "../schema/model-file.js";
import type { Resolver } from "./resolver.js";

const DEFAULT_TOLERANCE = 1e-4;
const MAXIMUM_FRAMES = 1_000_000;
const MAXIMUM_STEPS = 1e10;

export function resolveTime(resolver: Resolver, file: CheckedFile, model: Model): Problem["time"] {
  if (!file.time) return undefined;
  const { start, end, step, tolerance, stationary } = file.time;
  const span = end - start;
  if (!(span > 0))
    throw new InputError(`The end must come after the start, ${start}.`, {
      path: ["time", "end"],
      offset: 0,
    });
  if (step !== undefined && span / step > MAXIMUM_STEPS) {
    throw new InputError(
      `This would take ${(span / step).toPrecision(2)} steps, and the limit is ${MAXIMUM_STEPS.toExponential()}. Use a longer step, or none.`,
      {
        path: ["time", "step"],
        offset: 0,
      },
    );
  }
  if (span / (file.output.every ?? span) > MAXIMUM_FRAMES) {
    throw new InputError(
      `This would write more than ${MAXIMUM_FRAMES} frames. Use a longer time between them.`,
      {
        path: ["output", "every"],
        offset: 0,
      },
    );
  }
  if (step !== undefined && tolerance !== undefined) {
    resolver.scope.services.logger.warn(
      "time.step fixes the steps, so time.tolerance has no effect. Remove one of them.",
    );
  }
  const slot: Slot | undefined =
    file.time.integrator ?? resolver.scope.defaults?.integrator(model, step !== undefined);
  if (!slot) throw new InputError('Name an "integrator": no plugin provides a default.', { path: ["time"] });
  const integrator = resolver.choose("integrators", slot, ["time", "integrator"]);
  return { start, end, step, tolerance: tolerance ?? DEFAULT_TOLERANCE, stationary, integrator };
}
