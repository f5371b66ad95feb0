import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "@morphogen/core";
import { installation } from "../installation.js";
import { pluginFiles } from "../scaffold/plugin-files.js";
import { reasonOf } from "../services/system-errors.js";

/** What npm accepts as the name of a package. */
function packageName(folder: string): string {
  const letters = basename(resolve(folder)).normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const name = letters.replace(/[^a-z0-9]+/g, "-").replace(/^-|-$/g, "");
  return name === "" || name === "morphogen" ? "morphogen-plugin" : name;
}

export function newPlugin(folder: string): void {
  const product = installation();
  const files = pluginFiles(
    packageName(folder),
    product.name === "morphogen" ? `file:${product.folder}` : undefined,
  );
  try {
    if (existsSync(folder) && readdirSync(folder).some((entry) => entry !== ".git"))
      throw new Error("it is not empty");
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), text);
    }
  } catch (cause) {
    throw new InputError(
      `Cannot make a plugin in ${folder}: ${reasonOf(cause)}. Name a new or empty folder.`,
      { cause },
    );
  }
  console.log(
    `Made a plugin in ${folder}. Run these there:\n  npm install\n  npm test\n  npx morphogen run model.yaml`,
  );
}
