import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** A path in the reference folder beside the checkout, which holds files that belong to other projects. */
export const sharedPath = (path) => fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));

/** Skips the running test, with a message, when that folder is absent. */
export function needShared(context) {
  context.skip(!existsSync(sharedPath("data")), "needs ../shared/data, which is absent");
}
