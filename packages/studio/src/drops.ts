// What a file does to the model when it is dropped on the page.
import { type Json, type KeyPath, namedFiles, peekAtModel } from "@morphogen/core";
import { slotName } from "./editor/reading.js";
import { setKey } from "./editor/set-key.js";
import { extensionOf, fileName, stemOf } from "./file-names.js";

const MODELS = ["yaml", "yml", "json"];
const MESHES = ["msh", "vtu", "obj", "stl", "ply", "off", "xyz"];
const SBML = ["xml", "sbml"];
const TABLES = ["csv", "tsv", "txt", "xlsx"];
const FIELDS = ["npy", "png", "jpg", "jpeg", "csv", "tsv", "txt"];
/** These need a domain of their own kind. */
const CHOOSY_SCHEMES = ["grid", "cubed-sphere", "well-mixed"];

export const isModelFile = (name: string): boolean => MODELS.includes(extensionOf(name));

/** `text` is absent if the file could not be put to use. */
export interface Adoption {
  readonly text?: string;
  readonly remark: string;
}

function changed(text: string, changes: readonly [KeyPath, Json][], remark: string): Adoption {
  const result = changes.reduce<string | undefined>(
    (soFar, [key, value]) => soFar && setKey(soFar, key, value),
    text,
  );
  return result
    ? { text: result, remark }
    : { remark: "The page has the file, but could not edit the model to name it." };
}

/** @param species The one that is shown, which takes a data file as its initial value. */
export function adopt(text: string, name: string, species: string | undefined): Adoption {
  const [data, extension] = [peekAtModel(text), extensionOf(name)];
  const named = namedFiles(data);
  if (named.some(({ file }) => fileName(file) === name))
    return { text, remark: `The model now reads ${name}.` };
  // What the file expected held for its own mesh and data.
  const unexpect: [KeyPath, Json] = [["expect"], null];
  if (MESHES.includes(extension)) {
    const changes: [KeyPath, Json][] = [[["domain"], { type: "file", path: name }], unexpect];
    if (CHOOSY_SCHEMES.includes(slotName(data, ["discretisation"]) ?? ""))
      changes.push([["discretisation"], null]);
    return changed(text, changes, `${name} is now the domain.`);
  }
  if (SBML.includes(extension)) {
    const earlier = named.find(({ key }) => key[0] === "kinetics");
    if (earlier) return changed(text, [[earlier.key, name], unexpect], `${name} is now the kinetics.`);
    const fresh: [KeyPath, Json][] = [
      [["title"], stemOf(name)],
      [["kinetics", "path"], name],
    ];
    return changed("title:\nkinetics: sbml\ntime: { end: 10 }\n", fresh, `This is a new model for ${name}.`);
  }
  const measured = named.find(
    ({ key, file }) =>
      key[0] === "study" && TABLES.includes(extensionOf(file)) === TABLES.includes(extension),
  );
  if (measured)
    return changed(text, [[measured.key, name], unexpect], `${name} is now the data of the study.`);
  if (!FIELDS.includes(extension) || species === undefined)
    return { remark: `The page has ${name}. Name it in the model to use it.` };
  const initial: [KeyPath, Json] = [["species", species, "initial"], { file: name }];
  return changed(text, [initial, unexpect], `${name} is now the initial value of ${species}.`);
}
