// Rehearses a release on a copy of the built workspace: applies the changesets, then publishes as a dry run.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { ROOT } from "./bundle.mjs";

const copy = mkdtempSync(join(tmpdir(), "morphogen-release-"));
// A quieter level, as under `npm run --silent`, would hide the lines that are counted below.
const env = { ...process.env, npm_config_loglevel: "notice" };
const shell = (program, ...args) =>
  execFileSync(program, args, { cwd: copy, env, encoding: "utf8", stdio: "pipe" });
const versionIn = (folder) => JSON.parse(readFileSync(join(copy, folder, "package.json"), "utf8")).version;

try {
  const filter = (path) => !["node_modules", ".git", ".cache", "results"].includes(basename(path));
  cpSync(ROOT, copy, { recursive: true, filter });
  const packages = [".", ...readdirSync(join(copy, "packages")).map((name) => `packages/${name}`)];
  for (const modules of packages.map((folder) => join(folder, "node_modules"))) {
    if (existsSync(join(ROOT, modules))) symlinkSync(join(ROOT, modules), join(copy, modules), "junction");
  }

  if (readdirSync(join(copy, ".changeset")).some((file) => file.endsWith(".md"))) {
    const before = versionIn(".");
    shell("npm", "run", "release:version");
    assert.notEqual(versionIn("."), before);
  }
  assert.equal(new Set(packages.map(versionIn)).size, 1, "all packages have one version");

  const flags = ["--recursive", "--dry-run", "--force", "--no-git-checks", "--ignore-scripts"];
  const published = shell("npm", "run", "pnpm", "--", "publish", ...flags).match(/^\+ \S+/gm);
  assert.equal(published?.length, packages.length, `published: ${published}`);
  console.log(`A release would publish ${packages.length} packages at version ${versionIn(".")}.`);
} finally {
  rmSync(copy, { recursive: true, force: true });
}
