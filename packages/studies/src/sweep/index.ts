import { InputError, type Study } from "@morphogen/core";
import { sweepOptions, type SweepOptions } from "./options.js";
import { checkAxes } from "./points.js";

export const sweep: Study<SweepOptions> = {
  name: "sweep",
  description: "Runs another study at many values of the parameters, on many cores or machines",
  options: sweepOptions,
  delegate: ({ study }) => study,
  check(_, options) {
    checkAxes(options);
    const { study } = options;
    if ((typeof study === "object" ? study.type : study) === "sweep")
      throw new InputError('Put all the parameters under one "over".', { path: ["study", "study"] });
  },
  run: async (context, options) => (await import("./run.js")).runSweep(context, options),
};
