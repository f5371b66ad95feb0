import { brief, InputError, type Study } from "@morphogen/core";
import { warnOfUnusedDiffusion } from "./well-mixed-note.js";

export const simulate: Study = {
  name: "simulate",
  description: "Follows the model in time; the default when there is a `time`",
  check({ time }) {
    if (!time)
      throw new InputError('"simulate" needs "time", with an end. For the steady state, use study: steady.');
  },
  async run(context) {
    warnOfUnusedDiffusion(context);
    const run = await context.simulate(await context.discretise());
    if (run.t >= (context.problem.time?.end ?? 0)) return {};
    context.services.logger.info(`The solution is stationary at t = ${brief(run.t)}.`);
    return { results: { stationaryAt: run.t } };
  },
};
