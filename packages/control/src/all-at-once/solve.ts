import { blocksOf } from "../control/blocks.js";
import { plantOf, type Plant } from "../control/plant.js";
import type { Stage } from "../control/stage.js";
import { newtonSearch, type Conditions } from "../optimality/newton-search.js";
import { project } from "../optimisers/box.js";
import { optimumOf, type Optimum } from "../results/optimum.js";
import { Presentation } from "../results/presentation.js";
import { DiscreteConditions } from "./discrete-conditions.js";
import { heldControls, solveStep, stepEquations } from "./newton-step.js";

/** Every step starts from the initial state, and the multipliers from 0. Each block and its multiplier are a group. */
function layOut(
  { controlled, initial, levels }: Plant,
  { space, states, primal, steps }: DiscreteConditions,
): Pick<Conditions, "start" | "groups"> {
  const { system, whole } = controlled;
  const [start, groups] = [new Float64Array(primal + states), new Int32Array(primal + states)];
  start.set(project(space, space.guess), states);
  for (let step = 0; step < steps; step++) {
    start.set(initial.values, step * system.size);
    system.blocks.forEach(({ start: first, size, algebraic }, index) => {
      [0, primal].forEach((offset, half) => {
        const from = offset + step * system.size + first;
        groups.fill(algebraic ? -1 : 2 * index + half, from, from + size);
      });
    });
  }
  levels.times.forEach((_, level) => {
    const places = space.placesAt(level, whole.size);
    whole.blocks.forEach(({ start: first, size }, index) => {
      if (places[first] >= 0)
        groups.fill(2 * system.blocks.length + index, states + places[first], states + places[first] + size);
    });
  });
  return { start, groups };
}

/** Newton's method on the conditions of the discrete problem, for all steps together. */
export async function solveAllAtOnce(stage: Stage): Promise<Optimum> {
  const { context, options, problem } = stage;
  const plant = await plantOf(stage);
  const presentation = await Presentation.of(stage);
  const discrete = new DiscreteConditions(plant);
  const { space, states, primal, steps } = discrete;
  const { system } = plant.controlled;
  const { solver = problem.time ? "minres" : "direct", hessian = "newton" } = options;
  const linearIterations: number[] = [];
  let residual: Float64Array;

  const search = await newtonSearch(stage, {
    ...layOut(plant, discrete),
    measure(x) {
      const found = discrete.evaluate(x);
      residual = found.residual;
      return residual.every(Number.isFinite) ? found.cost : NaN;
    },
    step(x) {
      const linearised = discrete.linearise(x, hessian === "newton");
      const equations = stepEquations(
        discrete,
        linearised,
        residual,
        heldControls(discrete, x, residual, linearised.cost),
      );
      const { step, iterations } = system.arena.withScratch((arena) =>
        solveStep(arena, context.services.linearSolver, equations, solver),
      );
      linearIterations.push(iterations);
      return step;
    },
  });

  const point = project(space, search.point.slice(states, primal));
  const multipliers = plant.multipliers(1 - discrete.endShare).want(presentation.adjointTimes);
  for (let step = 0; step < steps; step++)
    multipliers.offer(
      step,
      search.point.subarray(primal + step * system.size, primal + (step + 1) * system.size),
    );
  plant.controlled.follow(space.lawOf(point));
  const solution = { adjointsAt: multipliers.adjointsAt, state: blocksOf(system, search.point) };
  return {
    search,
    results: { active: space.activeShares(point), ...(solver !== "direct" && { linearIterations }) },
    ...optimumOf(plant, presentation, solution, (t) => space.blocksAt(point, t)),
  };
}
