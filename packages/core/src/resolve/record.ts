// What is kept of a resolved model file: a copy for people, and a fingerprint for restarts.
import { Document, isScalar, visit } from "yaml";
import type { Model } from "../contracts/index.js";
import { hashFormula } from "../hash.js";
import { applyChanges, isRecord, valueAt, withValue, type Changes } from "../source/changes.js";
import type { Resolver } from "./resolver.js";

/** These can change between a run and its restart. */
const NOT_IN_FINGERPRINT: readonly string[] = [
  "$schema",
  "format",
  "title",
  "plugins",
  "report",
  "expect",
  "output",
  "time.end",
];

function replaceText(data: unknown, from: string, to: string): unknown {
  if (Array.isArray(data)) return data.map((entry) => replaceText(entry, from, to));
  if (!isRecord(data)) return data === from ? to : data;
  return Object.fromEntries(
    Object.entries(data).map(([key, value]) => [key, key === "type" ? value : replaceText(value, from, to)]),
  );
}

export function portableText(
  resolver: Resolver,
  data: unknown,
  choices: Changes,
  file: string | undefined,
): string {
  const { files } = resolver.scope.services;
  const absolute = (path: string): string => files.absolute?.(path) ?? path;
  let portable = applyChanges({ format: 1, ...(data as object) }, choices);
  for (const { key, given, resolved } of resolver.paths) {
    portable = withValue(portable, key, replaceText(valueAt(portable, key), given, absolute(resolved)));
  }
  const plugins = valueAt(data, ["plugins"]) as readonly string[] | undefined;
  if (plugins) {
    const isPath = (specifier: string): boolean => /^\.|\.[cm]?[jt]s$/i.test(specifier);
    portable = withValue(
      portable,
      ["plugins"],
      plugins.map((entry) => (isPath(entry) ? absolute(files.resolve(entry, file)) : entry)),
    );
  }
  const document = new Document(portable, { aliasDuplicateObjects: false });
  visit(document, {
    Seq: (_, list) =>
      void (list.flow = list.items.every((item) => isScalar(item) && typeof item.value === "number")),
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

function flatten(data: unknown, key: string): [string, string][] {
  if (NOT_IN_FINGERPRINT.includes(key) || data === undefined) return [];
  if (!isRecord(data)) return [[key.replace(/\.type$/, ""), JSON.stringify(data)]];
  return Object.entries(data).flatMap(([name, value]) =>
    flatten(value, key === "" ? name : `${key}.${name}`),
  );
}

export function fingerprintOf(
  resolver: Resolver,
  data: unknown,
  choices: Changes,
  model: Model,
): Record<string, string> {
  // A file counts by its contents, so it may be moved.
  const withoutPaths = resolver.paths.reduce(
    (rest, { key, given }) => withValue(rest, key, replaceText(valueAt(rest, key), given, "a file")),
    applyChanges(data, choices),
  );
  return Object.fromEntries([
    ...flatten(withoutPaths, ""),
    ...Object.entries(resolver.fileHashes).map(
      ([key, hash]) => [`the hash of the file of ${key}`, hash] as const,
    ),
    // A plugin can change these without any change to the file.
    ["the order of the species", model.species.map(({ name }) => name).join(", ")],
    ...model.species.map(
      ({ name, reaction }) => [`the hash of the reaction of ${name}`, hashFormula(reaction)] as const,
    ),
    ...Object.entries(model.parameters).map(
      ([name, value]) => [`the value of ${name}`, String(value)] as const,
    ),
  ]);
}
