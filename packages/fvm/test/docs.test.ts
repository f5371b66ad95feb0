import { assertKeepsMixture } from "@morphogen/testkit";
import { expect, it } from "vitest";
import { filesIn } from "../../../test/support/docs.js";

const files = filesIn("finite-volumes.md");

it("the manual's own law keeps a mixture", async () => {
  const { default: plugin } = await import(`data:text/javascript,${encodeURIComponent(files["fick.mjs"])}`);
  await expect(assertKeepsMixture(plugin.transports[0], { runs: 2 })).resolves.toBeUndefined();
});
