import type { Scope } from "../container/scope.js";
import type { Choice, Species, Study, StudySpecies } from "../contracts/index.js";
import { InputError, type KeyPath } from "../errors.js";
import { isRecord, valueAt, withValue } from "../source/changes.js";
import type { Vocabulary } from "./vocabulary.js";

/** The species of the study at `path`, or of the one that it runs, with keys from the root of the file. */
function speciesOfStudy(scope: Scope, data: unknown, path: KeyPath): StudySpecies[] {
  const slot = valueAt(data, path);
  if (!isRecord(slot) || typeof slot.type !== "string") return [];
  const study = scope.find("studies", slot.type, [...path, "type"]);
  if (study.delegate) return speciesOfStudy(scope, data, [...path, "study"]);
  return (study.species?.(slot) ?? []).map((one) => ({ ...one, key: [...path, ...one.key] }));
}

/** A file's data with the species of its study, and their names. */
export interface Extended {
  readonly data: unknown;
  readonly added: readonly string[];
}

/** Resolves a file as if it listed its study's species. A fault in one is shown where the study names it. */
export async function withStudySpecies<Result>(
  scope: Scope,
  data: unknown,
  resolve: (extended: Extended) => Promise<Result>,
): Promise<Result> {
  const added = speciesOfStudy(scope, data, ["study"]);
  const listed = valueAt(data, ["species"]);
  if (listed !== undefined && !isRecord(listed)) return resolve({ data, added: [] });
  let extended = data;
  for (const { name, key, region, uniform } of added) {
    if (listed && Object.hasOwn(listed, name))
      throw new InputError(`"${name}" is already a species. Choose another name.`, { path: key });
    extended = withValue(extended, ["species", name], { region, uniform });
  }
  try {
    return await resolve({ data: extended, added: added.map(({ name }) => name) });
  } catch (error) {
    if (!InputError.is(error)) throw error;
    const [section, name, ...rest] = error.details.path ?? [];
    const owner = section === "species" && added.find((one) => one.name === name);
    throw owner ? new InputError(error.message, { ...error.details, path: [...owner.key, ...rest] }) : error;
  }
}

/** Gives names to the fields that a study finds. It comes after the model's formulas, which cannot use them. */
export function declareStudyFields(
  vocabulary: Vocabulary,
  { contribution, options }: Choice<Study>,
  species: readonly Species[],
): readonly Species[] {
  const fields = contribution.fields?.(species, options) ?? [];
  for (const { name, uniform, partition } of fields) {
    const symbol = vocabulary.symbol(name, "species");
    vocabulary.own.declare(name, { role: "a result of the study", value: () => symbol }, { path: ["study"] });
    if (uniform) vocabulary.uniform.add(name);
    if (partition) vocabulary.partitioned.add(name);
  }
  return fields;
}
