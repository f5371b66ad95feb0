import { execute, formatError, InputError, type Json, type Outcome } from "@morphogen/core";
import { reportPage } from "@morphogen/io/views";
import { defaultPlugins } from "@morphogen/preset";
import { type Fault, MODEL_FILE, type Order, type Tell } from "../messages.js";
import type { MemoryFolder } from "./memory-folder.js";
import type { PagePilot } from "./page-pilot.js";
import { servicesWith } from "./surroundings.js";

const PROGRESS_MILLISECONDS = 50;

interface Crew {
  readonly pilot: PagePilot;
  readonly folder: MemoryFolder;
  readonly tell: Tell;
}

function faultOf(error: unknown): Fault {
  const place = InputError.is(error) ? error.details.place : undefined;
  if (!InputError.is(error) || place?.file !== MODEL_FILE) return { message: formatError(error) };
  const message = formatError(new InputError(error.message, { path: error.details.path }));
  return { message, line: place.line, column: place.column };
}

/** The report is shown even if the model's formats leave it out of the folder. */
async function reportOf(outcome: Outcome, folder: MemoryFolder): Promise<string> {
  const written = await folder.read("report.html");
  return written ? new TextDecoder().decode(written) : reportPage(outcome, [], []);
}

/** Runs a model as the command does, and tells the page how it goes. */
export async function solve(
  { text, files, from }: Extract<Order, { kind: "load" }>,
  { pilot, folder, tell }: Crew,
): Promise<void> {
  let progressDue = 0;
  const progress = {
    update(fraction: number, label: string): void {
      if (performance.now() < progressDue) return;
      progressDue = performance.now() + PROGRESS_MILLISECONDS;
      tell({ kind: "progress", fraction, label });
    },
    finish(): void {},
  };
  const logger = {
    info: (message: string) => tell({ kind: "info", message }),
    warn: (message: string) => tell({ kind: "warning", message }),
  };
  const set: Record<string, Json> = from ? { "time.start": from.t, "time.end": from.t + from.span } : {};
  pilot.initial = from?.state;
  try {
    const services = { ...servicesWith(files), progress, logger };
    const outcome = await execute(
      { text, file: MODEL_FILE },
      { plugins: defaultPlugins, services, set, folder, pilot, signal: pilot.signal },
    );
    pilot.showEnd(outcome);
    const report = await reportOf(outcome, folder);
    tell({ kind: "done", summary: outcome.summary, report, arrival: pilot.arrival });
  } catch (error) {
    tell({ kind: "fault", fault: faultOf(error) });
  }
}
