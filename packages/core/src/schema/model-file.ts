import * as z from "zod";
import { adaptSchema } from "./adapt.js";

const formula = z.union([z.string(), z.number()]);
const formulas = z.record(z.string(), formula);
const regionName = z.union([z.string(), z.number()]).transform(String);
const slot = z.union([z.string(), z.looseObject({ type: z.string() })]);

export const conditionSchema = z.union([
  z.enum(["closed", "outflow"]),
  z.strictObject({
    value: formula.optional(),
    influx: formula.optional(),
    diffusiveInflux: formula.optional(),
  }),
]);

export const speciesSchema = z.strictObject({
  diffusion: z
    .union([formula, z.array(z.union([formula, z.array(formula)]))])
    .optional()
    .describe("D: a formula, a list for a diagonal, or a matrix"),
  velocity: z
    .union([formula, z.array(formula)])
    .optional()
    .describe("b: one formula for each axis"),
  form: z.enum(["conservative", "advective"]).default("conservative").describe("∇·(b u), or b·∇u"),
  reaction: formula.default(0).describe("r, sources included"),
  initial: z
    .union([formula, z.strictObject({ file: z.string(), field: z.string().optional() })])
    .optional()
    .describe("A formula, or a file of values"),
  region: regionName.optional().describe("Where it lives; the whole domain by default"),
  uniform: z
    .union([z.boolean(), z.enum(["cell", "wall"])])
    .default(false)
    .describe("One value for its whole region, for each cell of a tissue, or for each side of each wall"),
  permeability: formula.optional().describe("Of the walls of a tissue, which are otherwise closed"),
  efflux: formula.optional().describe("What a cell passes to its neighbour, per unit measure of wall"),
  continuous: z.boolean().default(false).describe("It does not feel the walls of a tissue"),
  boundary: z
    .union([z.enum(["closed", "outflow"]), z.record(z.string(), z.unknown())])
    .optional()
    .describe("One condition, or region → condition with `default` for the rest"),
});

/** The keys that every domain has, beside the options of its type. */
export const domainExtrasSchema = z.object({
  refine: z.number().int().min(0).max(20).default(0).describe("Levels of uniform refinement"),
  regions: z
    .record(z.string(), z.union([formula, z.strictObject({ of: regionName.optional(), where: formula })]))
    .default({})
    .describe("Name → a condition on x, y, z, or { of, where } for part of another region"),
});

/** Enough to learn the names of a model; numbers elsewhere may be formulas of them. */
export const namesSchema = z.looseObject({
  plugins: z.array(z.string()).default([]).describe("Package names or paths. A plugin is code"),
  parameters: formulas.default({}).describe("Name → a number, or a formula of other parameters"),
  define: formulas.default({}).describe("Name → a formula; `f(a, b)` as a name defines a function"),
  inputs: z
    .record(z.string(), z.strictObject({ file: z.string(), field: z.string().optional() }))
    .default({})
    .describe("Name → a field from a file, such as an optimal control, for use in formulas"),
  kinetics: z
    .union([slot, z.array(slot)])
    .optional()
    .describe("Rates that are added to the species of the same names"),
  species: z.record(z.string(), speciesSchema.nullable()).default({}).describe("Name → its equation"),
  report: formulas.default({}).describe("Name → a formula that gives one number at every output time"),
});

export const modelFileSchema = z.strictObject({
  $schema: z.string().optional(),
  format: z.literal(1).optional().describe("The version of this file format"),
  title: z
    .union([z.string(), z.number()])
    .transform(String)
    .optional()
    .describe("Heads the report and the pictures"),
  seed: z
    .number()
    .int()
    .min(-(2 ** 31))
    .max(2 ** 32 - 1)
    .default(1)
    .describe("Seeds `random()`"),
  ...namesSchema.shape,
  domain: slot.optional().describe("Without it the model is well mixed"),
  tissue: z
    .strictObject({
      cells: z
        .array(z.number().int().positive())
        .optional()
        .describe("Columns, rows and layers of equal cells"),
      regions: z
        .union([z.literal("all"), z.array(regionName)])
        .optional()
        .describe("The subdomains that are its cells"),
      label: formula.optional().describe("A formula of x, y, z with one whole number in each cell"),
    })
    .optional()
    .describe("Cuts the domain into cells with walls between them"),
  transport: slot.optional().describe("A law that couples the fluxes of species"),
  exchanges: z
    .array(z.strictObject({ from: z.string(), to: z.string(), rate: formula, region: regionName.optional() }))
    .default([])
    .describe("What one species loses and another gains"),
  discretisation: slot.optional().describe("By default chosen from the domain and the model"),
  time: z
    .strictObject({
      start: z.number().default(0).describe("The time of the initial state"),
      end: z.number().describe("Where the run stops"),
      step: z.number().positive().optional().describe("Fixed steps"),
      tolerance: z
        .number()
        .min(1e-14)
        .max(0.5)
        .optional()
        .describe("The error of a step, relative to each species; 1e-4"),
      stationary: z
        .number()
        .positive()
        .optional()
        .describe("Stop when the relative rate of change falls below this"),
      integrator: slot.optional().describe("By default chosen from the system"),
    })
    .optional()
    .describe("Without it the problem is steady"),
  adapt: adaptSchema.optional().describe("Refines the mesh where the error is"),
  study: slot.optional().describe("simulate by default, or steady without a time"),
  expect: z
    .record(z.string(), z.tuple([z.number(), z.number().min(0)]))
    .default({})
    .describe("Report → [value, tolerance], checked at the end"),
  output: z
    .strictObject({
      every: z.number().positive().optional().describe("The time between outputs"),
      formats: z.array(z.string()).optional().describe("An empty list writes no fields or pictures"),
    })
    .default({})
    .describe("What goes into the result folder"),
});

type NumbersOrFormulas<Value> = Value extends number
  ? number | string
  : Value extends object
    ? { readonly [Key in keyof Value]: NumbersOrFormulas<Value[Key]> }
    : Value;

/** A model file as an object. */
export type ModelFile = NumbersOrFormulas<z.input<typeof modelFileSchema>>;
export type CheckedFile = z.output<typeof modelFileSchema>;
export type CheckedSpecies = z.output<typeof speciesSchema>;
