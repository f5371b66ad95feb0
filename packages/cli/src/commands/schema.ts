import { modelFileJsonSchema } from "@morphogen/core";
import type { ListFlags } from "./list.js";
import { scopeWith } from "./scope.js";

export async function printSchema(file: string | undefined, flags: ListFlags): Promise<void> {
  const scope = await scopeWith(file, flags.plugin);
  console.log(JSON.stringify(modelFileJsonSchema(scope), null, 2));
}
