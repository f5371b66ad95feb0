import { brief } from "@morphogen/core";
import type { Arena } from "@morphogen/wasm";
import { TimeLevels } from "../../control/time-levels.js";
import type { Differentiator } from "../descent.js";
import type { Appointment, Misfit } from "../misfit.js";
import type { Point } from "../unknowns.js";
import { Lagrangian } from "./lagrangian.js";
import { refusal, retreatOf, type AdjointKind } from "./retreat.js";
import { Sources } from "./sources.js";
import { verifyGradient } from "./verify.js";

const STORED_BYTES = 2 ** 30;
/** Of a step. */
const COINCIDENT = 1e-6;

function checkSystem({ cost: { problem, system } }: Misfit): void {
  const { time } = problem;
  const { capabilities } = system;
  if (
    time?.step === undefined ||
    time.stationary !== undefined ||
    time.integrator.contribution.name === "auto"
  )
    throw refusal("An adjoint needs time.step and a named time.integrator, and no time.stationary.");
  if (
    capabilities.ownStep ||
    capabilities.stepHooks ||
    system.blocks.some(({ algebraic }) => algebraic) ||
    !system.terms.every((term) => "jacobian" in term)
  )
    throw refusal(`This discretisation (${system.description}) has no adjoint by the parameters.`);
}

/** The samples at each time level, up to the last that has any. */
function appointmentsByLevel({ agenda }: Misfit, levels: TimeLevels): Appointment[][] {
  const byLevel = levels.times.map((): Appointment[] => []);
  for (const appointment of agenda) {
    const { step, share } = levels.locate(appointment.t);
    if (Math.abs(share - Math.round(share)) > COINCIDENT)
      throw refusal(
        `An adjoint needs a step to end at every measured time, and none ends at ${brief(appointment.t)}.`,
      );
    byLevel[step + Math.round(share)].push(appointment);
  }
  return byLevel.slice(0, 1 + byLevel.findLastIndex(({ length }) => length > 0));
}

/** One run that keeps its states, and one sweep back through them. */
export function adjointDifferentiator(misfit: Misfit, kind: AdjointKind): Differentiator {
  checkSystem(misfit);
  const { system, problem } = misfit.cost;
  const { size } = system;
  const levels = new TimeLevels(problem.time);
  const byLevel = appointmentsByLevel(misfit, levels);
  if (8 * size * byLevel.length > STORED_BYTES)
    throw refusal("An adjoint keeps every state of a run, which here takes over 1 GB.");
  const states = new Float64Array(size * (byLevel.length + 1));
  const sources = new Sources(misfit, kind !== "adjoint");

  let isTrusted = kind !== "adjoint";

  async function sweep(point: Point, arena: Arena): Promise<readonly number[]> {
    const setting = misfit.moveTo(point);
    const [u, next, costate] = [0, 1, 2].map(() => arena.vector(size));
    system.initial(levels.times[0], u);
    states.set(u.values);
    const lagrangian = new Lagrangian(misfit, point, arena);
    const retreat = retreatOf(kind, { misfit, sources, lagrangian, arena, initial: u });
    for (let n = byLevel.length - 1; n >= 0; n--) {
      next.values.set(states.subarray(n * size, (n + 1) * size));
      for (const appointment of byLevel[n])
        sources.jump(appointment, { ...setting, u: next }, costate, lagrangian);
      if (n === 0) break;
      u.values.set(states.subarray((n - 1) * size, n * size));
      retreat(
        {
          t: levels.times[n - 1],
          dt: levels.lengths[n - 1],
          previousDt: levels.lengths[n - 2] ?? 0,
          u,
          next,
        },
        costate,
      );
      if (lagrangian.isDue) await lagrangian.settle();
      await misfit.pauses.take();
    }
    lagrangian.addEquations(
      { accumulate: (t, _, __, out) => system.initial(t, out) },
      levels.times[0],
      u,
      1,
      costate,
    );
    return lagrangian.settle();
  }

  return async (point, ceiling = Infinity) => {
    let level = 0;
    const evaluation = await misfit.evaluate(point, ({ next }) => states.set(next.values, ++level * size));
    if (!evaluation) return undefined;
    if (evaluation.cost > ceiling) return { cost: evaluation.cost, gradient: point.map(() => 0) };
    const arena = system.arena.child();
    try {
      const gradient = await misfit.attempt(() => sweep(point, arena), { refusalsStand: true });
      if (gradient && !isTrusted) await verifyGradient(misfit, { point, cost: evaluation.cost, gradient });
      isTrusted ||= gradient !== undefined;
      return gradient && { cost: evaluation.cost, gradient };
    } finally {
      arena.dispose();
    }
  };
}
