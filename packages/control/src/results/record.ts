import { outputTimes, type StudyContext, type StudyResult } from "@morphogen/core";
import type { ControlOptions } from "../control/options.js";
import { TimeLevels } from "../control/time-levels.js";
import { CONTROLS_FILE, ControlsFile } from "./controls-file.js";
import type { Optimum } from "./optimum.js";

/** Writes the optimal run, and returns the file from which a plain run can take its controls. */
export async function recordOptimum(
  context: StudyContext,
  { controls }: ControlOptions,
  { system, states, search: { cost } }: Optimum,
): Promise<StudyResult["files"]> {
  const { problem } = context;
  const file = problem.output.writers.length > 0 ? new ControlsFile(Object.keys(controls)) : undefined;
  const outputs = new Set(problem.time ? outputTimes(problem, problem.time) : [0]);
  const levels = new Set(file ? new TimeLevels(problem.time).times : []);
  for await (const [t, u] of states([...new Set([...outputs, ...levels])].sort((a, b) => a - b))) {
    if (outputs.has(t)) await context.record(system, t, u, { cost });
    if (levels.has(t)) file?.add(t, system.fields.display(t, u));
  }
  return file && { [CONTROLS_FILE]: file.encode() };
}
