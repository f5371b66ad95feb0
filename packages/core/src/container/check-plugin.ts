import type { ExtensionPoint, Plugin } from "../contracts/index.js";
import { InputError } from "../errors.js";
import { didYouMean } from "../names.js";
import { isRecord } from "../source/changes.js";
import { EXTENSION_POINTS, POINT_NAMES, SERVICE_NAMES } from "./tokens.js";

type Kind = "function" | "list" | "number";

const MEMBERS: Readonly<Record<Exclude<ExtensionPoint, "kinetics">, Readonly<Record<string, Kind>>>> = {
  transports: { create: "function" },
  domains: { create: "function" },
  discretisations: { treats: "list", discretise: "function" },
  integrators: { create: "function" },
  estimators: { suits: "list", estimate: "function" },
  studies: { run: "function" },
  costFunctionals: { create: "function" },
  optimisers: { descend: "function" },
  reducers: { train: "function" },
  diagnostics: { arity: "number", create: "function" },
  writers: { open: "function" },
  fieldReaders: { extensions: "list", read: "function" },
};

const PLUGIN_KEYS: readonly string[] = [
  "name",
  "description",
  "version",
  "services",
  "defaults",
  "module",
  ...POINT_NAMES,
];
const KINETICS_KEYS: readonly string[] = [
  ...["name", "description", "options", "species", "parameters", "define", "rates", "initial"],
  ...["conserved", "entropy", "positive", "split"],
];

function kindOf(value: unknown): string {
  return Array.isArray(value) ? "list" : typeof value;
}

/** What is wrong with the shape of a kinetics' definition, if anything. */
export function kineticsFault(definition: unknown): string | undefined {
  if (!isRecord(definition)) return "must be an object with species and rates.";
  const { species, rates, parameters } = definition;
  if (!Array.isArray(species) || species.length === 0 || species.some((name) => typeof name !== "string")) {
    return 'needs "species", a list of names.';
  }
  if (parameters !== undefined && !isRecord(parameters))
    return 'needs "parameters" as an object of defaults.';
  if (typeof rates === "function") return undefined;
  if (!isRecord(rates)) return 'needs "rates": a formula for each species, or a function.';
  const names = species as string[];
  const stray = Object.keys(rates).find((name) => !names.includes(name));
  if (stray !== undefined)
    return `has a rate for "${stray}", which is not among its species.${didYouMean(stray, names)}`;
  const missing = names.find((name) => !Object.hasOwn(rates, name));
  return missing === undefined
    ? undefined
    : `has no rate for its species "${missing}". Give 0 if it has none.`;
}

function contributionFault(point: ExtensionPoint, entry: Record<string, unknown>): string | undefined {
  if (typeof entry.description !== "string") return 'needs a one-line "description".';
  if (
    entry.options !== undefined &&
    !(isRecord(entry.options) && typeof entry.options.safeParse === "function")
  ) {
    return 'needs "options" to be a zod schema.';
  }
  if (point !== "kinetics") {
    const wrong = Object.entries(MEMBERS[point]).find(([member, kind]) => kindOf(entry[member]) !== kind);
    return wrong && `needs "${wrong[0]}", a ${wrong[1]}.`;
  }
  if (typeof entry.create === "function") return undefined;
  // A class may have members of its own, but in a plain object a stray key is a misspelling.
  const keys = Object.getPrototypeOf(entry) === Object.prototype ? Object.keys(entry) : [];
  const stray = keys.find((key) => !KINETICS_KEYS.includes(key));
  return stray ? `has the unknown key "${stray}".${didYouMean(stray, KINETICS_KEYS)}` : kineticsFault(entry);
}

export function checkContribution(plugin: string, point: ExtensionPoint, entry: unknown): void {
  if (!isRecord(entry) || typeof entry.name !== "string" || entry.name === "") {
    throw new InputError(
      `In the plugin "${plugin}", every entry of "${point}" must be an object with a "name".`,
    );
  }
  const fault = contributionFault(point, entry);
  if (fault)
    throw new InputError(`The ${EXTENSION_POINTS[point]} "${entry.name}" of the plugin "${plugin}" ${fault}`);
}

/** Checks the outline of a plugin. `origin` says where it came from. */
export function checkPlugin(plugin: unknown, origin: string): asserts plugin is Plugin {
  if (!isRecord(plugin) || typeof plugin.name !== "string" || plugin.name === "") {
    throw new InputError(
      `${origin} is not a plugin. A plugin is an object such as { name: "mine", kinetics: [ … ] }.`,
    );
  }
  const refuse = (fault: string): never => {
    throw new InputError(`The plugin "${String(plugin.name)}" ${fault}`);
  };
  for (const key of Object.keys(plugin)) {
    if (!PLUGIN_KEYS.includes(key)) refuse(`has the unknown key "${key}".${didYouMean(key, PLUGIN_KEYS)}`);
  }
  for (const point of POINT_NAMES) {
    if (plugin[point] !== undefined && !Array.isArray(plugin[point]))
      refuse(`needs "${point}" to be a list.`);
  }
  checkServiceNames(plugin.services ?? {});
}

export function checkServiceNames(services: object): void {
  const names: readonly string[] = SERVICE_NAMES;
  const stray = Object.keys(services).find((name) => !names.includes(name));
  if (stray) throw new InputError(`There is no service "${stray}".${didYouMean(stray, names)}`);
}
