import { existsSync } from "node:fs";
import { join, parse } from "node:path";
import type { Summary } from "@morphogen/core";
import { FAILED, INTERRUPTED } from "../exit-status.js";
import { builtInPlugins, run, type RunOptions } from "../library.js";
import { printable } from "../printable.js";
import { terminalServices } from "../services/terminal.js";
import { columns } from "./columns.js";
import { findModel } from "./examples.js";
import { parseSettings } from "./settings.js";

export interface RunFlags {
  readonly out?: string;
  readonly set?: readonly string[];
  readonly json?: boolean;
  readonly resume?: boolean;
  readonly threads?: number;
  readonly shard?: RunOptions["shard"];
  readonly merge?: readonly string[];
  readonly redis?: string;
}

/** `npm` and `npx` pass on the Ctrl-C that the terminal has already sent, so a quick second one is an echo. */
const ECHO_MILLISECONDS = 500;

/** The first Ctrl-C asks the run to stop with a checkpoint; a second one ends the process. */
function abortOnInterrupt(announce: (message: string) => void): AbortSignal {
  const controller = new AbortController();
  let firstAt = 0;
  const interrupt = (): void => {
    if (!controller.signal.aborted) {
      firstAt = performance.now();
      announce("Stopping. Press Ctrl-C again to quit without saving.");
      controller.abort();
    } else if (performance.now() - firstAt > ECHO_MILLISECONDS) process.exit(INTERRUPTED);
  };
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  return controller.signal;
}

function describeSummary(
  { status, reports, results = {}, expectations = [], stats }: Summary,
  out: string,
): string {
  const rounded = (_: string, value: unknown): unknown =>
    typeof value === "number" ? Number(value.toPrecision(10)) : value;
  const verdict = (name: string): string => {
    const checks = expectations.filter(({ report }) => report === name);
    if (checks.length === 0) return "";
    return checks.every(({ met }) => met)
      ? "  (as expected)"
      : `  (expected ${checks[0].expected} ± ${checks[0].tolerance})`;
  };
  const values = columns([
    ...Object.entries(reports).map(
      ([name, value]) => [name, String(rounded(name, value)) + verdict(name)] as const,
    ),
    ...Object.entries(results).map(
      ([name, value]) => [name, typeof value === "string" ? value : JSON.stringify(value, rounded)] as const,
    ),
  ]);
  const work = `${stats.unknowns} unknowns, ${stats.steps > 0 ? `${stats.steps} steps, ` : ""}${stats.seconds.toFixed(2)} s`;
  const page = join(out, "report.html");
  const where = existsSync(page) ? `Open ${page}` : `The results are in ${out}`;
  return [values, `${status === "ok" ? "Done" : "Not done"}: ${work}. ${where}`].filter(Boolean).join("\n");
}

export async function runModel(name: string, flags: RunFlags): Promise<void> {
  const file = findModel(name);
  const out = flags.out ?? join("results", parse(file).name);
  const services = terminalServices(process.stderr);
  const signal = abortOnInterrupt((message) => services.logger.info(message));
  const { redis: url, threads, shard, merge } = flags;
  const jobs =
    url === undefined
      ? undefined
      : await (
          await import("../engines/redis.js")
        ).redisEngine({ url, plugins: builtInPlugins, logger: services.logger });
  // As a plugin, so that the model's own plugins may replace the logger.
  const options = {
    out,
    resume: flags.resume,
    set: parseSettings(flags.set),
    signal,
    threads,
    shard,
    merge,
    services: jobs && { jobs },
    plugins: [{ name: "terminal", services }],
  };
  const { summary } = await run(file, options).finally(() => {
    services.progress.finish();
    jobs?.close();
  });
  if (summary.error) console.error(`error: ${printable(summary.error)}`);
  console.log(flags.json ? JSON.stringify(summary, null, 2) : printable(describeSummary(summary, out)));
  if (summary.status !== "ok") process.exitCode = signal.aborted ? INTERRUPTED : FAILED;
}
