import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";

/** Debian's own Python, which sees the python3-* packages. */
export const PYTHON = "/usr/bin/python3";

/** Skips the running test when a program is absent, unless CI has promised that all are there. */
function need(context, name, command, args) {
  if (spawnSync(command, args).status === 0) return;
  if (process.env.MORPHOGEN_REQUIRE_TOOLS) throw new Error(`${name} is needed, but absent.`);
  context.skip(`needs ${name}, which is absent`);
}

export const needMeshio = (context) => need(context, "python3-meshio", PYTHON, ["-c", "import meshio"]);
export const needRedis = (context) => need(context, "Redis", "redis-server", ["--version"]);
export const needChromium = (context) => need(context, "Chromium", "chromium", ["--version"]);

/** A folder with these files, which is removed when the running test ends. */
export function scratchFolder(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "morphogen-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}
