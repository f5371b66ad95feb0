import { automaticSolver, matrixFromTriplets } from "@morphogen/linalg";
import { meshDomain, simplexMesh } from "@morphogen/mesh";
import { Arena } from "@morphogen/wasm";
import { describe, expect, it } from "vitest";
import { reportsWith, unevenDomain } from "../../../test/support/schemes.js";
import { refusalOf } from "../../../test/support/solve.js";
import { blockTridiagonalSolver } from "../src/algebra/block-tridiagonal.js";
import { line } from "./support.js";

const triangles = (points, cells, regions) =>
  meshDomain(
    simplexMesh({
      dimension: 2,
      spaceDimension: 2,
      points: Float64Array.from(points),
      cells: Int32Array.from(cells),
      regions,
    }),
  );

describe("fluxes", () => {
  it.each([1, 30, -2000])("are exact for steady flow at Péclet number %d", async (speed) => {
    const exact =
      speed > 0 ? `(exp(${speed}*(x - 1)) - exp(-${speed}))/(1 - exp(-${speed}))` : `1 - exp(${speed}*x)`;
    const species = { u: { diffusion: 1, velocity: speed, boundary: { value: exact } } };
    const { error } = await reportsWith("fvm", {
      domain: line(10),
      species,
      report: { error: `maximum(abs(u - (${exact})))` },
    });
    expect(error).toBeLessThan(1e-12);
  });

  it("are exact for layers, and for a nonlinear condition at the wall", async () => {
    // The flux 1 crosses resistances of 0.5 and 0.05, and leaves as u² = 1.
    const u = {
      diffusion: "if(x < 0.5, 1, 10)",
      initial: 1,
      boundary: { left: { value: 1.55 }, right: { influx: "-u^2" } },
    };
    const reports = await reportsWith("fvm", {
      domain: line(4),
      species: { u },
      report: { wall: "integral(u, right)", inside: "at(u, 0.25)" },
    });
    expect(reports.wall).toBeCloseTo(1, 10);
    expect(reports.inside).toBeCloseTo(1.3, 10);
  });

  it("take a boundary value that names another species at the wall", async () => {
    const u = { diffusion: 1, boundary: { left: { value: 0 }, right: { influx: 1 } } };
    const v = { diffusion: 1, boundary: { right: { value: "2*u" } } };
    expect(
      (await reportsWith("fvm", { domain: line(4), species: { u, v }, report: { v: "mean(v)" } })).v,
    ).toBeCloseTo(2, 10);
  });

  it("keep a pulse positive without diffusion, round a periodic box", async () => {
    const model = {
      domain: line(8, { y: [0, 1], periodic: ["x", "y"] }),
      species: { u: { velocity: [1, -2], initial: "x < 0.25 and y < 0.5" } },
      time: { end: 1, step: 0.25, integrator: "implicit-euler" },
      report: { lowest: "minimum(u)", mass: "integral(u)" },
    };
    const { lowest, mass } = await reportsWith("fvm", model);
    expect(lowest).toBeGreaterThan(0);
    expect(mass).toBeCloseTo(0.125, 13);
  });

  it("refuse a sheared tensor", async () => {
    const species = {
      u: {
        diffusion: [
          [1, 0.1],
          [0.1, 1],
        ],
      },
    };
    expect(await refusalOf({ domain: line(3, { y: [0, 1] }), species, discretisation: "fvm" })).toMatch(
      /only along the axes/,
    );
  });
});

describe("meshes", () => {
  const linear = (domain, field) => ({
    domain,
    species: { u: { diffusion: 1, boundary: { value: field } } },
    report: { error: `norm(u - (${field})) + norm(diff(u, x) - 2)`, size: "integral(1) - norm(1)^2" },
  });

  it.each([
    ["an uneven line", unevenDomain([7]), "1 + 2*x"],
    ["triangles that need flips", unevenDomain([6, 6], 2), "1 + 2*x - y"],
    ["tetrahedra", { type: "ball", radius: 1, spacing: 0.45 }, "1 + 2*x - y + z"],
  ])("hold a linear field on %s", async (_, domain, field) => {
    const { error, size } = await reportsWith("fvm", linear(domain, field));
    expect(error + Math.abs(size)).toBeLessThan(1e-11);
  });

  const kite = [
    [-1, 0, 1, 0, 0, 0.4, 0, -0.4],
    [0, 1, 2, 1, 0, 3],
  ];
  it("flip an edge, unless it is a named line", async () => {
    const model = {
      species: { u: { diffusion: 1, initial: "y > 0" } },
      time: { end: 1e-3, step: 1e-3, integrator: "implicit-euler" },
      report: { lowest: "minimum(u)" },
    };
    expect((await reportsWith("fvm", { ...model, domain: triangles(...kite) })).lowest).toBeGreaterThan(0);
    const named = triangles(...kite, new Map([["seam", { dimension: 1, simplices: Int32Array.of(0, 1) }]]));
    await expect(reportsWith("fvm", { ...model, domain: named })).rejects.toThrow(
      /not admissible.*cell 1 at \(0, 0.133.*cell 2/,
    );
  });

  it("are refused with the cells at fault where an obtuse angle faces the boundary, or tetrahedra are not Delaunay", async () => {
    for (const domain of [triangles(kite[0].slice(0, 6), [0, 1, 2]), unevenDomain([3, 3, 3])])
      await expect(reportsWith("fvm", linear(domain, "x"))).rejects.toThrow(
        /not admissible for two-point fluxes: cell \d+ at/,
      );
  });
});

it("solves block-tridiagonal systems and their transposes, with pivoting in each block", () => {
  const [arena, cells, size] = [Arena.create(), 5, 15];
  const triplets = { row: [], column: [], value: [] };
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      if (Math.abs((row % cells) - (column % cells)) > 1) continue;
      triplets.row.push(row);
      triplets.column.push(column);
      triplets.value.push(
        row === column ? 0 : Math.sin(row * row + 3 * column) + 8 * Number(column === (row + cells) % size),
      );
    }
  }
  const matrix = matrixFromTriplets(arena, size, size, triplets);
  const factors = blockTridiagonalSolver(automaticSolver).analyse(arena, matrix.pattern, {
    blockSizes: [5, 5, 5],
  });
  factors.factorise(matrix);
  expect(factors.method).toContain("block-tridiagonal");
  for (const [solve, multiply] of [
    ["solve", "multiplyAdd"],
    ["solveTransposed", "multiplyTransposedAdd"],
  ]) {
    const [b, x] = [
      arena.vectorOf(Array.from({ length: size }, (_, row) => Math.cos(row))),
      arena.vector(size),
    ];
    factors[solve](b, x);
    matrix[multiply](-1, x, b);
    expect(Math.max(...b.values.map(Math.abs))).toBeLessThan(1e-14);
  }
});
