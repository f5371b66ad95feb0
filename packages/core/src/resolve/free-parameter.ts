import type { Problem } from "../contracts/index.js";
import { InputError, type KeyPath } from "../errors.js";
import { didYouMean } from "../names.js";

/** Refuses a name that `System.setParameters` cannot change, or could change only in part. */
export function checkFreeParameter({ model, domainParameters }: Problem, name: string, path: KeyPath): void {
  const free = Object.keys(model.parameters);
  if (!free.includes(name))
    throw new InputError(`"${name}" is not a parameter that is given as a number.${didYouMean(name, free)}`, {
      path,
    });
  if (domainParameters.includes(name))
    throw new InputError(`"${name}" shapes the domain, so this study cannot vary it.`, { path });
}
