import type { Plugin } from "@morphogen/core";
import { fieldReaders } from "./readers/index.js";
import { writers } from "./writers/index.js";

export const ioPlugin: Plugin = {
  name: "@morphogen/io",
  writers,
  fieldReaders,
  services: {
    tables: { readColumns: async (...args) => (await import("./tables/columns.js")).readColumns(...args) },
  },
};
