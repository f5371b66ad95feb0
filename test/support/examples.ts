import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";

export const examplePath = (name) => fileURLToPath(new URL(`../../examples/${name}`, import.meta.url));

export const EXAMPLES = readdirSync(examplePath("")).filter((name) => name.endsWith(".yaml"));
