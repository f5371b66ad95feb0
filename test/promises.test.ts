// What is released keeps working. A snapshot here may gain lines (`npx vitest run test/promises -u`), but a line that
// goes or changes is a break.
import { createScope, modelFileJsonSchema } from "@morphogen/core";
import { expect, it } from "vitest";
import { builtInPlugins } from "../packages/cli/src/library.js";
import { createProgram } from "../packages/cli/src/program.js";
import { referencePage } from "./support/reference.js";
import { exportedSurface } from "./support/surface.js";

function commandsOf(command, above = []) {
  const words = [...above, command.name()];
  const usage = command.registeredArguments.map((argument) =>
    argument.required ? `<${argument.name()}>` : `[${argument.name()}]`,
  );
  return [
    [...words, ...usage].join(" "),
    ...command.options.map(({ flags }) => `  ${flags}`),
    ...command.commands.flatMap((inner) => commandsOf(inner, words)),
  ];
}

it("the packages export what is on record", async () => {
  await expect(exportedSurface()).toMatchFileSnapshot("promises/exports.txt");
});

it("the commands and flags are those on record", async () => {
  await expect(`${commandsOf(createProgram()).join("\n")}\n`).toMatchFileSnapshot("promises/commands.txt");
});

it("the reference lists the keys and parts that there are", async () => {
  const schema = modelFileJsonSchema(createScope({ plugins: builtInPlugins }));
  await expect(referencePage(schema)).toMatchFileSnapshot("../docs/reference.md");
});
