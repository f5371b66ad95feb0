// Refuses, from counts alone, a problem that could never fit.
import { cellCount, WHOLE_DOMAIN } from "@morphogen/mesh";
import type { Problem } from "../contracts/index.js";
import { InputError } from "../errors.js";
import { outputInterval } from "../run/schedule.js";

/** A run needs at least five vectors of them within its 4 GB. */
const MOST_UNKNOWNS = 1e8;
const MOST_OUTPUT_BYTES = 1e12;

/** Counts one unknown for each cell and each species that fills the domain. */
function roughUnknowns({ domain, model }: Problem): number {
  return (
    cellCount(domain) *
    model.species.filter(({ region, uniform }) => region === WHOLE_DOMAIN && !uniform).length
  );
}

export function checkProblemSize(problem: Problem): void {
  const { time, output } = problem;
  const unknowns = roughUnknowns(problem);
  if (unknowns > MOST_UNKNOWNS) {
    throw new InputError(
      `Cells times species come to ${unknowns.toPrecision(2)}, and the limit is ${MOST_UNKNOWNS.toExponential()}. Use a coarser mesh or fewer species.`,
      { path: ["domain"] },
    );
  }
  if (!time || output.writers.length === 0) return;
  const bytes = (8 * unknowns * (time.end - time.start)) / outputInterval(problem, time);
  if (bytes > MOST_OUTPUT_BYTES) {
    throw new InputError(
      `The frames would hold about ${Math.round(bytes / 1e9)} GB, and the limit is ${MOST_OUTPUT_BYTES / 1e9} GB. Use a longer time between them, or formats: [].`,
      { path: ["output", "every"], offset: 0 },
    );
  }
}
