export { check, run, type CheckOptions, type RunOptions } from "./library.js";

// For the authors of plugins.
export { InputError, SolveError, tokens } from "@morphogen/core";
export type {
  BoundaryCondition,
  CheckResult,
  CostFunctional,
  Diagnostic,
  Discretisation,
  DiscretisationClaims,
  DiscretisationContext,
  DisplayField,
  DisplayMesh,
  DomainType,
  Estimator,
  Face,
  Feature,
  FieldReader,
  Files,
  FluxLaw,
  Formula,
  Frame,
  InputField,
  Json,
  Kinetics,
  KineticsDefinition,
  Logger,
  MatrixLaw,
  Model,
  ModelFile,
  Observation,
  Operator,
  Optimiser,
  Outcome,
  Piece,
  Plot,
  Plugin,
  PluginLoader,
  Problem,
  Progress,
  RandomNumbers,
  RateFunction,
  Reducer,
  Services,
  SlotContext,
  Species,
  Step,
  StepControl,
  StepHooks,
  Stepper,
  StepperContext,
  Study,
  StudyContext,
  StudyResult,
  Summary,
  System,
  Table,
  Term,
  TimeIntegrator,
  Transport,
  TransportContext,
  TransportLaw,
  Writer,
} from "@morphogen/core";
export { NumericalError, type LinearSolver, type SparseMatrix } from "@morphogen/linalg";
export type { Arena, Vector } from "@morphogen/wasm";
export { z } from "zod";

// For the authors of discretisations.
export { assembleSystem } from "@morphogen/assembly";
export type { Evaluator, Form, Sampling, Scheme, Sites, Test, WeightedSites } from "@morphogen/assembly";
export { AXES, gradientName } from "@morphogen/core";
export {
  add,
  apply,
  div,
  mul,
  neg,
  num,
  parseFormula,
  pow,
  sub,
  substitute,
  sym,
  type Expr,
} from "@morphogen/expr";
export { WHOLE_DOMAIN, type Box, type Domain, type Point, type SimplexMesh } from "@morphogen/mesh";
