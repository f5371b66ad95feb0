// Mixtures and a moving interface, after Cancès, Cauvin-Vila, Chainais-Hillairet and Ehrlacher (2024). The
// coefficients are ours. Reference values come from a spectral solution on intervals mapped to fixed ones.
import { fvmPlugin } from "@morphogen/fvm";
import {
  assertKeepsMixture,
  assertSlopesMatch,
  checkDiscretisation,
  pairCoefficients,
} from "@morphogen/testkit";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { logMean } from "../packages/fvm/src/laws/log-mean.js";
import {
  column,
  driftOf,
  fluxThrough,
  GAS,
  kellerSegel,
  lawNamed,
  line,
  optionsFor,
  SOLID,
  twoPhases,
  uphill,
  valuesOf,
} from "../packages/fvm/test/support.js";
import { BoxVolumes } from "../packages/fvm/src/volumes/box.js";
import { VoronoiVolumes } from "../packages/fvm/src/volumes/voronoi.js";
import { fractions } from "../packages/testkit/src/arbitraries/mixtures.js";
import { reportsOf, solve, withContext } from "../test/support/solve.js";
import { expectAtLeast, expectNear } from "./support.js";

function expectEach(obtained, expected, tolerance, what) {
  [expected].flat().forEach((value, index) => expectNear(what, [obtained].flat()[index], value, tolerance));
}

/** The least-squares slope of the errors, on meshes that double. */
function fittedOrder(errors) {
  const offsets = errors.map((_, level) => level - (errors.length - 1) / 2);
  const weigh = (values) => values.reduce((sum, value, level) => sum + value * offsets[level], 0);
  return -weigh(errors.map(Math.log2)) / weigh(offsets);
}

const sum = (values) => values.reduce((total, value) => total + value, 0);
const COEXISTING = [6, 0.25, 0.25];

describe("structure", () => {
  it("fvm meets its claims in all dimensions", async () => {
    expect(await checkDiscretisation(fvmPlugin.discretisations[0])).toHaveLength(9);
  });

  it.each(["size-exclusion", "stefan-maxwell"])(
    "%s keeps masses, positivity, the sum and entropy decay",
    async (name) => {
      await assertKeepsMixture(lawNamed(name), { optionsFor, runs: 60 });
      await assertSlopesMatch(lawNamed(name), { optionsFor });
    },
  );

  /** Σ (c*·m·d·|J|² + α·(m/d)·|√u_L − √u_K|²)/2 over the faces. */
  function dissipation(law, volumes, fields, frictions) {
    const least = Math.min(...frictions);
    const alpha = 4 / (least + 2 * (Math.max(...frictions) - least));
    const [{ ends, measure, distance }] = volumes.faces;
    return sum(
      measure.map((area, face) => {
        const length = typeof distance === "number" ? distance : distance[face];
        const [left, right] = [0, 1].map((side) =>
          Float64Array.from(fields, (values) => values[ends[2 * face + side]]),
        );
        const jumps = left.map((value, i) => (Math.sqrt(value) - Math.sqrt(right[i])) ** 2);
        const squares = fluxThrough(law, left, right, length).map((flux) => flux ** 2);
        return (area * (least * length * sum(squares) + (alpha * sum(jumps)) / length)) / 2;
      }),
    );
  }

  it.each([[line(20)], [{ type: "disk", radius: 1, spacing: 0.3 }]])(
    "a gas loses at least the proved entropy on %j",
    async (domain) => {
      const cases = fc.integer({ min: 2, max: 5 }).chain((count) => {
        const names = ["a", "b", "c", "d", "f"].slice(0, count);
        return fc.tuple(
          pairCoefficients(names),
          fractions(names, domain.cells ? 1 : 2),
          fc.constantFrom(1e-4, 0.01, 1),
        );
      });
      const property = fc.asyncProperty(cases, ([frictions, data, step]) =>
        withContext(
          {
            domain,
            ...data,
            transport: { ...GAS, frictions },
            time: { end: 4 * step, step },
            report: { H: "entropy" },
          },
          async (context) => {
            const { bindings, domain: built } = context.problem;
            const volumes = built.box ? new BoxVolumes(built.box) : new VoronoiVolumes(built.mesh());
            const run = context.start(await context.discretise());
            const entropy = () => context.evaluateReports(run.system, run.t, run.state).H;
            while (!run.finished) {
              const before = entropy();
              await run.advance(run.t + step);
              const fields = run.system.fields
                .display(run.t, run.state)[0]
                .fields.map(({ values }) => values);
              const least =
                step *
                dissipation(
                  bindings.transport,
                  volumes,
                  fields,
                  frictions.map(([, , value]) => value),
                );
              expect(before - entropy(), `expected a fall of ${least} or more`).toBeGreaterThanOrEqual(
                least - 1e-13,
              );
            }
          },
        ),
      );
      await fc.assert(property, { numRuns: 20, seed: 1 });
    },
  );
});

