// The kit's laws on closed surfaces, for every scheme that claims them.
import { createScope } from "@morphogen/core";
import { defaultPlugins } from "@morphogen/preset";
import { checkDiscretisation } from "@morphogen/testkit";
import { expect, it } from "vitest";

const scope = createScope({ plugins: defaultPlugins });

it.each([
  ["fem", {}],
  ["fem", { mass: "lumped" }],
  ["fem", { stabilisation: "supg" }],
  ["fem", { stabilisation: "vms" }],
  ["fem", { stabilisation: "characteristics" }],
  ["dg", {}],
  ["mixed", {}],
  ["rbf-pu", {}],
  ["cubed-sphere", {}],
])("%s %j meets its claims on surfaces", async (name, options) => {
  const scheme = scope.find("discretisations", name);
  const claims = (given) => {
    const all = scheme.claims(given);
    return { ...all, domains: all.domains.filter((kind) => kind === "surface" || kind === "sphere") };
  };
  expect(await checkDiscretisation({ ...scheme, claims }, { options, runs: 8 })).toContain("order");
});
