import { defineConfig } from "vitest/config";
import base from "./vitest.config.js";

export default defineConfig({
  ...base,
  test: {
    ...base.test,
    include: ["validation/*.validate.ts"],
    testTimeout: 3_600_000,
    hookTimeout: 3_600_000,
    reporters: ["verbose", "./validation/table-reporter.mjs"],
  },
});