it("gives the fluxes through one face", async () => {
  const [left, right] = [
    [0.7, 0.2, 0.1],
    [0.1, 0.3, 0.6],
  ];
  expectEach(
    left.map((value, i) => logMean(value, right[i])),
    [0.308339, 0.2466303, 0.2790553],
    1e-7,
    "log mean",
  );
  for (const [slot, expected] of [
    [SOLID, [0.3673236, -0.0278812, -0.3394424]],
    [GAS, [1.1267769, -0.5519232, -0.5748537]],
  ]) {
    const law = await withContext(uphill(slot, 2), async ({ problem }) => problem.bindings.transport);
    expectEach(fluxThrough(law, left, right), expected, 1e-7, slot.type);
  }
});

describe.each([
  ["gas", GAS, 0.02, [0.4024447, 0.3925194, 0.2050359], [0.402444, 0.3925013, 0.2050548]],
  ["solid", SOLID, 0.2, [0.3012742, 0.4074419, 0.291284], [0.3010391, 0.4074587, 0.2915023]],
])("uphill diffusion in a %s", (_, law, end, firstCell, atWall) => {
  const firstOf = async (cells, steps) =>
    valuesOf(await solve(uphill(law, cells, { end, step: end / steps })));

  it("gives the first cell", async () => {
    expectEach(
      (await firstOf(100, 200)).map(([value]) => value),
      firstCell,
      1e-6,
      "the first cell",
    );
  });

  it("is of order 2", async () => {
    const errors = [];
    for (const cells of [10, 20, 40, 80]) {
      // The profile is even about the wall, so two cell means give its value there to fourth order.
      const wall = (await firstOf(cells, cells ** 2 / 4)).map(([first, second]) => (7 * first - second) / 6);
      errors.push(Math.max(...wall.map((value, i) => Math.abs(value - atWall[i]))));
    }
    expectAtLeast("order", fittedOrder(errors), 1.9);
  });
});

describe("two phases that coexist", () => {
  it("follow the reference, with 30 remeshings", async () => {
    const outcome = await solve({
      ...twoPhases(COEXISTING, 100, { end: 2, step: 2e-3 }),
      output: { every: 2e-3 },
    });
    const [X, H] = ["X", "H"].map((name) => [0, 125, 500, 1000].map((step) => column(outcome, name)[step]));
    expectEach(X, [0.51, 0.6741902, 0.8062695, 0.8109281], 1e-3, "X");
    expectEach(H, [-0.1901186, -0.9131912, -1.0885022, -1.0912142], 2e-3, "H");
    expectEach(X, [0.51, 0.6736724, 0.8059574, 0.8108749], 1e-6, "X of the scheme");
    expectEach(H, [-0.1901596, -0.9139659, -1.0884984, -1.091212], 1e-6, "H of the scheme");
    const cuts = column(outcome, "X").map((place) => Math.round(100 * place));
    expectEach(sum(cuts.slice(1).map((cut, step) => Math.abs(cut - cuts[step]))), 30, 0, "remeshings");
  });

  it("reach the algebraic equilibrium", async () => {
    const outcome = await solve(twoPhases(COEXISTING, 20, { end: 20, step: 0.01 }));
    expectEach(outcome.summary.reports.X, 49 / 60, 1e-9, "X");
    expectEach(
      valuesOf(outcome).map((values) => values[0]),
      [3 / 23, 20 / 69, 40 / 69],
      1e-8,
      "the solid",
    );
    expectEach(
      valuesOf(outcome).map((values) => values[19]),
      [18 / 23, 5 / 69, 10 / 69],
      1e-8,
      "the gas",
    );
  });

  it("are of order 1", async () => {
    const errors = [];
    for (const cells of [25, 50, 100, 200])
      errors.push(
        0.6741902 - (await reportsOf(twoPhases(COEXISTING, cells, { end: 0.25, step: 0.125 / cells }))).X,
      );
    expectEach(errors, [1.3e-3, 6.9e-4, 3.8e-4, 1.8e-4], 5e-5, "the lag of X");
    expectEach(fittedOrder(errors), 1, 0.2, "the order");
  });
});

it("loses the solid where two phases cannot coexist", async () => {
  const outcome = await solve({
    ...twoPhases([2, 2, 3], 100, { end: 1, step: 2e-3 }),
    output: { every: 2e-3 },
  });
  const { status, warnings } = outcome.summary;
  expect(status).toBe("ok");
  expectEach(
    Number(/vanished at t = ([\d.]*\d)/.exec(warnings.join())[1]),
    0.586,
    0.002,
    "the time of vanishing",
  );
  expectEach(
    [125, 250].map((step) => column(outcome, "X")[step]),
    [0.290065, 0.074539],
    1e-6,
    "X",
  );
  expectEach(driftOf(outcome), 0, 1e-12, "the drift of mass");
  const rise = Math.max(...column(outcome, "H").map((value, step, all) => value - (all[step - 1] ?? value)));
  expectEach(rise, 0, 1e-13, "the largest rise of H");
});

it.each([
  [line(32, { y: [0, 1] })],
  [
    {
      type: "polygon",
      outline: [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1],
      ],
      spacing: 1 / 32,
    },
  ],
])("Keller–Segel agrees between fvm and fem on %j", async (domain) => {
  const [volumes, elements] = [
    await reportsOf(kellerSegel(domain, "fvm")),
    await reportsOf(kellerSegel(line(16, { y: [0, 1] }), { type: "fem", order: 2 })),
  ];
  for (const name of Object.keys(elements))
    expectEach(volumes[name], elements[name], 5e-3 * elements[name], name);
});
