// Models made to fit an exact solution, and the test that a scheme converges to it.
import { expect } from "vitest";
import { reportsOf } from "../../test/support/solve.js";

/** The equations of one species whose solution is the formula `U`. Its coefficients may name the species. */
export function fitted({ axes, slope, curvature }, U, { name = "u", ...species }) {
  const { diffusion = 0, velocity, form, reaction = 0 } = species;
  const exact = (formula) => `(${String(formula).replaceAll(new RegExp(`\\b${name}\\b`, "g"), `(${U})`)})`;
  const sum = (term) => `(${axes.map(term).join(" + ") || 0})`;
  const entry = (i, j) => {
    if (!Array.isArray(diffusion)) return i === j ? diffusion : 0;
    return Array.isArray(diffusion[i]) ? diffusion[i][j] : i === j ? diffusion[i] : 0;
  };
  const flux = (i) => sum((axis, j) => (entry(i, j) ? `${exact(entry(i, j))}*${slope(U, axis)}` : 0));
  const carried = (axis, i) =>
    form === "advective"
      ? `${exact(velocity[i])}*${slope(U, axis)}`
      : slope(`${exact(velocity[i])}*(${U})`, axis);
  // A tensor may turn a gradient out of a sphere. That part of the flux does not count.
  const outward =
    curvature && Array.isArray(diffusion) ? `${curvature}*${sum((axis, i) => `${axis}*${flux(i)}`)}` : 0;
  const source = `diff(${U}, t) - ${sum((axis, i) => slope(flux(i), axis))} + ${outward} + ${velocity ? sum(carried) : 0}`;
  return { ...species, initial: U, reaction: `${source} + ${reaction} - ${exact(reaction)}` };
}

/** Each dropped or misplaced term of the models here would leave an error several times this. */
const RESOLVED = 1e-3;
const MOST_ERROR = 0.08;
/** Order 1 gives 0.5, and a wrong term gives 1. */
const LEAST_FALL = 0.62;
/** The coarsest cubed sphere is costly, but so accurate that one short step shows a wrong term. */
const BRIEF = { time: { end: 0.01, step: 0.01, integrator: "implicit-euler" }, error: 2e-4 };

/** The report `error` must be tiny, or else fall as it should when mesh and step are halved. */
export async function expectConvergence(slot, modelAt) {
  if (slot.type === "cubed-sphere") {
    const { error } = await reportsOf({ time: BRIEF.time, ...modelAt(0), discretisation: slot });
    expect(error, `error ${error}, expected at most ${BRIEF.error}`).toBeLessThan(BRIEF.error);
    return;
  }
  const errorAt = async (level) => {
    // The solutions are linear in time, so that only characteristics have an error from the steps.
    const time = { end: 0.25, step: 0.125 / 2 ** level, integrator: "implicit-euler" };
    return (await reportsOf({ time, ...modelAt(level), discretisation: slot })).error;
  };
  const coarse = await errorAt(0);
  if (coarse < RESOLVED) return;
  const fine = await errorAt(1);
  const bound = Math.max(RESOLVED, Math.min(MOST_ERROR, LEAST_FALL * coarse));
  expect(fine, `error ${coarse} and then ${fine}, expected at most ${bound}`).toBeLessThan(bound);
}
