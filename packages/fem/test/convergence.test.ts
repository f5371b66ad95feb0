import { ballDomain, diskDomain, meshDomain, simplexMesh } from "@morphogen/mesh";
import { describe, expect, it } from "vitest";
import { observedOrder, reports, unevenDomain } from "./support.js";

const EXACT = [
  "2 + sin(2*x + 0.3)",
  "2 + sin(2*x + 0.3)*cos(1.5*y)",
  "2 + sin(2*x + 0.3)*cos(1.5*y)*exp(z/2)",
];

/** A steady problem on the unit cube with a tensor that depends on u, a compressible flow and every condition. */
function manufactured(dimension, form) {
  const axes = ["x", "y", "z"].slice(0, dimension);
  const tensor = (u) => axes.map((a) => axes.map((b) => (a === b ? `1 + ${a}/2 + ${u}^2/10` : `${a}/5`)));
  const velocity = axes.map((axis, k) => `${k + 1}/2 + sin(${axis} + x)/2`);
  const diffusive = tensor("e").map(
    (row) => `(${row.map((entry, k) => `(${entry})*diff(e, ${axes[k]})`).join(" + ")})`,
  );
  const total = diffusive.map((flux, k) => `(${flux} - (${velocity[k]})*e)`);
  const transport = axes.map((axis, k) =>
    form === "conservative"
      ? `diff(${total[k]}, ${axis})`
      : `diff(${diffusive[k]}, ${axis}) - (${velocity[k]})*diff(e, ${axis})`,
  );
  const boundary = {
    left: { influx: `-${total[0]} + e^2 - u^2` },
    right: { diffusiveInflux: diffusive[0] },
    ...(dimension > 1 && { top: { influx: total[1] }, default: { value: "e" } }),
  };
  const reaction = `e^2 - u^2 + (diff(u, x) - diff(e, x))/4 - (${transport.join(" + ")})`;
  return {
    define: { e: EXACT[dimension - 1] },
    species: { u: { diffusion: tensor("u"), velocity, form, reaction, boundary, initial: 2 } },
    report: { error: "norm(u - e)" },
  };
}

describe.each(["conservative", "advective"])("a manufactured solution in the %s form", (form) => {
  it.each([
    [[12], 1],
    [[12], 2],
    [[8, 8], 1],
    [[6, 6], 2],
    [[5, 5, 5], 1],
    [[3, 3, 3], 2],
  ])("converges on an uneven mesh of %j cells with order %i + 1", async (cells, order) => {
    const model = { ...manufactured(cells.length, form), domain: unevenDomain(cells), fem: { order } };
    expect(await observedOrder(model)).toBeGreaterThan(order + 0.85);
  });

  it.each([{ mass: "lumped" }, { stabilisation: "supg" }, { stabilisation: "supg", order: 2 }])(
    "keeps its order with %j",
    async (fem) => {
      const model = { ...manufactured(2, form), domain: unevenDomain([8, 8]), fem };
      expect(await observedOrder(model)).toBeGreaterThan((fem.order ?? 1) + 0.85);
    },
  );
});

describe("curved domains", () => {
  const surfaceOf = (domain) => {
    const { points, boundary, dimension } = domain.mesh();
    const used = [...new Set(boundary)];
    const kept = Float64Array.from(
      used.flatMap((vertex) => [...points.subarray(dimension * vertex, dimension * (vertex + 1))]),
    );
    const cells = boundary.map((vertex) => used.indexOf(vertex));
    return meshDomain(
      simplexMesh({ dimension: dimension - 1, spaceDimension: dimension, points: kept, cells }),
    );
  };

  it.each([
    ["circle", diskDomain({ radius: 1, spacing: 0.2 }), "x*y", 4],
    ["sphere", ballDomain({ radius: 1, spacing: 0.25 }), "x*y*z", 12],
  ])(
    "the Laplace–Beltrami operator of a %s has its eigenvalue to second order",
    async (_, solid, mode, eigenvalue) => {
      const model = {
        species: { u: { diffusion: 1, reaction: `${eigenvalue + 1}*${mode} - u` } },
        report: { error: `norm(u - ${mode})` },
      };
      for (const order of [1, 2]) {
        const [coarse, fine] = await Promise.all(
          [solid, solid.refined()].map((domain) =>
            reports({ ...model, domain: surfaceOf(domain), fem: { order } }),
          ),
        );
        expect(Math.log2(coarse.error / fine.error)).toBeGreaterThan(1.85);
      }
    },
  );

  it("a disk converges to second order as refinement follows its rim", async () => {
    const species = { u: { diffusion: 1, reaction: 4, boundary: { value: 0 } } };
    const model = {
      domain: diskDomain({ radius: 1, spacing: 0.15 }),
      species,
      report: { error: "norm(u - 1 + x^2 + y^2)" },
    };
    expect(await observedOrder(model)).toBeGreaterThan(1.9);
  });
});

describe("in time", () => {
  it.each([{ order: 1 }, { mass: "lumped" }, { order: 2 }])(
    "%j is exact for a moving linear field with moving walls",
    async (fem) => {
      const { error } = await reports({
        domain: unevenDomain([4, 4]),
        define: { e: "(1 + t)*(x + 2*y)" },
        species: { u: { diffusion: "1 + t", reaction: "x + 2*y", initial: "e", boundary: { value: "e" } } },
        time: { end: 1, step: 0.25, integrator: "implicit-euler" },
        report: { error: "norm(u - e)" },
        fem,
      });
      expect(error).toBeLessThan(1e-12);
    },
  );

  it.each([1, 2])("a wave crosses the sides of a periodic box with order %i + 1", async (order) => {
    const errors = [];
    for (const cells of [12, 24]) {
      const { error } = await reports({
        domain: { type: "box", x: [0, 1], y: [0, 1], cells, periodic: ["x", "y"] },
        define: { e: "exp(-8*pi^2*0.1*t)*sin(2*pi*(x - t))*cos(2*pi*(y + t/2) + 1)" },
        species: { u: { diffusion: 0.1, velocity: [1, -0.5], initial: "e" } },
        time: { end: 0.1, step: 2e-4, integrator: "sbdf2" },
        report: { error: "norm(u - e)" },
        fem: { order },
      });
      errors.push(error);
    }
    expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(order + 0.85);
  });
});
