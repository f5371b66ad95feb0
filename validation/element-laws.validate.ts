// The cases of the flat schemes that are too slow for every test run.
import { readdirSync } from "node:fs";
import { createScope } from "@morphogen/core";
import { defaultPlugins } from "@morphogen/preset";
import { checkDiscretisation } from "@morphogen/testkit";
import { expect, it } from "vitest";
import { runWith, SCHEMES } from "../test/support/schemes.js";
import { needShared, sharedPath } from "../test/support/shared.js";

const scope = createScope({ plugins: defaultPlugins });

it.each([
  ...["central", "ecdf", "spectral"].map((stencil) => ["grid", { stencil }, [1, 2, 3]]),
  ...[{}, { mass: "lumped" }, { order: 2 }].map((options) => ["fem", options, [1, 2, 3]]),
  ...["supg", "vms", "characteristics"].map((stabilisation) => ["fem", { stabilisation }, [1, 2, 3]]),
  ["fem", { order: 2, stabilisation: "supg" }, [1, 2]],
  ["fem", { order: 2, stabilisation: "vms" }, [1, 2]],
  ["fem", { order: 2, stabilisation: "characteristics" }, [1, 2]],
  ["dg", {}, [1, 2, 3]],
  ["dg", { order: 2 }, [1, 2, 3]],
  ["dg", { order: 3 }, [1, 2]],
  // On the kit's intervals this order reaches rounding, about 1e-11, before the last level.
  ["dg", { order: 4 }, [2]],
  ["dg", { variant: "nipg" }, [1, 2]],
  ["dg", { variant: "nipg", order: 2 }, [1, 2]],
  ["dg", { variant: "iipg" }, [1, 2]],
  ["dg", { variant: "iipg", order: 3 }, [1, 2]],
  ["mixed", { order: 0 }, [1, 2, 3]],
  ["mixed", { order: 1 }, [1, 2]],
  ["mixed", { coefficients: "interpolated" }, [1, 2]],
  ["mixed", { coefficients: "interpolated", nodes: "corners" }, [1, 2]],
])("%s %j meets its claims in the dimensions %j", async (name, options, dimensions) => {
  const scheme = scope.find("discretisations", name);
  const claims = (given) => ({ ...scheme.claims(given), dimensions });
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
