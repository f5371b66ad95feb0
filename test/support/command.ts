import { spawn, spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll } from "vitest";
import { bundle, ROOT } from "../../scripts/bundle.mjs";

/** Bundles the package for the tests of one file, so that they try what users get. */
export function useCommand({ studio = false } = {}) {
  const folder = join(ROOT, ".cache", `command-${process.pid}`);
  const script = join(folder, "dist", "cli.js");
  beforeAll(async () => {
    await bundle(join(folder, "dist"), { studio });
    copyFileSync(join(ROOT, "package.json"), join(folder, "package.json"));
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return {
    /** Runs the command to its end in the folder `cwd`. */
    morphogen: (cwd, ...args) => spawnSync(process.execPath, [script, ...args], { cwd, encoding: "utf8" }),
    start: (cwd, ...args) => spawn(process.execPath, [script, ...args], { cwd }),
    /** Makes `morphogen`, and some of the workspace's own dependencies, importable from `cwd`. */
    install(cwd, ...others) {
      mkdirSync(join(cwd, "node_modules"), { recursive: true });
      symlinkSync(folder, join(cwd, "node_modules", "morphogen"), "junction");
      for (const name of others)
        symlinkSync(join(ROOT, "node_modules", name), join(cwd, "node_modules", name), "junction");
    },
  };
}
