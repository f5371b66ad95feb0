export { createScope, type Scope } from "./container/scope.js";
export { EXTENSION_POINTS, tokens } from "./container/tokens.js";
export * from "./contracts/index.js";
export { InputError, SolveError, type KeyPath } from "./errors.js";
export {
  conditionsOf,
  dependenciesOf,
  diffusionFormulas,
  featuresOf,
  formulasOf,
  shockProneSpecies,
} from "./features.js";
export { brief, didYouMean, nearestName } from "./names.js";
export { check, execute, explore, type CheckResult, type ExecuteOptions } from "./run/execute.js";
export { scopeFor, type LoadOptions } from "./run/load.js";
export { Pauses } from "./run/pauses.js";
export { divideSpan, outputTimes } from "./run/schedule.js";
export { joinSnapshots, snapshotPart } from "./run/snapshots.js";
export { modelFileJsonSchema } from "./schema/json-schema.js";
export type { ModelFile } from "./schema/model-file.js";
export { decodeText } from "./source/decode-text.js";
export type { ModelSource } from "./source/document.js";
export { atKey, formatError } from "./source/format-error.js";
export { blockAtRow, blockNorms, blockOf, evaluateTerms, nonFiniteBlocks } from "./system/blocks.js";
export { JacobianSum } from "./system/jacobian-sum.js";
export { NewtonNorm } from "./system/newton-norm.js";
export { roundingLevels } from "./system/rounding.js";
export { decodeArchive, describeDifferences, encodeArchive } from "./archive.js";
export { hashBytes, hashFormula } from "./hash.js";
export { checkFreeParameter, parameterKey } from "./resolve/free-parameter.js";
export { runJob } from "./run/job.js";
export { JOURNAL_FILE } from "./run/journal.js";
export { namedFiles, peekAtModel, tidyText } from "./source/peek.js";
