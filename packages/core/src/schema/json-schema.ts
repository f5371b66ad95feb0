import * as z from "zod";
import type { Scope } from "../container/scope.js";
import type { Contribution, Json, Kinetics } from "../contracts/index.js";
import { isRecord, withValue, valueAt } from "../source/changes.js";
import { conditionSchema, domainExtrasSchema, modelFileSchema, speciesSchema } from "./model-file.js";

type Schema = Record<string, unknown>;

const FORMULA: Schema = { type: ["string", "number"] };

function toJsonSchema(schema: z.ZodType): Schema {
  const converted: Schema = z.toJSONSchema(schema, {
    io: "input",
    unrepresentable: "any",
    // Wherever a number is expected, a formula may stand.
    override: ({ jsonSchema }) => {
      const isNumber = jsonSchema.type === "number" || jsonSchema.type === "integer";
      if (isNumber && jsonSchema.const === undefined)
        Object.assign(jsonSchema, { type: [jsonSchema.type, "string"] });
    },
  });
  delete converted.$schema;
  return converted;
}

function propertiesOf(schema: Schema): Schema {
  return isRecord(schema.properties) ? schema.properties : {};
}

function slotSchema<Entry extends Contribution>(
  entries: readonly Entry[],
  extras?: (entry: Entry) => Schema,
): Schema {
  const detailed = entries.map((entry) => {
    const own = entry.options ? toJsonSchema(entry.options) : {};
    const more = extras?.(entry) ?? {};
    return {
      type: "object",
      description: entry.description,
      properties: { type: { const: entry.name }, ...propertiesOf(more), ...propertiesOf(own) },
      required: ["type", ...((own.required as string[] | undefined) ?? [])],
      additionalProperties: more.additionalProperties ?? false,
    };
  });
  return { anyOf: [{ enum: entries.map((entry) => entry.name) }, ...detailed] };
}

function kineticsExtras(kinetics: Kinetics): Schema {
  const species = {
    type: "object",
    description: "Its species → the model's",
    additionalProperties: { type: "string" },
  };
  // The parameters of a kinetics that is built from options are not known beforehand.
  if ("create" in kinetics) return { properties: { species }, additionalProperties: FORMULA };
  const parameters = Object.entries(kinetics.parameters ?? {}).map(
    ([name, value]) => [name, typeof value === "object" ? FORMULA : { ...FORMULA, default: value }] as const,
  );
  return { properties: { species, ...Object.fromEntries(parameters) } };
}

/** The JSON Schema of model files, with everything that the scope's plugins bring. */
export function modelFileJsonSchema(scope: Scope): Json {
  const boundary = z
    .union([conditionSchema, z.record(z.string(), conditionSchema)])
    .optional()
    .describe(speciesSchema.shape.boundary.description ?? "");
  const species = z
    .record(z.string(), speciesSchema.extend({ boundary }).nullable())
    .optional()
    .describe(modelFileSchema.shape.species.description ?? "");
  const kinetics = { $ref: "#/$defs/kinetics" };
  const slots: [string, Schema][] = [
    ["kinetics", { anyOf: [kinetics, { type: "array", items: kinetics }] }],
    ["domain", slotSchema(scope.list("domains"), () => toJsonSchema(domainExtrasSchema))],
    ["transport", slotSchema(scope.list("transports"))],
    ["discretisation", slotSchema(scope.list("discretisations"))],
    ["adapt.properties.estimator", slotSchema(scope.list("estimators"))],
    ["study", slotSchema(scope.list("studies"))],
    ["time.properties.integrator", slotSchema(scope.list("integrators"))],
    [
      "output.properties.formats",
      { type: "array", items: { enum: scope.list("writers").map(({ name }) => name) } },
    ],
  ];
  const outline: unknown = {
    $schema: "https://json-schema.org/draft/2020-12/schema",
    title: "Morphogen model",
    ...toJsonSchema(modelFileSchema.extend({ species })),
    $defs: {
      kinetics: slotSchema(scope.list("kinetics"), kineticsExtras),
      costFunctional: slotSchema(scope.list("costFunctionals")),
      optimiser: slotSchema(scope.list("optimisers")),
      reducer: slotSchema(scope.list("reducers")),
    },
  };
  return slots.reduce((schema, [key, slot]) => {
    const path = ["properties", ...key.split(".")];
    return withValue(schema, path, { description: valueAt(schema, [...path, "description"]), ...slot });
  }, outline) as Json;
}
