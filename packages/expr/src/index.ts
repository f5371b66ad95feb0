export type { Expr, ExternalFunctions, Operation } from "./tree.js";
