import { didYouMean, type FieldSource } from "@morphogen/core";
import { refuse } from "./raster.js";

/** The field that the model names, or else the one called as the species, or else the only one. */
export function pickField(names: readonly string[], source: FieldSource): string {
  const wanted = source.field ?? source.species;
  if (names.includes(wanted)) return wanted;
  if (source.field === undefined && names.length === 1) return names[0];
  const choice = names.length > 0 ? ` Choose among ${names.join(", ")} with "field".` : "";
  return refuse(source, `The file has no field "${wanted}".${didYouMean(wanted, names)}${choice}`);
}
