// A bundled example of each discretisation, run to its end in the page, meets its expectations there.
import { expect, test } from "vitest";
import { useStudio } from "../test/support/studio.js";

const studio = useStudio({ patience: 600_000 });

test.each([
  ["turing", "grid"],
  ["brusselator", "well mixed"],
  ["lgl-disk", "fem"],
  ["adaptive-front", "fem"],
  ["perforated-plate", "mixed"],
  ["burgers-front", "dg"],
  ["moving-interface", "fvm"],
  ["blood-cell-spots", "rbf-pu"],
  ["sphere-transport", "cubed-sphere"],
  ["reduced-model", "grid"],
  ["lynx-and-hare", "well mixed"],
])("%s, on %s", async (name, scheme) => {
  const { visitor } = studio;
  await visitor.speed("Full speed");
  await visitor.go(`#example=${name}`);
  await visitor.eventually(() => visitor.text("#status")).toMatch(/Finished|Failed|Error/);
  const { summary } = await visitor.results();
  expect(summary.choices.discretisation).toContain(scheme);
  expect(summary.expectations.length).toBeGreaterThan(0);
  for (const { report, expected, obtained, met } of summary.expectations)
    expect(met, `${report}: expected ${expected}, obtained ${obtained}`).toBe(true);
});
