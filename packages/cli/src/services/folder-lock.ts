import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { InputError } from "@morphogen/core";
import { errorCode } from "./system-errors.js";

/** Holds the process id, the host and a token of the run that is writing into a folder. */
export const LOCK = ".morphogen-lock";

/** A process on another machine cannot be asked whether it lives, so each run touches its lock now and then. */
const TOUCH_MILLISECONDS = 10_000;
const ABANDONED_MILLISECONDS = 600_000;

/** A restarted container may reuse a process id, so the id alone does not show that a lock is of this process. */
const ownTokens = new Set<string>();

export interface FolderLock {
  /** False once the lock has been removed, or taken over by another run. */
  isHeld(): boolean;
  release(): void;
}

function textOf(path: string): string {
  try {
    return fs.readFileSync(path, "utf8");
  } catch (error) {
    if (errorCode(error) === "ENOENT") return "";
    throw error;
  }
}

function exists(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}

/** Describes the run that holds a lock, unless it has died. */
function livingHolder(path: string): string | undefined {
  const touched = fs.statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (Date.now() - touched > ABANDONED_MILLISECONDS) return undefined;
  const [id, host, token] = textOf(path).split("\n");
  if (token === undefined) return "which is just starting";
  const lives =
    host !== hostname() || (Number(id) === process.pid ? ownTokens.has(token) : exists(Number(id)));
  return lives ? `process ${id} on ${host}` : undefined;
}

function create(path: string, text: string): boolean {
  try {
    fs.writeFileSync(path, text, { flag: "wx" });
    return true;
  } catch (error) {
    if (errorCode(error) === "EEXIST") return false;
    if (fs.existsSync(path)) fs.rmSync(path);
    throw error;
  }
}

/** Refuses a folder into which another run is writing. The lock of a run that has died is taken over. */
export function lockFolder(folder: string): FolderLock {
  const path = join(folder, LOCK);
  const token = randomUUID();
  const text = [process.pid, hostname(), token].join("\n");
  while (!create(path, text)) {
    const holder = livingHolder(path);
    if (holder) {
      throw new InputError(
        `Another run (${holder}) is writing to ${folder}. Wait for it, or choose another folder with --out. ` +
          `If that run has ended, remove ${path}.`,
      );
    }
    fs.rmSync(path, { force: true });
  }
  ownTokens.add(token);
  const touch = (): void => fs.utimes(path, new Date(), new Date(), () => undefined);
  const timer = setInterval(touch, TOUCH_MILLISECONDS).unref();
  const isHeld = (): boolean => textOf(path) === text;
  return {
    isHeld,
    release() {
      clearInterval(timer);
      ownTokens.delete(token);
      if (isHeld()) fs.rmSync(path);
    },
  };
}
