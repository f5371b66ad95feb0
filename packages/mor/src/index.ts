import {
  checkFreeParameter,
  InputError,
  type Discretisation,
  type Plugin,
  type Reducer,
  type Study,
} from "@morphogen/core";
import * as z from "zod";
import {
  correctedDeimOptions,
  correctedOptions,
  deimOptions,
  laplacianOptions,
  podOptions,
  type PodOptions,
} from "./reducers/options.js";
import { reduceOptions, type ReduceOptions } from "./study/options.js";

function pod(name: string, description: string, options: z.ZodType<PodOptions>): Reducer<PodOptions> {
  const variant = { name, interpolates: name.includes("deim"), corrected: name.endsWith("corrected") };
  return {
    name,
    description,
    options,
    replay: variant.corrected,
    train: async (context, given) =>
      new (await import("./reducers/pod.js")).PodTraining(context, variant, given),
  };
}

const laplacian: Reducer<z.output<typeof laplacianOptions>> = {
  name: "laplacian",
  description: "Galerkin's method on the slowest modes of the diffusion; it needs no training",
  options: laplacianOptions,
  untrained: true,
  train: (context, { rank }) => ({
    snapshot() {},
    finish: async () => (await import("./reducers/laplacian.js")).laplacianReduction(context, rank),
  }),
};

const reduce: Study<ReduceOptions> = {
  name: "reduce",
  description: "Trains a reduced model, runs it at the file's own parameters, and estimates its error",
  options: reduceOptions,
  reportNames: ["estimate", "error"],
  check(problem, { train }) {
    if (!problem.time) throw new InputError('"reduce" needs "time", with an end.');
    for (const name of Object.keys(train)) checkFreeParameter(problem, name, ["study", "train", name]);
  },
  async run(context, options) {
    const { time, model } = context.problem;
    const { contribution } = context.choose("reducers", options.reducer, ["reducer"]);
    const other = Object.entries(options.train).find(([name, values]) =>
      values.some((value) => value !== model.parameters[name]),
    );
    if (other && (contribution.replay || contribution.untrained)) {
      const reason = contribution.replay
        ? 'only replays the run that it was trained on. To predict, use "pod" or "pod-deim"'
        : "is not trained";
      throw new InputError(`"${contribution.name}" ${reason}. Remove "train".`, {
        path: ["study", "train", other[0]],
      });
    }
    return time ? (await import("./study/reduce.js")).reduce(context, time, options) : {};
  },
};

const reduced: Discretisation<{ path: string }> = {
  name: "reduced",
  description: "A reduced model that the reduce study has saved",
  options: z.strictObject({ path: z.string().describe("Its reduced.bin") }),
  treats: [],
  wraps: true,
  discretise: async (context, { path }) => (await import("./saved-model.js")).loadReducedModel(context, path),
};

export const morPlugin: Plugin = {
  name: "@morphogen/mor",
  reducers: [
    pod(
      "pod",
      "Proper orthogonal decomposition; nonlinear terms still cost what the full model's do",
      podOptions,
    ),
    pod(
      "pod-deim",
      "POD with nonlinear terms evaluated at a few points, so that a step's cost is free of the mesh",
      deimOptions,
    ),
    pod(
      "pod-corrected",
      "POD with the correction of Alla, Monti and Sgura: a replay of its training run",
      correctedOptions,
    ),
    pod(
      "pod-deim-corrected",
      "The same replay, with the terms evaluated at a few points",
      correctedDeimOptions,
    ),
    laplacian,
  ],
  studies: [reduce],
  discretisations: [reduced],
};
