// Each solution is linear in every cell, so it must come out exactly.
import { describe, expect, it } from "vitest";
import { refusalOf, reportsOf, solve } from "../../../test/support/solve.js";

const line = { type: "box", x: [0, 2], cells: 4 };
const strip = { ...line, y: [0, 1], cells: [2, 1], regions: { west: "x < 1", east: "x > 1" } };
const ends = (left, right) => ({ left: { value: left }, right: { value: right } });

describe.each(["dg", "mixed"])("%s", (discretisation) => {
  it("joins subdomains, a membrane and a pool, and estimates no error", async () => {
    const { summary } = await solve({
      domain: strip,
      discretisation,
      species: {
        a: { region: "west", diffusion: 1, reaction: "-a", boundary: { left: { value: 0 } } },
        b: { region: "east", diffusion: 1, boundary: { right: { value: 3 } } },
        m: { region: "right", diffusion: 1, reaction: "b - 2" },
        pool: { uniform: true, reaction: "1 - pool" },
      },
      exchanges: [
        { from: "a", to: "b", rate: "a - b" },
        { from: "pool", to: "a", rate: "a" },
        // The wall holds b, so it takes this gain.
        { from: "m", to: "b", rate: "m - b" },
      ],
      adapt: { tolerance: 1e-8, maxTrials: 1 },
      report: { error: "norm(a - x) + norm(b - 1 - x) + norm(m - 4) + abs(pool - 0.75)" },
    });
    expect(summary.warnings).toEqual([]);
    expect(summary.reports.error).toBeLessThan(1e-10);
  });

  it("passes species through the walls of a tissue", async () => {
    const { error } = await reportsOf({
      domain: line,
      tissue: { cells: [2] },
      discretisation,
      species: {
        u: { diffusion: 1, permeability: 0.5, boundary: ends(0, 4) },
        s: { continuous: true, diffusion: "cell", boundary: ends(0, 3) },
        n: { uniform: "cell", reaction: "other(u) - n" },
      },
      report: {
        error: "norm(u - x - 2*(cell == 2)) + norm(s - min(2*x, 1 + x)) + norm(n - 5 + 2*cell)",
      },
    });
    expect(error).toBeLessThan(1e-10);
  });
});

it("dg shares a source on an inner facet between its two cells", async () => {
  const { error } = await reportsOf({
    domain: line,
    tissue: { cells: [2] },
    discretisation: "dg",
    species: {
      s: { continuous: true, diffusion: 1, boundary: ends(0, 0) },
      m: { region: "walls", reaction: 1 },
    },
    exchanges: [{ from: "m", to: "s", rate: "m - s" }],
    report: { error: "norm(s - min(x, 2 - x)) + norm(m - 2)" },
  });
  expect(error).toBeLessThan(1e-10);
});

describe.each(["fem", "dg", "mixed"])("%s", (discretisation) => {
  it("keeps the default condition from the cuts that walls make in a membrane", async () => {
    const membrane = { region: "bottom", diffusion: 1, boundary: { value: "x" } };
    const { error } = await reportsOf({
      domain: strip,
      tissue: { cells: [2, 1] },
      discretisation,
      species: { m: membrane, s: { ...membrane, continuous: true, boundary: { value: "x^2" } } },
      report: { error: "norm(m - 2*(cell == 2)) + norm(s - 2*x)" },
    });
    expect(error).toBeLessThan(1e-10);
  });

  it("lets a value that names a species take what an exchange brings", async () => {
    const { error } = await reportsOf({
      domain: line,
      discretisation,
      species: {
        u: { diffusion: 1, boundary: ends(0, "pool") },
        pool: { uniform: true, reaction: "3 - pool" },
      },
      exchanges: [{ from: "pool", to: "u", rate: 2, region: "right" }],
      report: { error: "norm(u - x)" },
    });
    expect(error).toBeLessThan(1e-10);
  });
});

const crossing = (discretisation, diffusion = 1) => ({
  domain: line,
  discretisation,
  species: {
    u: {
      diffusion,
      velocity: [3],
      reaction: 3,
      boundary: { left: { diffusiveInflux: -2 }, right: { value: "v - 2" } },
    },
    v: { boundary: { left: { value: 1 }, right: { influx: 4.1 } } },
  },
  transport: {
    type: "cross-diffusion",
    matrix: [
      [0, 0.5],
      [0.1, 2],
    ],
  },
  report: { error: "norm(u - 1 - x) + norm(v - 1 - 2*x)" },
});

it.each([{ type: "fem", stabilisation: "supg" }, "dg", "mixed"])(
  "%j counts the cross flux on every kind of wall",
  async (discretisation) => expect((await reportsOf(crossing(discretisation))).error).toBeLessThan(1e-10),
);

it("mixed refuses cross-diffusion with a species that has no flux of its own", async () =>
  expect(await refusalOf(crossing("mixed", 0))).toMatch(/u, which does not diffuse/));
