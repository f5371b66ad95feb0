import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { didYouMean, InputError } from "@morphogen/core";
import { parse } from "yaml";
import { examplesFolder } from "../installation.js";
import { columns } from "./columns.js";

const exampleFile = (name: string): string => join(examplesFolder(), `${name}.yaml`);

function exampleNames(): string[] {
  return readdirSync(examplesFolder())
    .filter((file) => file.endsWith(".yaml"))
    .map((file) => basename(file, ".yaml"))
    .sort();
}

/** A file of that name wins over a bundled example. */
export function findModel(name: string): string {
  if (existsSync(name) && !statSync(name).isDirectory()) return name;
  const examples = exampleNames();
  if (examples.includes(name)) return exampleFile(name);
  if (existsSync(name) || /[./\\]/.test(name)) return name;
  const hint = didYouMean(name, [
    ...examples,
    ...readdirSync(".").filter((file) => /\.(ya?ml|json)$/i.test(file)),
  ]);
  throw new InputError(
    `"${name}" is neither a file nor a bundled example.${hint} "morphogen examples" lists them.`,
  );
}

export function showExamples(name?: string): void {
  const names = exampleNames();
  const textOf = (example: string): string => readFileSync(exampleFile(example), "utf8");
  if (name === undefined) {
    console.log(
      columns(names.map((example) => [example, (parse(textOf(example)) as { title?: string }).title ?? ""])),
    );
    console.error(
      '\nRun one with "morphogen run NAME", or copy it with "morphogen examples NAME > model.yaml".',
    );
  } else if (names.includes(name)) process.stdout.write(textOf(name));
  else throw new InputError(`There is no example "${name}".${didYouMean(name, names)}`);
}
