import type { Domain } from "@morphogen/mesh";
import type { ContainerModule } from "inversify";
import type { Estimator } from "./adaptivity.js";
import type { CostFunctional } from "./cost.js";
import type { Diagnostic } from "./diagnostic.js";
import type { Discretisation, DomainType } from "./discretisation.js";
import type { TimeIntegrator } from "./integrator.js";
import type { Kinetics } from "./kinetics.js";
import type { Model } from "./model.js";
import type { Optimiser } from "./optimiser.js";
import type { FieldReader, Writer } from "./output.js";
import type { Reducer } from "./reducer.js";
import type { Services } from "./services.js";
import type { Study } from "./study.js";
import type { Transport } from "./transport.js";

/** The kind of contribution that each extension point takes. */
export interface ExtensionPoints {
  readonly kinetics: Kinetics;
  readonly transports: Transport;
  readonly domains: DomainType;
  readonly discretisations: Discretisation;
  readonly integrators: TimeIntegrator;
  readonly estimators: Estimator;
  readonly studies: Study;
  readonly costFunctionals: CostFunctional;
  readonly optimisers: Optimiser;
  readonly reducers: Reducer;
  readonly diagnostics: Diagnostic;
  readonly writers: Writer;
  readonly fieldReaders: FieldReader;
}

export type ExtensionPoint = keyof ExtensionPoints;

/** A name, or `{ type: name, ...options }`. */
export type Slot = string | { readonly type: string; readonly [option: string]: unknown };

/** Fills the slots that a model file leaves out. */
export interface Defaults {
  discretisation(model: Model, domain: Domain): Slot;
  integrator(model: Model, fixedSteps: boolean): Slot;
  study(timeDependent: boolean): Slot;
}

/** A plain object with one list for each extension point that it adds to. */
export type Plugin = { readonly [Point in ExtensionPoint]?: readonly ExtensionPoints[Point][] } & {
  readonly name: string;
  /** Replaces services. A later plugin wins over an earlier one, and the caller over all. */
  readonly services?: Partial<Services>;
  readonly defaults?: Defaults;
  /** An inversify module, which binds classes to `tokens` and may inject any service into them. */
  readonly module?: ContainerModule;
};
