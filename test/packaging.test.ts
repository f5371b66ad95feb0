// The tarball itself is installed and tried by scripts/check-package.mjs, which needs the registry.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ENTRY_POINTS } from "../scripts/bundle.mjs";

const locate = (path) => new URL(`../${path}`, import.meta.url);
const read = (path) => readFileSync(locate(path), "utf8");
const root = JSON.parse(read("package.json"));
const manifests = readdirSync(locate("packages"))
  .map((name) => `packages/${name}/package.json`)
  .filter((path) => existsSync(locate(path)))
  .map((path) => JSON.parse(read(path)));

test("npm can read the root package, as it does on an install from git", () => {
  expect(read("package.json")).not.toContain('"workspace:');
});

test("the lockfile names no registry", () => {
  expect(read("pnpm-lock.yaml")).not.toMatch(/tarball:|resolution:.*https?:/);
});

test("the root package offers exactly what is bundled", () => {
  const offered = [root.bin.morphogen, ...Object.values(root.exports)].filter((path) => path.endsWith(".js"));
  const bundled = Object.keys(ENTRY_POINTS).map((entry) => `dist/${entry}.js`);
  expect(offered.map((path) => path.replace(/^\.\//, "")).sort()).toEqual(bundled.sort());
});

test.each(manifests.map((manifest) => [manifest.name, manifest]))(
  "%s publishes each entry point from dist",
  (_, manifest) => {
    const built = Object.entries(manifest.exports).map(([entry, path]) => [
      entry,
      path.replace(/^\.\/src(.*)\.ts$/, "./dist$1.js"),
    ]);
    expect(manifest.publishConfig.exports).toEqual(Object.fromEntries(built));
    expect(manifest).toMatchObject({ version: root.version, license: "MIT", files: ["dist"] });
  },
);
