import * as z from "zod";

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
  coupling: z
    .enum(["monolithic", "gauss-seidel", "jacobi", "robin-robin"])
    .default("monolithic")
    .describe("How the cells of a tissue are solved: together, or one by one in sweeps"),
  sweepTolerance: z
    .number()
    .positive()
    .max(0.1)
    .default(1e-10)
    .describe("The relative change at which sweeps stop"),
  maxSweeps: z.number().int().positive().default(2000).describe("A solve that needs more sweeps fails"),
  robin: z
    .number()
    .positive()
    .default(0.2)
    .describe("robin-robin: the Robin term, as a multiple of the diagonal of a cell's matrix on the wall"),
});

export type FemOptions = z.output<typeof femOptions>;
