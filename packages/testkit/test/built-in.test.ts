// Every claimed law of every built-in plugin. A new contribution is picked up with its default options.
import { createScope } from "@morphogen/core";
import { defaultPlugins } from "@morphogen/preset";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { checkDiscretisation, checkIntegrator, checkKinetics, reactionNetworks } from "../src/index.js";

const scope = createScope({ plugins: defaultPlugins });
const cases = (point, variants) =>
  scope
    .list(point)
    .flatMap((entry) =>
      (variants[entry.name] ?? [{}]).map((options) => [entry.name, JSON.stringify(options), entry, options]),
    );

describe("discretisations", () => {
  const variants = {
    "well-mixed": [],
    reduced: [],
    grid: [{}, { stencil: "ecdf" }, { stencil: "spectral" }],
    fem: [
      {},
      { mass: "lumped" },
      { order: 2 },
      { stabilisation: "supg" },
      { stabilisation: "vms" },
      { stabilisation: "characteristics" },
    ],
    dg: [{}],
    // validation/ has these.
    "rbf-pu": [],
    "cubed-sphere": [],
    fvm: [{}],
    mixed: [{ order: 0 }],
  };

  /** What a scheme may not leave unclaimed. */
  function leastClaims(name, { stencil, mass, order = 1, stabilisation, variant = "sipg" }) {
    const monotone = (name === "grid" && !stencil) || name === "fvm" || (mass === "lumped" && order === 1);
    return [
      ...["constants", "jacobian", "order"],
      ...(stabilisation === "characteristics" ? [] : ["mass"]),
      ...(["grid", "fem", "mixed", "fvm"].includes(name) || (name === "dg" && variant === "sipg")
        ? ["quadratic-entropy"]
        : []),
      ...(monotone ? ["positivity", "boltzmann-entropy"] : []),
    ];
  }

  it.each(cases("discretisations", variants))("%s %s meets its claims", async (name, _, scheme, options) => {
    // Solids are dear, so only the plain grid and elements have them here. validation/ has the others, more options
    // and runs, the closed surfaces, and the exchanges under other options.
    const isPlain = Object.keys(options).length === 0;
    const all = scheme.claims(scheme.options?.parse(options));
    const claims = () => ({
      ...all,
      domains: all.domains.filter((kind) => kind !== "surface"),
      except: [...(all.except ?? []), ...(isPlain ? [] : ["exchanges"])],
      dimensions: isPlain && ["grid", "fem"].includes(name) ? all.dimensions : [1, 2],
    });
    const laws = await checkDiscretisation({ ...scheme, claims }, { options, runs: 6 });
    expect(laws).toEqual(expect.arrayContaining(leastClaims(name, options)));
    if (isPlain) expect(laws.slice(-2)).toEqual(["exchange-mass", "exchange-entropy"]);
  });
});

describe("integrators", () => {
  const transforms = [
    {},
    ...["reflected", "transposed", "reflected-transposed"].map((transform) => ({ transform })),
  ];
  const variants = {
    euler: transforms,
    rk3: transforms,
    rk4: transforms,
    theta: [{ theta: 0.7 }],
    "linearly-implicit": ["auto", "jacobi", "direct"].map((solver) => ({ solver })),
  };

  it.each(cases("integrators", variants))("%s %s meets the laws", async (_, __, integrator, options) => {
    expect(await checkIntegrator(integrator, { options, runs: 2 })).toHaveLength(3);
  });
});

describe("kinetics", () => {
  it.each(cases("kinetics", { network: [], sbml: [] }))("%s meets its claims", async (_, __, kinetics) => {
    expect(await checkKinetics(kinetics)).toContain("jacobian");
  });

  it("random networks keep the totals and the entropy that are derived for them", async () => {
    const claimed = new Set();
    for (const reversible of [false, true]) {
      const property = fc.asyncProperty(reactionNetworks({ reversible }), async (options) => {
        for (const law of await checkKinetics(scope.find("kinetics", "network"), { options, runs: 3 }))
          claimed.add(law);
      });
      await fc.assert(property, { numRuns: 10 });
    }
    expect([...claimed].sort()).toEqual(["conserved", "entropy", "jacobian", "positive"]);
  });
});
