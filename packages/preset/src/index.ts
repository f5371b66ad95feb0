import { controlPlugin } from "@morphogen/control";
import type { Plugin } from "@morphogen/core";
import { dgPlugin } from "@morphogen/dg";
import { femPlugin } from "@morphogen/fem";
import { fvmPlugin } from "@morphogen/fvm";
import { gridPlugin } from "@morphogen/grid";
import { integratorsPlugin } from "@morphogen/integrators";
import { ioPlugin } from "@morphogen/io";
import { kineticsPlugin } from "@morphogen/kinetics";
import { automaticSolver } from "@morphogen/linalg";
import { morPlugin } from "@morphogen/mor";
import { rbfPlugin } from "@morphogen/rbf";
import { studiesPlugin } from "@morphogen/studies";
import { defaultChoices } from "./defaults.js";
import { domainTypes } from "./domains/index.js";

const schemes = [gridPlugin, femPlugin, dgPlugin, fvmPlugin, rbfPlugin];

const presetPlugin: Plugin = {
  name: "@morphogen/preset",
  domains: domainTypes,
  services: { linearSolver: automaticSolver },
  defaults: defaultChoices(schemes.flatMap((plugin) => plugin.discretisations ?? [])),
};

/** All that Morphogen ships, as ordinary plugins. */
export const defaultPlugins: readonly Plugin[] = [
  presetPlugin,
  kineticsPlugin,
  ...schemes,
  integratorsPlugin,
  studiesPlugin,
  morPlugin,
  controlPlugin,
  ioPlugin,
];
