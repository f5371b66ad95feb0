import type { ExtensionPoint, Services } from "../contracts/index.js";

/** What one entry of each extension point is called in messages. */
export const EXTENSION_POINTS: Readonly<Record<ExtensionPoint, string>> = {
  kinetics: "kinetics",
  transports: "transport law",
  domains: "domain",
  discretisations: "discretisation",
  integrators: "integrator",
  estimators: "estimator",
  studies: "study",
  costFunctionals: "cost functional",
  optimisers: "optimiser",
  reducers: "reducer",
  diagnostics: "diagnostic",
  writers: "format",
  fieldReaders: "field reader",
};

export const POINT_NAMES = Object.keys(EXTENSION_POINTS) as readonly ExtensionPoint[];

export const SERVICE_NAMES: readonly (keyof Services)[] = [
  "files",
  "logger",
  "progress",
  "random",
  "memory",
  "linearSolver",
  "stepControl",
  "pluginLoader",
  "jobs",
  "tables",
  "steadySolver",
  "adaptiveDriver",
  "dualCells",
];

/** The container's key for each extension point and service. Two copies of this package agree on them. */
export const tokens = Object.fromEntries(
  [...POINT_NAMES, ...SERVICE_NAMES].map((name) => [name, Symbol.for(`morphogen.${name}`)]),
) as Readonly<Record<ExtensionPoint | keyof Services, symbol>>;
