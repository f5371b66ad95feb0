import { crossTerms } from "@morphogen/assembly";
import type { DiscretisationContext, StepHooks } from "@morphogen/core";
import { axpy, copy, maxNorm, type DenseMatrix } from "@morphogen/linalg";
import type { CubedOptions } from "../options.js";
import type { Bridge } from "./bridge.js";

const FOR_FLOW = { cutoff: 0.4, order: 4 };
/** The Laplacian has slowly growing modes too, but only among the shortest waves. */
const FOR_DIFFUSION = { cutoff: 0.7, order: 4 };
/** Filtering restarts a multistep integrator, so that mild filter waits until it would change this share of a field. */
const NEGLIGIBLE = 1e-6;

/** Multiplies the modes above a cutoff by an exponential that reaches 2⁻⁵² at the last one. */
export function filterHooks(
  { bindings }: DiscretisationContext,
  bridge: Bridge,
  { filter }: CubedOptions,
): StepHooks | undefined {
  const { calculus } = bridge;
  if (filter === false || filter === "none") return undefined;
  const given =
    typeof filter === "object"
      ? filter
      : { ...FOR_FLOW, ...(typeof filter === "number" && { cutoff: filter }) };
  if (given.cutoff === 1) return undefined;
  const matrixOf = ({ cutoff, order }: typeof given): DenseMatrix => {
    const excess = (mode: number): number =>
      Math.max(0, (2 * mode) / calculus.grid.size - cutoff) / (1 - cutoff);
    return calculus.matrix(calculus.grid.circulant((mode) => 2 ** (-52 * excess(mode) ** order), "even"));
  };
  const [always, mild] = [matrixOf(given), matrixOf(FOR_DIFFUSION)];
  const [change] = bridge.components;
  return {
    settle(_, u) {
      let changed = false;
      for (const species of bridge.species) {
        const field = bridge.fieldOf(u, species);
        if (filter !== undefined || species.velocity) {
          calculus.smooth(always, field);
          changed = true;
        } else if (species.diffusion || crossTerms(bindings.transport, species.name).length > 0) {
          copy(field, change);
          calculus.smooth(mild, change);
          axpy(-1, field, change);
          if (maxNorm(change) <= NEGLIGIBLE * maxNorm(field)) continue;
          axpy(1, change, field);
          changed = true;
        }
      }
      return changed ? {} : undefined;
    },
  };
}
