#!/usr/bin/env node
import module from "node:module";
import { runCommand } from "./program.js";

// A reader such as `head` may close the pipe early, which is no reason to lose a run.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
}

// From version 22, Node can keep compiled code between runs.
(module as { enableCompileCache?: () => unknown }).enableCompileCache?.();

await runCommand(process.argv);
