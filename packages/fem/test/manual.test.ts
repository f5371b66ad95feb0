import { expect, it } from "vitest";
import { filesIn } from "../../../test/support/docs.js";
import { solve } from "../../../test/support/solve.js";

it.each(["compartments.md", "adaptivity.md"].flatMap((page) => Object.entries(filesIn(page))))(
  "the manual's %s meets its expectations",
  async (_, text) => {
    const { summary } = await solve(text);
    expect(summary.error).toBeUndefined();
    expect(summary.expectations.length).toBeGreaterThan(0);
  },
);
