// Compiles each package into its own dist/, and gathers the types that the bundle needs into dist/types.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { posix } from "node:path";
import { ENTRY_POINTS, ROOT } from "./bundle.mjs";

const COMPILED = ".cache/compiled";

process.chdir(ROOT);
const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

/** `packages/core/src/index.ts` → `core/src/index.js`. */
const compiledName = (source) => posix.relative("packages", source).replace(/\.ts$/, ".js");

function workspaceEntry(specifier) {
  const [, name, ...subpath] = specifier.split("/");
  const { exports } = JSON.parse(readFileSync(`packages/${name}/package.json`, "utf8"));
  return compiledName(posix.join("packages", name, exports[[".", ...subpath].join("/")]));
}

/** Copies a declaration file and all that it reaches, with workspace imports turned into relative ones. */
function gatherTypes(file, gathered) {
  if (gathered.has(file)) return;
  gathered.add(file);
  const declarations = file.replace(/\.js$/, ".d.ts");
  const folder = posix.dirname(file);
  const text = readFileSync(`${COMPILED}/${declarations}`, "utf8").replace(
    /(^(?:import|export) [^"\n]*from |import\()"([^"]+)"/gm,
    (statement, start, specifier) => {
      if (Object.hasOwn(dependencies, specifier.split("/")[0])) return statement;
      const isRelative = specifier.startsWith(".");
      if (!isRelative && !specifier.startsWith("@morphogen/")) {
        throw new Error(
          `The types of ${file} need "${specifier}", which is not a dependency of the root package.`,
        );
      }
      const target = isRelative ? posix.join(folder, specifier) : workspaceEntry(specifier);
      gatherTypes(target, gathered);
      return `${start}"./${posix.relative(folder, target)}"`;
    },
  );
  // TypeScript declares WebAssembly only in its library for browsers.
  const libraries = /\bWebAssembly\.[A-Z]/.test(text) ? '/// <reference lib="dom" />\n' : "";
  mkdirSync(`dist/types/${folder}`, { recursive: true });
  writeFileSync(`dist/types/${declarations}`, libraries + text);
}

rmSync(COMPILED, { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
const flags = [
  "--noEmit",
  "false",
  "--noCheck",
  "--declaration",
  "--rootDir",
  "packages",
  "--outDir",
  COMPILED,
];
execFileSync(process.execPath, [tsc, "-p", "tsconfig.json", ...flags], { stdio: "inherit" });

for (const name of readdirSync(COMPILED)) {
  rmSync(`packages/${name}/dist`, { recursive: true, force: true });
  cpSync(`${COMPILED}/${name}/src`, `packages/${name}/dist`, { recursive: true });
}
cpSync("examples", "packages/cli/dist/examples", { recursive: true });
rmSync("packages/studio/dist", { recursive: true, force: true });
for (const site of ["packages/studio/dist", "packages/cli/dist/studio"])
  cpSync("dist/studio", site, { recursive: true });

const gathered = new Set();
for (const [entry, source] of Object.entries(ENTRY_POINTS)) {
  if (entry === "cli") continue;
  gatherTypes(compiledName(source), gathered);
  writeFileSync(`dist/${entry}.d.ts`, `export * from "./types/${compiledName(source)}";\n`);
}
