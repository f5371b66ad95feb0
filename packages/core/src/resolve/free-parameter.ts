import type { Problem, StudyContext } from "../contracts/index.js";
import { InputError, type KeyPath } from "../errors.js";
import { didYouMean } from "../names.js";

/** Refuses a name that `System.setParameters` cannot change, or could change only in part. */
export function checkFreeParameter({ model, fixedParameters }: Problem, name: string, path: KeyPath): void {
  const free = Object.keys(model.parameters);
  if (!free.includes(name))
    throw new InputError(`"${name}" is not a parameter that is given as a number.${didYouMean(name, free)}`, {
      path,
    });
  const place = fixedParameters.get(name);
  if (place !== undefined)
    throw new InputError(
      `"${name}" is built into ${place}, so this study cannot vary it. Write a number there, or use a sweep.`,
      { path },
    );
}

/** The key of the model file that sets a parameter, of the model or of its one kinetics. */
export function parameterKey(context: StudyContext, name: string, path: KeyPath): string {
  const file = context.job(0, {}).description as { parameters?: object; kinetics?: unknown };
  const own = Object.keys(file.parameters ?? {});
  if (own.includes(name)) return `parameters.${name}`;
  const known = [...own, ...Object.keys(context.problem.model.parameters)];
  if (!known.includes(name))
    throw new InputError(`"${name}" is not a parameter.${didYouMean(name, known)}`, { path });
  if (!Array.isArray(file.kinetics)) return `kinetics.${name}`;
  throw new InputError(
    `With a list of kinetics, put ${name} under "parameters", and name it in its kinetics.`,
    { path },
  );
}
