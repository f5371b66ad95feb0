// The models and programs in the manual run as they are printed.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { useCommand } from "./support/command.js";
import { anchorsOf, filesIn, PAGES, textOf } from "./support/docs.js";
import { solve, solveFile } from "./support/solve.js";
import { scratchFolder } from "./support/tools.js";

const { morphogen, install } = useCommand();

function folderFor(page, changes = {}) {
  const cwd = scratchFolder({ ...filesIn(page), ...changes });
  install(cwd, "fast-check");
  return cwd;
}

describe.each(PAGES)("%s", (page) => {
  const files = filesIn(page);
  const models = Object.keys(files).filter((name) => name.endsWith(".yaml"));

  it("names each model and program, and its links lead somewhere", () => {
    const text = textOf(page);
    expect(text).not.toMatch(/^```(yaml|js|ts)$/m);
    for (const [link, path, anchor] of text.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)) {
      expect(existsSync(new URL(`../docs/${path || page}`, import.meta.url)), link).toBe(true);
      if (anchor) expect(anchorsOf(path || page), link).toContain(anchor);
    }
  });

  it.each(models)("%s runs, and meets its expectations", async (name) => {
    const cwd = folderFor(page);
    // A plugin imports the bundled package, as a user's would.
    if (files[name].includes("plugins:")) expect(morphogen(cwd, "run", name)).toMatchObject({ status: 0 });
    else expect((await solveFile(join(cwd, name))).summary.error).toBeUndefined();
  });
});

it("the tutorial's commands show what it says", () => {
  const cwd = folderFor("tutorial.md");
  const commands = [...textOf("tutorial.md").matchAll(/^npx morphogen (.*)$/gm)];
  const [first, why, , second] = commands.map(([, line]) => {
    const words = line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ""));
    return JSON.parse(morphogen(cwd, ...words, "--json").stdout);
  });
  expect(why.results.verdict).toBe("turing");
  expect(second.reports.contrast).toBeCloseTo(first.reports.contrast, 1);
  const rows = readFileSync(join(cwd, "results/map/sweep.csv"), "utf8").trim().split("\n").slice(1);
  expect(rows.map((row) => Number(row.split(",")[1]) > 0.01)).toEqual([false, false, true, true]);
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
  const page = "writing-a-discretisation.md";
  const runKit = (cwd) =>
    execFileSync(process.execPath, ["check-cells.mjs"], { cwd, encoding: "utf8", stdio: "pipe" });

  it("passes the kit", () => {
    expect(runKit(folderFor(page))).toBe(
      "constants, jacobian, order, mass, quadratic-entropy, boltzmann-entropy, positivity\n",
    );
  });

  it("fails the kit with a misplaced face", () => {
    const cwd = folderFor(page, {
      "cells.mjs": filesIn(page)["cells.mjs"].replace("(i + 1) * h", "(i + 2) * h"),
    });
    expect(() => runKit(cwd)).toThrow(/breaks the law "order"[^]*plugins:\n {2}- \.\/cells\.mjs/);
  });
});
