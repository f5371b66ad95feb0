import { brief, InputError, type Study } from "@morphogen/core";
import { AdaptiveSegments } from "./adapt/segments.js";
import { warnOfUnusedDiffusion } from "./well-mixed-note.js";

export const simulate: Study = {
  name: "simulate",
  description: "Follows the model in time; the default when there is a `time`",
  adapts: true,
  check({ time }) {
    if (!time)
      throw new InputError('"simulate" needs "time", with an end. For the steady state, use study: steady.');
  },
  async run(context) {
    warnOfUnusedDiffusion(context);
    const { adapt, time } = context.problem;
    const segments = adapt && time && new AdaptiveSegments(context, adapt, time);
    const run = await context.simulate(segments ?? (await context.discretise()));
    const own = run.system.capabilities.findings?.();
    const findings = segments?.history.findings() ?? (own ? { results: own } : {});
    if (run.t >= (time?.end ?? 0)) return findings;
    context.services.logger.info(`The solution is stationary at t = ${brief(run.t)}.`);
    return { ...findings, results: { ...findings.results, stationaryAt: run.t } };
  },
};
