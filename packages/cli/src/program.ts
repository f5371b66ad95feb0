// Each command is imported when it is used, so that --help does not wait for the solver to load.
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import type { CheckFlags } from "./commands/check.js";
import type { ListFlags } from "./commands/list.js";
import type { RunFlags } from "./commands/run.js";
import type { StudioFlags } from "./commands/studio.js";
import type { WorkerFlags } from "./commands/worker.js";
import { BAD_INPUT } from "./exit-status.js";
import { installation } from "./installation.js";

const repeatable = (flags: string, description: string): Option =>
  new Option(flags, description).argParser((value, earlier: string[] = []) => [...earlier, value]);

const setOption = (): Option =>
  repeatable("--set <key.path=value>", "change one key of the model; may be repeated");
const pluginOption = (): Option =>
  repeatable("--plugin <name>", "also load this package or file; may be repeated");

function positiveInteger(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number, 1 or more.");
  return Number(text);
}

function port(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535)
    throw new InvalidArgumentError("Give a number up to 65535.");
  return Number(text);
}

function shard(text: string): { index: number; count: number } {
  const [, part, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  if (!(part >= 1 && part <= count))
    throw new InvalidArgumentError("Give i/N with i from 1 to N, such as 2/8.");
  return { index: part - 1, count };
}

export function createProgram(): Command {
  const program = new Command("morphogen")
    .description("Solve reaction-diffusion-convection systems from a model file.")
    .version(installation().version)
    .addHelpText(
      "after",
      "\nTry: morphogen run turing\nExit status: 0 done, 1 the solve or an expectation failed, 2 bad input.",
    )
    .exitOverride();
  program
    .command("run")
    .description("solve a model and write its results")
    .argument("<file>", "a model file, or the name of a bundled example")
    .option("--out <folder>", "the result folder (default: results/NAME)")
    .addOption(setOption())
    .option("--json", "print the summary alone, as JSON")
    .option("--resume", "go on from the checkpoint in the result folder")
    .option("--threads <count>", "use at most this many threads", positiveInteger)
    .option("--redis <url>", "send a sweep's runs to the workers of this Redis")
    .option("--shard <i/N>", "do only part i of N of a sweep", shard)
    .option("--merge <folder...>", "take over the finished runs of these shards")
    .action(async (file: string, flags: RunFlags) =>
      (await import("./commands/run.js")).runModel(file, flags),
    );
  program
    .command("check")
    .description("validate a model and say what would be run")
    .argument("<file>", "a model file, or the name of a bundled example")
    .addOption(setOption())
    .option("--json", "print JSON")
    .action(async (file: string, flags: CheckFlags) =>
      (await import("./commands/check.js")).checkModel(file, flags),
    );
  program
    .command("list")
    .description("list the kinetics, schemes, studies and other parts on offer")
    .argument("[what...]", "a kind such as kinetics, or a model file whose plugins to include")
    .addOption(pluginOption())
    .option("--json", "print JSON")
    .action(async (what: string[], flags: ListFlags) =>
      (await import("./commands/list.js")).listParts(what, flags),
    );
  program
    .command("examples")
    .description("list the bundled examples, or print one")
    .argument("[name]", "the example to print")
    .action(async (name?: string) => (await import("./commands/examples.js")).showExamples(name));
  program
    .command("schema")
    .description("print the JSON Schema of model files, for editors")
    .argument("[file]", "a model file whose plugins to include")
    .addOption(pluginOption())
    .action(async (file: string | undefined, flags: ListFlags) =>
      (await import("./commands/schema.js")).printSchema(file, flags),
    );
  program
    .command("studio")
    .description("edit a model and watch it run, in a browser")
    .argument("[file]", "a model file, or the name of a bundled example")
    .option("--port <number>", "serve on this port of this machine; 0 takes any that is free", port)
    .addOption(new Option("--export <folder>", "write the page as a static site instead").conflicts("port"))
    .action(async (file: string | undefined, flags: StudioFlags) =>
      (await import("./commands/studio.js")).runStudio(file, flags),
    );
  program
    .command("worker")
    .description("do the runs of sweeps that are sent through Redis")
    .requiredOption("--redis <url>", "the Redis to serve")
    .addOption(pluginOption())
    .option(
      "--lease <seconds>",
      "hand a run to another worker after this long a silence",
      positiveInteger,
      60,
    )
    .action(async (flags: WorkerFlags) => (await import("./commands/worker.js")).runWorker(flags));
  program
    .command("new")
    .description("start a package of your own: morphogen new plugin FOLDER")
    .command("plugin")
    .description("make a TypeScript package with a kinetics, a model file and tests")
    .argument("<folder>", "a new or empty folder")
    .action(async (folder: string) => (await import("./commands/new-plugin.js")).newPlugin(folder));
  return program;
}

/** Sets `process.exitCode`. */
export async function runCommand(argv: readonly string[]): Promise<void> {
  try {
    await createProgram().parseAsync(argv);
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
    else (await import("./commands/failure.js")).reportFailure(error);
  }
}
