import type { KeyPath } from "@morphogen/core";
import { slotName, valueAt } from "./reading.js";

/** The parts of JSON Schema that the schema of model files uses. */
export interface Schema {
  readonly description?: string;
  readonly type?: string | readonly string[];
  readonly const?: unknown;
  readonly enum?: readonly unknown[];
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema | boolean;
  readonly items?: Schema;
  readonly anyOf?: readonly Schema[];
  readonly oneOf?: readonly Schema[];
  readonly $ref?: string;
  readonly $defs?: Readonly<Record<string, Schema>>;
}

export interface Offer {
  readonly name: string;
  readonly description?: string;
}

function alternatives(root: Schema, schema: Schema): Schema[] {
  const target = schema.$ref && root.$defs?.[schema.$ref.replace("#/$defs/", "")];
  if (target) return alternatives(root, target);
  return (schema.anyOf ?? schema.oneOf)?.flatMap((one) => alternatives(root, one)) ?? [schema];
}

function childOf(schema: Schema, key: string | number): Schema | undefined {
  if (typeof key === "number") return schema.items;
  if (schema.properties && Object.hasOwn(schema.properties, key)) {
    const child = schema.properties[key];
    return key === "type" ? { ...child, description: schema.description } : child;
  }
  return typeof schema.additionalProperties === "object" ? schema.additionalProperties : undefined;
}

/** Keeps the alternatives that suit the `type` of a slot. Until it has one, only that key is on offer. */
function narrowed(schemas: readonly Schema[], type: string | undefined): Schema[] {
  return schemas.flatMap((schema) => {
    const own = schema.properties?.type;
    if (own?.const === undefined || own.const === type) return [schema];
    return type === undefined ? [{ properties: { type: own } }] : [];
  });
}

const typeAt = (data: unknown, path: KeyPath): string | undefined =>
  valueAt(data, [...path, "type"]) === undefined ? undefined : slotName(data, path);

/** All that may stand at a key. */
export function schemasAt(root: Schema, path: KeyPath, data?: unknown): Schema[] {
  return path.reduce<Schema[]>(
    (schemas, key, depth) =>
      (key === "type" ? schemas : narrowed(schemas, typeAt(data, path.slice(0, depth))))
        .flatMap((schema) => childOf(schema, key) ?? [])
        .flatMap((child) => alternatives(root, child)),
    [root],
  );
}

const distinct = (offers: readonly Offer[]): Offer[] => [
  ...new Map(offers.map((offer) => [offer.name, offer])).values(),
];

/** The keys that the mapping at `path` may have, and does not have yet. */
export function keysAt(root: Schema, path: KeyPath, data: unknown): Offer[] {
  const offers = narrowed(schemasAt(root, path, data), typeAt(data, path))
    .flatMap((schema) => Object.entries(schema.properties ?? {}))
    .filter(([name]) => !name.startsWith("$") && valueAt(data, [...path, name]) === undefined);
  return distinct(offers.map(([name, { description }]) => ({ name, description })));
}

/** The fixed words that may stand at a key. */
export function wordsAt(root: Schema, path: KeyPath, data?: unknown): Offer[] {
  const offers = schemasAt(root, path, data).flatMap((schema): Offer[] => {
    const named = schema.const ?? schema.properties?.type?.const;
    if (typeof named === "string") return [{ name: named, description: schema.description }];
    const words = schema.type === "boolean" ? [true, false] : (schema.enum ?? []);
    return words.map((word) => ({ name: String(word) }));
  });
  return distinct(offers);
}
