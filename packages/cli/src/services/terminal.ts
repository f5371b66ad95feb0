import type { Logger, Progress } from "@morphogen/core";
import { printable } from "../printable.js";

export interface Screen {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

const BAR_WIDTH = 24;
const CLEAR_LINE = "\r\u001b[K";

/** Milliseconds between two drawings of the bar, and between two plain lines. */
const BAR_INTERVAL = 100;
const LINE_INTERVAL = 2000;

function formatDuration(seconds: number): string {
  const whole = Math.ceil(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}

/** A logger and a progress display that share one stream: a bar on a terminal, plain lines otherwise. */
export function terminalServices(
  screen: Screen,
  now = (): number => performance.now(),
): { logger: Logger; progress: Progress } {
  // A resumed run does not start at 0, so the pace is measured from the first update.
  let start: { time: number; fraction: number } | undefined;
  let due = 0;
  let barShown = false;
  const clearBar = (): void => {
    if (barShown) screen.write(CLEAR_LINE);
    barShown = false;
  };
  const say = (line: string): void => {
    clearBar();
    screen.write(`${printable(line)}\n`);
  };
  const drawBar = (fraction: number, status: string): void => {
    const filled = Math.round(BAR_WIDTH * Math.max(0, Math.min(1, fraction)));
    const line = `${"█".repeat(filled)}${"░".repeat(BAR_WIDTH - filled)} ${printable(status)}`;
    screen.write(CLEAR_LINE + line.slice(0, (screen.columns || 80) - 1));
    barShown = true;
  };
  return {
    logger: { info: say, warn: (message) => say(`warning: ${message}`) },
    progress: {
      update(fraction, label) {
        const time = now();
        if (!start || fraction < start.fraction) {
          start = { time, fraction };
          due = time + (screen.isTTY ? 0 : LINE_INTERVAL);
        }
        if (time < due) return;
        const elapsed = time - start.time;
        // Lines grow rarer as a run goes on, so that a long one leaves a short log.
        due = time + (screen.isTTY ? BAR_INTERVAL : Math.max(LINE_INTERVAL, elapsed / 4));
        const done = fraction - start.fraction;
        const left = done > 0 ? `  ${formatDuration((elapsed * (1 - fraction)) / done / 1000)} left` : "";
        const status = `${String(Math.floor(100 * fraction)).padStart(3)}%  ${label}${left}`;
        if (screen.isTTY) drawBar(fraction, status);
        else say(status);
      },
      finish() {
        clearBar();
        start = undefined;
      },
    },
  };
}
