import type { Plugin } from "@morphogen/core";
import { writers } from "./writers/index.js";

export const ioPlugin: Plugin = { name: "@morphogen/io", writers };
