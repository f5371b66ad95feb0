import { Arena } from "@morphogen/wasm";
import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import type { Services } from "../contracts/index.js";
import { InputError } from "../errors.js";

/** The first draws of nearby seeds are alike. */
const WARM_UP_DRAWS = 16;

function randomStream(seed: number, stream: number): () => number {
  const generator = xoroshiro128plus(seed);
  for (let jump = 0; jump < stream; jump++) generator.jump();
  for (let draw = 0; draw < WARM_UP_DRAWS; draw++) generator.next();
  return () => uniformFloat64(generator);
}

function ignore(): void {}

export const SILENCE: Services["logger"] = { info: ignore, warn: ignore };

/** What a run has where nothing else is bound: silence, and no access to files. */
export const DEFAULT_SERVICES: Partial<Services> = {
  logger: SILENCE,
  progress: { update: ignore, finish: ignore },
  jobs: {
    async run(batch) {
      for (const job of batch.jobs) if (!batch.signal?.aborted) await batch.deliver(await batch.runHere(job));
    },
  },
  memory: { open: () => Arena.create() },
  random: { stream: randomStream },
  files: {
    resolve: (path) => path,
    read: (path) => Promise.reject(new InputError(`Cannot read ${path}: this run has no "files" service.`)),
  },
  pluginLoader: {
    load: (specifier) =>
      Promise.reject(new InputError(`Cannot load "${specifier}": this run takes plugins only as objects.`)),
  },
};
