import type { Domain } from "@morphogen/mesh";
import type { Arena } from "@morphogen/wasm";
import type { Awaitable, Contribution, SlotContext } from "./contribution.js";
import type { Model, ModelBindings } from "./model.js";
import type { Slot } from "./plugin.js";
import type { Services } from "./services.js";
import type { System } from "./system.js";

/** Something that a model may use beyond local reactions. */
export type Feature =
  | "diffusion"
  /** A diffusivity that depends on position, time or an input. */
  | "variable-diffusion"
  | "tensor-diffusion"
  /** A diffusivity that depends on a species. */
  | "nonlinear-diffusion"
  | "convection"
  /** A velocity that depends on a species or its gradient. */
  | "nonlinear-convection"
  | "boundary-value"
  /** A boundary value that depends on a species. */
  | "coupled-boundary-value"
  /** Any `influx` or `diffusiveInflux` but `closed`. */
  | "boundary-flux"
  /** The gradient of a species in any term. */
  | "gradients"
  /** A part of the diffusive flux that is given as a formula. */
  | "driven-flux"
  | "periodic"
  | "species-regions"
  | "uniform-species"
  | "exchanges"
  | "tissue"
  | "transport"
  /** A transport law that is no matrix, and gives only the flux between two cells. */
  | "two-point-transport";

/** What the test kit can check of a discretisation. */
export type DiscretisationLaw =
  "constants" | "jacobian" | "order" | "mass" | "quadratic-entropy" | "boltzmann-entropy" | "positivity";

export interface DiscretisationClaims {
  /** Of the error in L², on smooth problems. */
  readonly order: number;
  /** The last two laws are claimed with implicit Euler, on boxes and on weakly acute meshes. */
  readonly laws: readonly DiscretisationLaw[];
  /** Where it works. A `box` has any of `dimensions`, and so has an unstructured `mesh`. */
  readonly domains: readonly ("box" | "mesh" | "surface" | "sphere")[];
  readonly dimensions: readonly number[];
  /** Its terms have no Jacobian matrices, so there are none to check. */
  readonly matrixFree?: boolean;
  /** What it treats with other options but refuses with these, so that the kit leaves it out. */
  readonly except?: readonly Feature[];
}

export interface DiscretisationContext {
  readonly model: Model;
  readonly bindings: ModelBindings;
  readonly domain: Domain;
  /** The system's own arena. */
  readonly arena: Arena;
  readonly services: Services;
  /** The span of the run, and its step if that is fixed; absent for a steady problem. */
  readonly time?: { readonly start: number; readonly end: number; readonly step?: number };
  /** The mesh is one of several, between which states will be moved. */
  readonly adaptive?: boolean;
  /** The place of `discretisation` in the model file. */
  readonly slot: SlotContext;
  /** The same model under another discretisation, for one that builds on it. */
  discretise(other: Slot): Promise<System>;
}

/** Turns a model and a domain into a system. */
export interface Discretisation<Options = unknown> extends Contribution<Options> {
  /** The core refuses, by name, a model that uses anything else. So no term can be dropped in silence. */
  readonly treats: readonly Feature[];
  /** Why the method cannot have a feature that it lacks, or `adapt`, as a clause. Without one, the refusal says "not built". */
  readonly reasons?: Readonly<Partial<Record<Feature | "adapt", string>>>;
  /** It builds on another discretisation, through `context.discretise`, and treats what that one does. */
  readonly wraps?: boolean;
  /** Whether it keeps a shock within bounds and at its right speed. If not, a model that can form one gets a warning. */
  capturesShocks?(options: Options): boolean;
  claims?(options: Options): DiscretisationClaims;
  /** Throws `InputError` for a domain or a term that it cannot treat. Import heavy code here, on first use. */
  discretise(context: DiscretisationContext, options: Options): Awaitable<System>;
}

/** A kind of `domain` in a model file. The core handles `refine` and `regions` for all of them. */
export interface DomainType<Options = unknown> extends Contribution<Options> {
  create(options: Options, context: SlotContext): Awaitable<Domain>;
}
