import type { Kinetics, Plugin } from "@morphogen/core";
import * as z from "zod";
import { library } from "./library/index.js";
import { type NetworkOptions, networkOptions } from "./network/options.js";

const network: Kinetics<NetworkOptions> = {
  name: "network",
  description: "Reactions in chemists' notation, with their conserved totals and entropy",
  options: networkOptions,
  create: async (options, context) => (await import("./network/network.js")).createNetwork(options, context),
};

const sbml: Kinetics<{ path: string }> = {
  name: "sbml",
  description: "A model in SBML level 2 or 3 core, with its parameters and initial values",
  options: z.strictObject({ path: z.string().describe("The SBML file") }),
  create: async ({ path }, context) => (await import("./sbml/sbml.js")).loadSbml(path, context),
};

export const kineticsPlugin: Plugin = { name: "@morphogen/kinetics", kinetics: [...library, network, sbml] };
