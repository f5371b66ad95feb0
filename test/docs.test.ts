// The models and programs in the manual run as they are printed.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { useCommand } from "./support/command.js";
import { filesIn } from "./support/docs.js";
import { solve } from "./support/solve.js";
import { scratchFolder } from "./support/tools.js";

const models = [
  "model-file.md",
  "studies.md",
  "model-reduction.md",
  "sweeps.md",
  "optimal-control.md",
].flatMap((page) => Object.entries(filesIn(page)).map(([name, text]) => [page, name, text]));

it.each(models)("%s: %s meets its expectations", async (_, __, text) => {
  const { summary } = await solve(text);
  expect(summary.error).toBeUndefined();
  expect(summary.expectations?.length ?? summary.results.finished).toBeGreaterThan(0);
});

it("the README's model makes a pattern", async () => {
  const [, text] = /^```yaml\n([^]*?)^```$/m.exec(
    readFileSync(new URL("../README.md", import.meta.url), "utf8"),
  );
  const { summary } = await solve(text, {
    set: { "domain.cells": 48, report: { contrast: "maximum(u) - minimum(u)" } },
  });
  expect(summary.reports.contrast).toBeGreaterThan(0.9);
});

describe("the guide to writing a discretisation", () => {
  const { morphogen, install } = useCommand();
  const files = filesIn("writing-a-discretisation.md");

  function folder(changes = {}) {
    const cwd = scratchFolder({ ...files, ...changes });
    install(cwd, "fast-check");
    return cwd;
  }
  const runKit = (cwd) =>
    execFileSync(process.execPath, ["check-cells.mjs"], { cwd, encoding: "utf8", stdio: "pipe" });

  it("solves its model and passes the kit", () => {
    const cwd = folder();
    expect(morphogen(cwd, "run", "decay.yaml")).toMatchObject({ status: 0 });
    expect(runKit(cwd)).toBe(
      "constants, jacobian, order, mass, quadratic-entropy, boltzmann-entropy, positivity\n",
    );
  });

  it("fails the kit with a misplaced face", () => {
    const cwd = folder({ "cells.mjs": files["cells.mjs"].replace("(i + 1) * h", "(i + 2) * h") });
    expect(() => runKit(cwd)).toThrow(/breaks the law "order"[^]*plugins:\n {2}- \.\/cells\.mjs/);
  });
});
