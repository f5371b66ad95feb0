// The formulas of a transport law count wherever those of a species do.
import { describe, expect, it } from "vitest";
import { refusalOf, reportsOf, solve } from "./support/solve.js";

const model = (matrix, more) => ({
  domain: { type: "box", x: [0, 1], cells: 32 },
  species: Object.fromEntries(matrix.map((_, at) => ["uvw"[at], { initial: "1 + cos(pi*x)/2" }])),
  transport: { type: "cross-diffusion", matrix },
  time: { end: 1 },
  ...more,
});

it("lands on a short pulse in the matrix", async () => {
  const pulse = model([["100*(t > 0.613 and t < 0.614)"]], { report: { wave: "4*integral(u*cos(pi*x))" } });
  expect((await reportsOf(pulse)).wave).toBeCloseTo(Math.exp(-0.1 * Math.PI ** 2), 2);
});

describe("backward diffusion", () => {
  it.each([
    [[[-1]]],
    [
      [
        [1, 2],
        [2, 1],
      ],
    ],
    [
      [
        [1, "1e6*u"],
        ["4e-6*v", 1],
      ],
    ],
    [
      [
        [1, 3, 0],
        [0, 1, 3],
        [3, 0, 1],
      ],
    ],
  ])("is refused at the start, for %j", async (matrix) => {
    expect(await refusalOf(model(matrix))).toMatch(/transport: An eigenvalue .* is negative/);
  });

  it("stops a run in which it sets in", async () => {
    const { summary } = await solve(
      model([
        [0.01, "0.02*t"],
        [0.01, 0.01],
      ]),
    );
    expect(summary.error).toMatch(/An eigenvalue .* turned negative at t = 0\.[56]/);
  });

  it.each([
    [
      [
        [1, -50],
        [0, 1],
      ],
    ],
    [
      [
        [0.1, -1],
        [1, 0.1],
      ],
    ],
    [
      [
        [0.1, 0.3],
        [0.1, 0.3],
      ],
    ],
    [
      [
        [1, 1.5, 0],
        [0, 1, 1.5],
        [1.5, 0, 1],
      ],
    ],
  ])("is not seen in %j", async (matrix) => {
    expect((await solve(model(matrix))).summary).toMatchObject({ status: "ok", warnings: [] });
  });
});

describe.each(["fvm", "fem", "dg", "grid"])("under %s", (discretisation) => {
  const controlled = (matrix, reaction, integrand) =>
    model(matrix, {
      species: { u: { initial: "1 + cos(pi*x)/2", reaction }, v: { initial: 1 } },
      discretisation,
      time: { end: 0.2, step: 0.02, integrator: "implicit-euler" },
      study: {
        type: "control",
        controls: { q: { uniform: true, constant: true, min: 0 } },
        cost: [{ type: "terminal", integrand }],
        taylorTest: true,
      },
      report: { found: "mean(q)" },
    });

  it("a law moves the species and not a control", async () => {
    const { found } = await reportsOf(
      controlled(
        [
          [1, 0],
          ["u/4", 1],
        ],
        "q",
        "(u - 2)^2",
      ),
    );
    expect(found).toBeCloseTo(5, 4);
  });

  it("a control may stand in the matrix alone", async () => {
    const damping = (1 + 0.02 * 0.5 * Math.PI ** 2) ** -10;
    const integrand = `(u - 1 - ${damping}*cos(pi*x)/2)^2`;
    const { found } = await reportsOf(
      controlled(
        [
          ["0.2 + q", 0],
          ["u/4", 1],
        ],
        0,
        integrand,
      ),
    );
    expect(found).toBeCloseTo(0.3, 2);
  });
});

it.each(["fvm", "fem"])("an adapted mesh under %s follows the whole flux", async (discretisation) => {
  const { error } = await reportsOf({
    domain: { type: "box", x: [0, 1], cells: 4 },
    species: {
      u: { boundary: { left: { value: 0 }, right: { value: "-v" } } },
      v: { reaction: "-400*v", boundary: { left: { value: 0 }, right: { value: 1 } } },
    },
    transport: {
      type: "cross-diffusion",
      matrix: [
        [1, 1],
        [0, 1],
      ],
    },
    discretisation,
    adapt: { tolerance: 0.05 },
    report: { error: "norm(u + sinh(20*x)/sinh(20))" },
  });
  expect(error).toBeLessThan(2e-4);
});

describe("stability", () => {
  const chemotaxis = (domain, scan) => ({
    parameters: { chi: 1 },
    domain,
    species: {
      u: { initial: 1, diffusion: 0.1, reaction: "u*(1 - u)" },
      c: { initial: 1, diffusion: 0.1, reaction: "u - c" },
    },
    transport: {
      type: "cross-diffusion",
      matrix: [
        [0, "-chi*u"],
        [0, 0],
      ],
    },
    study: { type: "stability", scan },
  });
  const rateAt = (k) => k - 1 - 0.1 * k ** 2;

  it("has a dispersion relation and a threshold under cross-diffusion", async () => {
    const { summary } = await solve(
      chemotaxis({ type: "box", x: [0, 1], cells: 32 }, { chi: { from: 0.1, to: 1 } }),
    );
    expect(summary.results.verdict).toBe("turing");
    expect(summary.results.growth).toBeCloseTo(rateAt(2 * Math.PI), 9);
    expect(summary.results.thresholds).toMatchObject([{ kind: "turing", value: expect.closeTo(0.4, 6) }]);
  });

  it("takes the modes of a mesh from its Laplacian alone", async () => {
    const { summary } = await solve(chemotaxis({ type: "disk", radius: 0.35, spacing: 0.02 }));
    expect(summary.results.growth).toBeCloseTo(rateAt(1.84118 / 0.35), 3);
  });

  it("refuses a mixture, with the reason", async () => {
    const species = { u: { initial: 0.5 }, v: { initial: 0.5 } };
    const transport = { type: "stefan-maxwell", frictions: [["u", "v", 1]] };
    expect(await refusalOf(model([], { species, transport, study: "stability" }))).toMatch(/neutral mode/);
  });
});
