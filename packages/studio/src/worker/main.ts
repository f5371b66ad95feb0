import "./jitless.js";
import { createScope, modelFileJsonSchema } from "@morphogen/core";
import { defaultPlugins } from "@morphogen/preset";
import type { FileStore, Order, Tell } from "../messages.js";
import { dispersionOf } from "./dispersion.js";
import { MemoryFolder } from "./memory-folder.js";
import { PagePilot } from "./page-pilot.js";
import { solve } from "./solve.js";

const tell: Tell = (news) => postMessage(news);
let pilot = new PagePilot(tell);
let folder = new MemoryFolder();
let files: FileStore = new Map();

async function obey(order: Order): Promise<void> {
  switch (order.kind) {
    case "load":
      [pilot, folder, files] = [new PagePilot(tell), new MemoryFolder(), order.files];
      return solve(order, { pilot, folder, tell });
    case "schema":
      return tell({ kind: "schema", schema: modelFileJsonSchema(createScope({ plugins: defaultPlugins })) });
    case "disperse":
      return tell({ kind: "dispersion", ...(await dispersionOf(order.text, order.levels, files)) });
    case "archive":
      return tell({ kind: "archive", zip: folder.zip() });
    default:
      return pilot.receive(order);
  }
}

addEventListener("message", ({ data }: MessageEvent<Order>) => void obey(data).catch(reportError));
