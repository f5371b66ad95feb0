export { NumericalError } from "./errors.js";
export type { Factorisation, Inverse, LinearSolver, SolverHints } from "./solver.js";
export { SparseMatrix, type SparsePattern } from "./sparse/matrix.js";
export { axpy, combine, copy, dot, maxNorm, multiplyEntries, scale } from "./vector.js";
export { automaticSolver } from "./automatic-solver.js";
export { matrixFromTriplets, type Triplets } from "./sparse/triplets.js";
