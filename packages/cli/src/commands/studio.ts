import { once } from "node:events";
import { cpSync } from "node:fs";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { InputError } from "@morphogen/core";
import { studioFolder } from "../installation.js";
import { errorCode, reasonOf } from "../services/system-errors.js";
import { givenModel } from "../server/given-model.js";
import { studioServer } from "../server/server.js";
import { findModel } from "./examples.js";

export interface StudioFlags {
  readonly port?: number;
  readonly export?: string;
}

const LOOPBACK = "127.0.0.1";
/** The same from day to day, so that links go on working. */
const USUAL_PORT = 1952;

async function listen(server: Server, port: number | undefined): Promise<void> {
  try {
    await once(server.listen(port ?? USUAL_PORT, LOOPBACK), "listening");
  } catch (cause) {
    if (port === undefined) return listen(server, 0);
    const reason = errorCode(cause) === "EADDRINUSE" ? "it is in use" : reasonOf(cause);
    throw new InputError(`Cannot serve on port ${port}: ${reason}. Choose another, or leave --port out.`, {
      cause,
    });
  }
}

function exportSite(folder: string): void {
  try {
    cpSync(studioFolder(), folder, { recursive: true });
  } catch (cause) {
    throw new InputError(`Cannot write the site to ${folder}: ${reasonOf(cause)}.`, { cause });
  }
  console.log(join(folder, "index.html"));
}

export async function runStudio(name: string | undefined, flags: StudioFlags): Promise<void> {
  if (flags.export !== undefined) {
    if (name !== undefined)
      throw new InputError("The static site holds no model of yours. Share that by a link.");
    return exportSite(flags.export);
  }
  const model = name === undefined ? undefined : findModel(name);
  // A file that cannot be read is refused now. Faults within it are for the page to show.
  if (model !== undefined) await givenModel(model);
  const server = studioServer(studioFolder(), model);
  await listen(server, flags.port);
  const stopped = Promise.race(["SIGINT", "SIGTERM"].map((signal) => once(process, signal)));
  console.log(`http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`);
  console.error("Open that address in a browser. Ctrl-C stops the server.");
  await stopped;
  server.close().closeAllConnections();
}
