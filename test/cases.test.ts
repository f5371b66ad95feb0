// Every model file in cases/ meets its own `expect`.
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { needShared, sharedPath } from "./support/shared.js";
import { solve } from "./support/solve.js";

const folder = fileURLToPath(new URL("cases/", import.meta.url));

it.for(readdirSync(folder).filter((name) => name.endsWith(".yaml")))("%s", async (name, context) => {
  const text = readFileSync(folder + name, "utf8");
  // Such a file names data of another project, as if it lay in the reference folder.
  const usesSharedData = text.includes("../data/");
  if (usesSharedData) needShared(context);
  const pluginLoader = { load: async (specifier) => (await import(folder + specifier)).default };
  const { summary } = await solve(text, {
    file: usesSharedData ? sharedPath(`cases/${name}`) : folder + name,
    services: { pluginLoader },
  });
  expect(summary.error).toBeUndefined();
  // A sweep holds each of its runs to the expectations.
  expect(summary.expectations?.length ?? summary.results.finished).toBeGreaterThan(0);
});
