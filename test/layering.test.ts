import { existsSync, readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { describe, expect, test } from "vitest";

/** A package imports only from the rows above its own. */
const LAYERS = [
  ["wasm"],
  ["expr"],
  ["linalg"],
  ["mesh"],
  ["core"],
  ["assembly"],
  ["kinetics", "integrators", "grid", "fem", "dg", "fvm", "rbf", "mor", "control", "studies", "io"],
  ["preset"],
  ["testkit"],
  ["cli"],
  ["studio"],
];

/** The one plugin package that may import another: dG builds on the elements of `fem`. */
const EXCEPTIONS = ["dg → fem"];

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const folderOf = (name) => join(ROOT, "packages", name);
const manifestOf = (name) => JSON.parse(readFileSync(join(folderOf(name), "package.json"), "utf8"));
const layerOf = (name) => LAYERS.findIndex((row) => row.includes(name));
const packageOf = (specifier) => specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
const isNodeEntry = (file) => /^node(\.ts$|[\\/])/.test(file);

function importsOf(name) {
  const source = join(folderOf(name), "src");
  return readdirSync(source, { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .flatMap((file) =>
      ts
        .preProcessFile(readFileSync(join(source, file), "utf8"))
        .importedFiles.map(({ fileName: specifier }) => {
          const target = specifier.startsWith(".")
            ? relative(source, resolve(source, dirname(file), specifier))
            : undefined;
          return { file, specifier, target: target?.replace(/\.js$/, ".ts") };
        }),
    );
}

const packages = readdirSync(join(ROOT, "packages")).filter((name) =>
  existsSync(join(folderOf(name), "package.json")),
);

describe.each(packages)("%s", (name) => {
  const { dependencies, peerDependencies } = manifestOf(name);
  const declared = Object.keys({ ...dependencies, ...peerDependencies });
  const imports = importsOf(name);
  const outside = imports.filter(({ target, specifier }) => target === undefined && !isBuiltin(specifier));

  test("depends only on the layers above it", () => {
    expect(layerOf(name), "its row in LAYERS").toBeGreaterThanOrEqual(0);
    const used = declared
      .filter((other) => other.startsWith("@morphogen/"))
      .map((other) => other.split("/")[1]);
    expect(
      used.filter((other) => layerOf(other) >= layerOf(name) && !EXCEPTIONS.includes(`${name} → ${other}`)),
    ).toEqual([]);
  });

  test("imports only what it declares", () => {
    expect(outside.filter(({ specifier }) => !declared.includes(packageOf(specifier)))).toEqual([]);
  });

  test("reaches other packages only through their entry points", () => {
    expect(imports.filter(({ target }) => target?.startsWith(".."))).toEqual([]);
    const isEntry = ([, other, ...path]) => [".", ...path].join("/") in manifestOf(other).exports;
    expect(
      outside.filter(
        ({ specifier }) => specifier.startsWith("@morphogen/") && !isEntry(specifier.split("/")),
      ),
    ).toEqual([]);
  });

  if (name === "cli") return;

  test("uses Node only behind an entry point named node", () => {
    const needsNode = ({ specifier, target = "" }) =>
      isBuiltin(specifier) || isNodeEntry(target) || /^@morphogen\/.*\/node$/.test(specifier);
    expect(imports.filter((entry) => needsNode(entry) && !isNodeEntry(entry.file))).toEqual([]);
  });
});
