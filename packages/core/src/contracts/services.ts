import type { LinearSolver } from "@morphogen/linalg";
import type { Domain } from "@morphogen/mesh";
import type { Arena, Vector } from "@morphogen/wasm";
import type { AdaptSettings, ErrorEstimate } from "./adaptivity.js";
import type { DualCellAssembler } from "./dual-cells.js";
import type { StudyContext, StudyResult } from "./study.js";
import type { System } from "./system.js";
import type { JobEngine } from "./jobs.js";
import type { Plugin } from "./plugin.js";
import type { StepControl } from "./integrator.js";

/** Reads the files that a model names. */
export interface Files {
  /** `path` as seen from the folder of the file `from`, or from the working folder without one. */
  resolve(path: string, from?: string): string;
  /** The same file as it is named from any folder, for the models that a run saves. */
  absolute?(path: string): string;
  /** Throws `InputError` if the file cannot be read. */
  read(path: string): Promise<Uint8Array>;
}

export interface Logger {
  /** Says what was chosen or found. */
  info(message: string): void;
  warn(message: string): void;
}

export interface Progress {
  /** Called often; an implementation limits how often it draws. `fraction` runs from 0 to 1. */
  update(fraction: number, label: string): void;
  finish(): void;
}

export interface RandomNumbers {
  /** Uniform draws in [0, 1). The same seed and stream always give the same draws. */
  stream(seed: number, stream: number): () => number;
}

export interface PluginLoader {
  /** Imports a package or a file named in the model file `from`. */
  load(specifier: string, from?: string): Promise<Plugin>;
}

/** Columns of a table, with NaN in its gaps, and the line of the file on which each row stands. */
export interface DataColumns {
  readonly lines: readonly number[];
  readonly columns: readonly (readonly number[])[];
}

export interface TableReader {
  /** Finds the columns by their names. Throws `InputError`, with the line, for whatever is doubtful. */
  readColumns(bytes: Uint8Array, file: string, names: readonly string[]): Promise<DataColumns>;
}

export interface SteadySolver {
  /** Replaces `u` by the steady state that is reached from it. Throws `SolveError` if none is found. */
  solve(context: StudyContext, system: System, t: number, u: Vector): Promise<unknown>;
}

export interface Memory {
  /** The arena of one run, with the threads that its kernels may use. It is disposed of when the run ends. */
  open(): Arena;
}

/** What came of one mesh. */
export interface MeshTrial {
  /** The driver disposes of it when it goes on to a finer mesh. */
  readonly system: System;
  /** With none, the search ends here. */
  readonly estimates: readonly ErrorEstimate[];
}

export interface AdaptiveDriver {
  /** Solves, estimates, marks and refines, until the settings or their caps are met. `judged` names the estimates. */
  search<Trial extends MeshTrial>(
    context: StudyContext,
    start: { readonly domain: Domain; readonly settings: AdaptSettings; readonly judged: readonly string[] },
    attempt: (domain: Domain) => Promise<Trial>,
  ): Promise<{ readonly last: Trial; readonly findings: StudyResult }>;
}

/** What a run takes from its surroundings. A plugin or a caller can replace any one of them. */
export interface Services {
  readonly files: Files;
  readonly logger: Logger;
  readonly progress: Progress;
  readonly random: RandomNumbers;
  readonly memory: Memory;
  readonly linearSolver: LinearSolver;
  readonly stepControl: StepControl;
  readonly pluginLoader: PluginLoader;
  readonly jobs: JobEngine;
  readonly tables: TableReader;
  readonly steadySolver: SteadySolver;
  readonly adaptiveDriver: AdaptiveDriver;
  readonly dualCells: DualCellAssembler;
}
