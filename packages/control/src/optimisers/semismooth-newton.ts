// Newton's method on q = clip(q − ∇J/c), which is the primal–dual active set method (Hintermüller, Ito and
// Kunisch, 2002). Second derivatives are differences of gradients.
import type { Iterate, Objective, Optimiser } from "@morphogen/core";
import { differentiate, evaluator, sym } from "@morphogen/expr";
import * as z from "zod";
import { clip } from "../optimality/smooth-clip.js";
import { inner, largest, optimality, project, restricted, scaled, shifted } from "./box.js";
import { conjugateResiduals, truncatedGradients, type Product } from "./krylov.js";
import { firstStep, searchLine } from "./line-search.js";

/** Of a difference, relative to the size of the controls. */
const DIFFERENCE = 1e-5;
/** The share of its right-hand side that a linear solve may leave. */
const FORCING = 1e-3;
/** Steps in a row that may fail to improve on the best, before the search falls back on that. */
const PATIENCE = 15;
const NOISE = 1e-11;
/** Below this slope of the projection, a control counts as held. */
const FLAT = 1e-3;
const NARROWING = 0.1;

function hessianAt(objective: Objective, at: Iterate): Product {
  const size = largest(at.point) || firstStep(objective, at) * largest(at.gradient);
  return async (direction) => {
    const step = (DIFFERENCE * size) / largest(direction);
    if (step === Infinity) return direction.slice();
    const moved = await objective.evaluate(shifted(at.point, step, direction));
    if (!moved) return undefined;
    const image = new Float64Array(direction.length);
    for (let i = 0; i < image.length; i++) image[i] = (moved.gradient[i] - at.gradient[i]) / step;
    return image;
  };
}

/**
 * The constant c, as the curvature along the gradient. With the control's own weight, which may be far smaller,
 * values would leap from one bound to the other and back.
 */
async function curvatureOf(objective: Objective, at: Iterate): Promise<number> {
  const [{ weights }, { gradient }] = [objective, at];
  const image = await hessianAt(objective, at)(gradient);
  const curvature = image ? inner(weights, gradient, image) / inner(weights, gradient, gradient) : 0;
  return curvature > 0 ? curvature : 1 / firstStep(objective, at);
}

type Clip = (value: number, lower: number, upper: number, width: number) => number;

function projections(smooth: boolean): readonly Clip[] {
  const names = ["value", "lower", "upper", "width"];
  const [value, lower, upper, width] = names.map(sym);
  const formula = clip(value, lower, upper, smooth ? width : undefined);
  return [formula, differentiate(formula, "value")].map((one) => evaluator(one, names));
}

/** Where the Newton step ends. It may lie outside the bounds. */
async function newtonPoint(
  objective: Objective,
  at: Iterate,
  c: number,
  width: number,
): Promise<Float64Array> {
  const { weights, lower, upper } = objective;
  const [valueOf, slopeOf] = projections(width > 0);
  const aim = shifted(at.point, -1 / c, at.gradient);
  const slopes = aim.map((value, i) => Math.min(1, slopeOf(value, lower[i], upper[i], width)));
  const targets = aim.map((value, i) => valueOf(value, lower[i], upper[i], width));
  const free = weights.map((own, i) => (slopes[i] < FLAT ? 0 : own));
  const held = targets.map((target, i) => (free[i] === 0 ? target - at.point[i] : 0));

  const hessian = hessianAt(objective, at);
  const pushed = (await hessian(held)) ?? new Float64Array(held.length);
  const right = targets.map((target, i) =>
    free[i] === 0 ? 0 : (c * (target - at.point[i])) / slopes[i] - pushed[i],
  );
  const product: Product = async (direction) => {
    const image = await hessian(direction);
    if (!image) return undefined;
    for (let i = 0; i < image.length; i++) image[i] += c * (1 / slopes[i] - 1) * direction[i];
    return restricted(free, image);
  };
  const solve = objective.inexact ? conjugateResiduals : truncatedGradients;
  const step = await solve(free, product, right, FORCING * Math.sqrt(inner(free, right, right)));
  return targets.map((target, i) => (free[i] === 0 ? target : at.point[i] + step[i]));
}

function improves(objective: Objective, trial: Iterate, best: Iterate): boolean {
  const isClear = !objective.inexact && Math.abs(trial.cost - best.cost) > NOISE * Math.abs(best.cost);
  return isClear ? trial.cost < best.cost : optimality(objective, trial) < optimality(objective, best);
}

const options = z.strictObject({
  smoothing: z
    .number()
    .positive()
    .optional()
    .describe(
      "The width over which the projection's kinks are rounded at first; each iteration takes a tenth",
    ),
});

export const semismoothNewton: Optimiser<z.output<typeof options>> = {
  name: "semismooth-newton",
  description: "The primal–dual active set method, with Krylov solves; few iterations of many evaluations",
  options,
  async *descend(objective, start, { smoothing = 0 }) {
    const c = await curvatureOf(objective, start);
    let [current, best, failures] = [start, start, 0];
    for (let width = smoothing; ; width *= NARROWING) {
      const point = await newtonPoint(objective, current, c, width);
      const inside = project(objective, point);
      const next = await objective.evaluate(point);
      const feasible = inside.every((value, i) => value === point[i])
        ? next
        : await objective.evaluate(inside);
      if (feasible && improves(objective, feasible, best)) [best, failures] = [feasible, 0];
      else failures++;
      if (next && failures < PATIENCE) {
        current = next;
      } else {
        const towards = shifted(await newtonPoint(objective, best, c, 0), -1, best.point);
        const downhill = scaled(-1, best.gradient);
        const safe =
          (await searchLine(objective, best, towards, 1)) ??
          (await searchLine(objective, best, downhill, 1 / c));
        if (!safe) return;
        [current, best, failures] = [safe, safe, 0];
      }
      yield best;
    }
  },
};
