import type { StudySpecies } from "@morphogen/core";
import * as z from "zod";

const formula = z.union([z.string(), z.number()]);
const slot = z.looseObject({ type: z.string() });

const control = z.strictObject({
  region: z.union([z.string(), z.number()]).optional().describe("Where it acts; by default the whole domain"),
  min: formula.optional().describe("A formula of x, y, z, t and the parameters"),
  max: formula.optional().describe("A formula of x, y, z, t and the parameters"),
  initial: formula.optional().describe("Where the search starts; by default 0, or the nearest bound"),
  uniform: z.boolean().default(false).describe("One value for its whole region"),
  constant: z.boolean().default(false).describe("The same at all times"),
  space: z
    .enum(["nodes", "cells", "pointwise"])
    .optional()
    .describe("Values at nodes, one in each cell, or recovered from the adjoint at every point"),
});

export const controlOptions = z.strictObject({
  controls: z.record(z.string(), control.nullable()).describe("Name → where it acts, and its bounds"),
  cost: z.array(slot).min(1).describe("Terms, which are added"),
  method: z
    .enum(["sweeps", "all-at-once", "one-shot"])
    .default("sweeps")
    .describe("Solves forwards and backwards in turn, or for state, adjoint and controls together"),
  gradient: z
    .enum(["discrete", "continuous"])
    .optional()
    .describe("sweeps: discretise and then optimise, the default, or the reverse"),
  optimiser: z.union([z.string(), slot]).optional().describe("sweeps: auto by default"),
  hessian: z.enum(["newton", "gauss-newton"]).optional().describe("all-at-once: newton by default"),
  solver: z
    .enum(["direct", "minres", "gmres", "gmres-diagonal"])
    .optional()
    .describe("all-at-once: by default direct in a steady problem, and minres in time"),
  smoothing: z
    .number()
    .positive()
    .optional()
    .describe("one-shot: the width over which the bounds' kinks are rounded"),
  controlMesh: z
    .strictObject({
      tolerance: z.number().positive().describe("Bounds the estimated error of each control in L²"),
      maxCells: z.number().int().positive().optional().describe("By default that of adapt"),
    })
    .optional()
    .describe("With adapt: gives the controls a mesh of their own"),
  tolerance: z
    .number()
    .positive()
    .default(1e-6)
    .describe(
      "The share of the projected gradient that may be left, or the relative size of the last Newton step",
    ),
  iterations: z.number().int().nonnegative().default(500).describe("The most that the optimiser may take"),
  taylorTest: z.boolean().optional().describe("Check the gradient against the cost before the search"),
  storedStates: z
    .number()
    .int()
    .positive()
    .optional()
    .describe("The most steps that a backward sweep holds at once; by default what fits in 256 MB"),
});

export type ControlOptions = z.output<typeof controlOptions>;
export type ControlKeys = Partial<z.output<typeof control>>;

const outline = z.object({
  controls: z.record(
    z.string(),
    z.object({ region: z.unknown().optional(), uniform: z.unknown().optional() }).catch({}),
  ),
});

/** Whatever is wrong with the keys is reported later, when the options are checked in full. */
export function controlSpecies(keys: Readonly<Record<string, unknown>>): StudySpecies[] {
  const controls = outline.safeParse(keys).data?.controls ?? {};
  return Object.entries(controls).map(([name, own]) => ({ name, key: ["controls", name], ...own }));
}
