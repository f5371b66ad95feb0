import { z } from "zod";

export const femOptions = z.strictObject({
  order: z.number().int().min(1).max(2).default(1).describe("The degree of the elements"),
  mass: z
    .enum(["consistent", "lumped"])
    .default("consistent")
    .describe("Lumping takes storage and reactions at the nodes"),
  projection: z
    .enum(["nodal", "lumped", "l2", "ritz"])
    .default("nodal")
    .describe("How initial data become unknowns"),
  stabilisation: z
    .enum(["none", "supg", "vms", "characteristics"])
    .optional()
    .describe("Of convection; by default supg where the cell Péclet number exceeds 1"),
  tau: z.number().nonnegative().optional().describe("supg: a fixed τ, in place of h/(2|b|)·(coth Pe − 1/Pe)"),
  tauFactor: z
    .number()
    .nonnegative()
    .optional()
    .describe("supg: c in τ = c·h/|b| where |b|·h ≥ D, and 0 elsewhere"),
  coarseSpace: z
    .enum(["gradients", "constants", "none"])
    .optional()
    .describe(
      "vms: what the added diffusion spares; gradients by default where the mesh has a coarser parent",
    ),
  coarseSpacing: z
    .number()
    .positive()
    .optional()
    .describe("vms: the coarse cell size H, by default √(h·width)"),
  viscosity: z
    .number()
    .positive()
    .optional()
    .describe("vms: the added diffusivity σ, by default h times the top speed"),
});

export type FemOptions = z.output<typeof femOptions>;
