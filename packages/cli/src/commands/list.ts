import { existsSync, statSync } from "node:fs";
import {
  type Contribution,
  didYouMean,
  EXTENSION_POINTS,
  type ExtensionPoint,
  InputError,
  type Kinetics,
} from "@morphogen/core";
import { formatExpr } from "@morphogen/expr";
import { builtInPlugins } from "../library.js";
import { columns } from "./columns.js";
import { scopeWith } from "./scope.js";

export interface ListFlags {
  readonly plugin?: readonly string[];
  readonly json?: boolean;
}

interface Part {
  readonly name: string;
  readonly description: string;
  readonly plugin: string;
  readonly options: readonly string[];
  readonly species?: readonly string[];
  readonly parameters?: Readonly<Record<string, string | number>>;
}

const POINTS = Object.keys(EXTENSION_POINTS) as ExtensionPoint[];

function describePart(entry: Contribution | Kinetics, plugin: string): Part {
  const { name, description, options } = entry;
  const part = {
    name,
    description,
    plugin,
    options: options && "shape" in options ? Object.keys(options.shape as object) : [],
  };
  if (!("rates" in entry)) return part;
  const defaults = Object.entries(entry.parameters ?? {}).map(
    ([key, value]) => [key, typeof value === "object" ? formatExpr(value) : value] as const,
  );
  return { ...part, species: entry.species, parameters: Object.fromEntries(defaults) };
}

function rowsOf(
  { name, description, plugin, options, species = [], parameters = {} }: Part,
  detailed: boolean,
): [string, string][] {
  const origin = builtInPlugins.some((builtIn) => builtIn.name === plugin) ? "" : ` (from ${plugin})`;
  const details = {
    options,
    species,
    parameters: Object.entries(parameters).map(([key, value]) => `${key} = ${value}`),
  };
  const shown = detailed ? Object.entries(details).filter(([, list]) => list.length > 0) : [];
  return [
    [name, description + origin],
    ...shown.map(([label, list]): [string, string] => ["", `  ${label}: ${list.join(", ")}`]),
  ];
}

/** A kind may be named in the plural or as messages name it: `integrators` or `integrator`. */
const pointNamed = (word: string): ExtensionPoint | undefined =>
  POINTS.find((point) => point === word || EXTENSION_POINTS[point] === word);

export async function listParts(words: readonly string[], flags: ListFlags): Promise<void> {
  const files = words.filter((word) => !pointNamed(word));
  const stray = files.find((file) => !existsSync(file) || statSync(file).isDirectory());
  if (stray !== undefined)
    throw new InputError(
      `"${stray}" is neither a kind of part nor a model file.${didYouMean(stray, POINTS)}`,
    );
  if (files.length > 1) throw new InputError("Name at most one model file.");
  const chosen = words.flatMap((word) => pointNamed(word) ?? []);
  const scope = await scopeWith(files.at(0), flags.plugin);
  const groups = (chosen.length > 0 ? chosen : POINTS).map(
    (point) => [point, scope.list(point).map((entry) => describePart(entry, scope.ownerOf(entry)))] as const,
  );
  if (flags.json) return console.log(JSON.stringify(Object.fromEntries(groups), null, 2));
  const sections = groups
    .filter(([, parts]) => parts.length > 0 || chosen.length > 0)
    .map(
      ([point, parts]) =>
        `${point}\n${
          columns(
            parts.flatMap((part) => rowsOf(part, chosen.length > 0)),
            "  ",
          ) || "  none"
        }`,
    );
  console.log(sections.join("\n\n"));
  if (chosen.length === 0)
    console.error('\nName a kind to see its options, as in "morphogen list kinetics".');
}
