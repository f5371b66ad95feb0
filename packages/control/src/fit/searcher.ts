import { InputError, nearestName, type Slot } from "@morphogen/core";
import { adjointDifferentiator } from "./adjoint/gradient.js";
import { descend, type Differentiator } from "./descent.js";
import { slopesAt, type VectorFunction } from "./differences.js";
import { levenbergMarquardt } from "./levenberg-marquardt.js";
import type { Evaluation, Misfit } from "./misfit.js";
import { dotProduct } from "./normal-equations.js";
import type { FitOptions } from "./options.js";
import { STATIONARY_OPTIMISERS } from "./stationary.js";
import type { Search } from "./stopping.js";
import type { Point } from "./unknowns.js";

const LEAST_SQUARES = "levenberg-marquardt";
const NONE = "none";
const PATH = ["study", "optimiser"];

/** It gives nothing if the model cannot be run at the start. */
export type Searcher = (start: Point) => Promise<Search | undefined>;

export function residualsOf(misfit: Misfit): VectorFunction {
  return async (point) => (await misfit.evaluate(point))?.residuals;
}

/** Differences of the residuals, unlike those of their squares, leave a perfect fit with a gradient of 0. */
function differenceDifferentiator(misfit: Misfit): Differentiator {
  const partsOf = ({ residuals, integrals }: Evaluation): number[] => residuals.concat(integrals);
  const partsAt: VectorFunction = (point) => misfit.evaluate(point).then((found) => found && partsOf(found));
  return async (point, ceiling = Infinity) => {
    const here = await misfit.evaluate(point);
    if (here && here.cost > ceiling) return { cost: here.cost, gradient: point.map(() => 0) };
    const slopes = here && (await slopesAt(partsAt, misfit.unknowns, point, partsOf(here)));
    if (!here || !slopes) return undefined;
    const { cost, residuals } = here;
    return {
      cost,
      gradient: slopes.map((column) => 2 * dotProduct(residuals, column) + column[residuals.length]),
      sensitivities: slopes.map((column) => dotProduct(column, column) - column[residuals.length] ** 2),
    };
  };
}

function optimiserOf(
  { cost: { terms } }: Misfit,
  { optimiser, method, gradient, scan, fourier }: FitOptions,
): Slot {
  const isSquares = gradient === "differences" && !terms.some(({ integral }) => integral);
  const stepped = terms.find((term) => term.stepped);
  const smooth = method ? STATIONARY_OPTIMISERS[method] : isSquares ? LEAST_SQUARES : "bfgs";
  const slot = optimiser ?? (stepped && (scan || fourier) ? NONE : smooth);
  const { type, ...keys } = typeof slot === "string" ? { type: slot } : slot;
  if (stepped && type !== NONE)
    throw new InputError('This cost changes in steps, so no optimiser can follow it. Use "scan" alone.', {
      path: stepped.path,
    });
  if (type === LEAST_SQUARES && !isSquares)
    throw new InputError(`"${type}" needs a sum of squares and "gradient: differences". Use "bfgs".`, {
      path: PATH,
    });
  if (type !== LEAST_SQUARES && type !== NONE) return slot;
  if (Object.keys(keys).length > 0) throw new InputError(`"${type}" has no options.`, { path: PATH });
  return type;
}

export function searcherOf(misfit: Misfit, options: FitOptions): Searcher {
  const { context, unknowns } = misfit;
  const slot = optimiserOf(misfit, options);
  if (slot === LEAST_SQUARES)
    return (start) => levenbergMarquardt(residualsOf(misfit), unknowns, start, options);
  const differentiate =
    options.gradient === "differences"
      ? differenceDifferentiator(misfit)
      : adjointDifferentiator(misfit, options.gradient);
  if (slot === NONE) {
    const isSmooth = !misfit.cost.terms.some(({ stepped }) => stepped);
    return async (point) => {
      const found = (isSmooth ? await differentiate(point) : undefined) ?? (await misfit.evaluate(point));
      const gradient = found && "gradient" in found ? found.gradient : undefined;
      return found && { point, cost: found.cost, gradient, history: [found.cost], stop: "no search" };
    };
  }
  if (typeof slot === "string" && nearestName(slot, [LEAST_SQUARES]))
    throw new InputError(`Unknown optimiser. Did you mean "${LEAST_SQUARES}"?`, { path: PATH });
  const optimiser = context.choose("optimisers", slot, ["optimiser"]);
  return (start) => descend(optimiser, differentiate, unknowns, start, options);
}
