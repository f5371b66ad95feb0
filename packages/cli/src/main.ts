#!/usr/bin/env node
import { runCommand } from "./program.js";

// A reader such as `head` may close the pipe early, which is no reason to lose a run.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
}

await runCommand(process.argv);
