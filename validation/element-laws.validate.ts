// The cases of the element schemes that are too slow for every test run.
import { readdirSync } from "node:fs";
import { createScope } from "@morphogen/core";
import { defaultPlugins } from "@morphogen/preset";
import { checkDiscretisation } from "@morphogen/testkit";
import { expect, it } from "vitest";
import { runWith, SCHEMES } from "../test/support/schemes.js";
import { needShared, sharedPath } from "../test/support/shared.js";

const scope = createScope({ plugins: defaultPlugins });

it.each([
  ["fem", { order: 2, stabilisation: "supg" }, 2],
  ["fem", { order: 2, stabilisation: "vms" }, 2],
  ["fem", { order: 2, stabilisation: "characteristics" }, 2],
  ["dg", {}, 3],
  ["dg", { order: 2 }, 3],
  ["dg", { order: 3 }, 2],
  ["dg", { order: 4 }, 2],
  ["dg", { variant: "nipg" }, 2],
  ["dg", { variant: "nipg", order: 2 }, 2],
  ["dg", { variant: "iipg" }, 2],
  ["dg", { variant: "iipg", order: 3 }, 2],
  ["mixed", { order: 0 }, 3],
  ["mixed", { order: 1 }, 2],
  ["mixed", { coefficients: "interpolated" }, 2],
  ["mixed", { coefficients: "interpolated", nodes: "corners" }, 2],
])("%s %j meets its claims in up to %i dimensions", async (name, options, most) => {
  const scheme = scope.find("discretisations", name);
  const claims = (given) => ({ ...scheme.claims(given), dimensions: [1, 2, 3].slice(0, most) });
  const laws = await checkDiscretisation({ ...scheme, claims }, { options, runs: 12 });
  expect(laws).toEqual(expect.arrayContaining(["constants", "jacobian", "order", "quadratic-entropy"]));
});

const onMeshes = SCHEMES.filter(({ slot, boxesOnly }) => !boxesOnly && !slot.stabilisation);

it.for(onMeshes)("$name carries a diffusion run on every real mesh file", async ({ slot }, context) => {
  needShared(context);
  const names = readdirSync(sharedPath("data/meshes")).filter((name) => !/\.(md|txt)$/.test(name));
  expect(names).toHaveLength(13);
  for (const name of names) {
    const { series } = await runWith(slot, {
      domain: { type: "file", path: sharedPath(`data/meshes/${name}`) },
      species: { u: { diffusion: 1, initial: "1 + random()" } },
      time: { end: 0.2, step: 0.05, integrator: "imex-euler" },
      output: { every: 0.2 },
      report: { mean: "mean(u)", norm: "norm(u)" },
    });
    const [first, last] = [series.rows[0], series.rows.at(-1)];
    expect(last[1], `${name}: expected the mean ${first[1]}, obtained ${last[1]}`).toBeCloseTo(first[1], 9);
    expect(last[2], `${name}: expected a norm below ${first[2]}, obtained ${last[2]}`).toBeLessThan(first[2]);
  }
});
