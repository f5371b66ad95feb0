import { execute, type Json, type Plot } from "@morphogen/core";
import { defaultPlugins } from "@morphogen/preset";
import type { FileStore } from "../messages.js";
import { servicesWith } from "./surroundings.js";

/** Without its domain a model costs nothing to study, and every wavenumber is allowed. */
const LEFT_OUT = ["domain", "discretisation", "adapt", "time", "report", "expect", "output"];

/** There is no curve for a model that makes no sense without its domain, such as one whose rates depend on x. */
export async function dispersionOf(
  text: string,
  levels: Readonly<Record<string, number>>,
  files: FileStore,
): Promise<{ plot?: Plot; turing: boolean }> {
  const set: Record<string, Json> = { study: "stability" };
  for (const key of LEFT_OUT) set[key] = null;
  for (const [name, level] of Object.entries(levels)) set[`species.${name}.initial`] = level;
  try {
    const options = { plugins: defaultPlugins, services: servicesWith(files), set };
    const { plots, summary } = await execute({ text }, options);
    // A state that oscillates may have a band of growing waves as well.
    const bands = (summary.results?.unstableBands ?? []) as readonly (readonly number[])[];
    return { plot: plots.at(0), turing: bands.some(([lowest]) => lowest > 0) };
  } catch {
    return { turing: false };
  }
}
