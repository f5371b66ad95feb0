import { AXES, type Discretisation, type ModelFile } from "@morphogen/core";
import fc from "fast-check";
import { decimals } from "../arbitraries/formulas.js";
import { demand, type LawOptions } from "../bench.js";
import { SchemeBench } from "./scheme.js";
import { manufacturedOnSurfaces } from "./surface-order.js";

/** On meshes this coarse, the observed order is not yet the limit. */
const ALLOWANCE = 0.35;
/** An error at rounding has no order. */
const EXACT = 1e-11;
const MOST_RUNS = 6;

interface Geometry {
  readonly dimension: number;
  readonly domain: Readonly<Record<string, unknown>> & { readonly type: string };
}

/** The unit interval, square and cube, finer for a low order, which needs that to show. */
function geometries({ claims }: SchemeBench): Geometry[] {
  const cells = claims.order <= 2 ? [16, 8, 4] : [8, 4, 2];
  const boxes = claims.dimensions.map((dimension) => ({
    dimension,
    domain: {
      type: "box",
      ...Object.fromEntries(AXES.slice(0, dimension).map((axis) => [axis, [0, 1]])),
      cells: cells[dimension - 1],
    },
  }));
  const regions = {
    left: { of: "boundary", where: "x < 1e-9" },
    right: { of: "boundary", where: "x > 1 - 1e-9" },
    top: { of: "boundary", where: "y > 1 - 1e-9" },
  };
  const square = {
    type: "polygon",
    outline: [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ],
    spacing: 1 / cells[1],
    regions,
  };
  const unstructured = claims.domains.includes("mesh") && claims.dimensions.includes(2);
  return [
    ...(unstructured ? [{ dimension: 2, domain: square }] : []),
    ...(claims.domains.includes("box") ? boxes : []),
  ];
}

/** One implicit step from a steady solution, for which the source and the boundary data are derived. */
function manufactured(
  bench: SchemeBench,
  { dimension, domain }: Geometry,
  shape: number,
  flows: boolean,
): ModelFile {
  const axes = AXES.slice(0, dimension);
  const isOpen = bench.treats("boundary-value") && bench.treats("boundary-flux");
  const flow = axes.map((_, axis) => (flows && isOpen ? `${0.5 - 0.4 * axis}*(1 + x/2)` : "0"));
  const flux = (axis: number): string => `(${flow[axis]}*exact - D*diff(exact, ${axes[axis]}))`;
  const boundary = {
    right: { influx: `-${flux(0)} + exact - u` },
    ...(dimension > 1 && { top: { diffusiveInflux: "D*diff(exact, y)" } }),
    default: { value: "exact" },
  };
  return {
    define: {
      exact: isOpen
        ? `2 + sin(${shape} + ${axes.map((axis, i) => `${2 - 0.5 * i}*${axis}`).join(" + ")})`
        : `${shape} + ${axes.map((axis) => `cos(pi*${axis})`).join("*")}`,
      D: bench.treats("variable-diffusion") ? `1 + ${axes.join("*")}/2` : 1,
    },
    domain,
    species: {
      u: {
        diffusion: "D",
        ...(flows && isOpen && { velocity: flow }),
        reaction: `${axes.map((axis, i) => `diff(${flux(i)}, ${axis})`).join(" + ")} + exact - u`,
        initial: "exact",
        ...(isOpen && { boundary }),
      },
    },
    discretisation: bench.slot,
    time: { end: 1, step: 1, integrator: "implicit-euler" },
    study: { type: "converge", levels: 3, exact: { u: "exact" } },
    report: { observed: "order", error: "norm(u - exact)" },
  };
}

/** The L² error falls at the claimed order, with variable coefficients and every boundary condition. */
export async function assertConvergesAtOrder(
  scheme: Discretisation,
  options: LawOptions = {},
): Promise<void> {
  const bench = new SchemeBench(scheme, options);
  const flat = geometries(bench).map((geometry) => ({
    modelOf: (shape: number, flows: boolean) => manufactured(bench, geometry, shape, flows),
    runs: Math.ceil(MOST_RUNS / geometry.dimension ** 2),
  }));
  const curved = manufacturedOnSurfaces(bench).map((modelOf) => ({ modelOf, runs: 1 }));
  for (const { modelOf, runs } of [...flat, ...curved]) {
    // A scheme that steps along the flow itself has an error in time, which refining space cannot remove.
    const stepsItself = await bench
      .explore(
        modelOf(0, bench.treats("convection")),
        async (context) => "ownStep" in (await context.discretise()).capabilities,
      )
      .catch(() => false);
    const flows = bench.treats("convection") && !stepsItself;
    const models = fc.noShrink(decimals(0, 1)).map((shape) => modelOf(shape, flows));
    const check = async (model: ModelFile): Promise<void> => {
      const { observed, error } = (await bench.solve(model)).summary.reports;
      demand(
        error < EXACT || observed >= bench.claims.order - ALLOWANCE,
        () => `the observed order is ${observed.toFixed(2)}, not ${bench.claims.order}.`,
      );
    };
    await bench.assert("order", models, check, runs);
  }
}
