// The state equations of Lu (2016), Lu and Zhang (2016) and Lu, Zhang, Cao, Li and Yang (2016), with the optimal
// control put into the source. Figures that are not marked as published come from an independent implementation.
import { it } from "vitest";
import { reportsOf } from "../test/support/solve.js";
import { expectWithin } from "./support.js";

const semilinear = ({ exact, power, cells, options }) => `
define:
  exact: ${exact}
  source: exact^${power} - diff(diff(exact, x), x) - diff(diff(exact, y), y)
domain: { type: box, x: [0, 1], y: [0, 1], cells: ${cells} }
species:
  u: { diffusion: 1, reaction: source - u^${power}, boundary: { value: 0 } }
discretisation: { type: mixed, ${options} }
report:
  error: norm(u - exact)
  largest: maximum(abs(u - exact))
  largestFlux: maximum(sqrt(diff(u - exact, x)^2 + diff(u - exact, y)^2))
  projected: projectionError(u, exact)
  projectedFlux: fluxProjectionError(u, exact)
`;

it.each([
  [16, 4.9494e-3, 2.827e-2],
  [32, 2.5445e-3, 1.448e-2],
  [64, 1.2878e-3, 7.308e-3],
])("RT0 has the published largest error for a quartic on mesh %i", async (cells, largest, largestFlux) => {
  const reports = await reportsOf(
    semilinear({ exact: "x*y*(1 - x)*(1 - y)", power: 5, cells, options: "order: 0" }),
  );
  expectWithin("", reports, { largest }, 0.002);
  expectWithin("", reports, { largestFlux }, 0.03);
});

it("RT0 has the published largest error for a wave, with either kind of coefficients", async () => {
  const wave = { exact: "sin(pi*x)*sin(4*pi*y)", power: 5, cells: 16 };
  const classical = await reportsOf(semilinear({ ...wave, options: "order: 0" }));
  expectWithin("", classical, { largest: 2.3814e-1 }, 0.002);
  expectWithin(
    "",
    await reportsOf(semilinear({ ...wave, options: "order: 0, coefficients: interpolated" })),
    classical,
    1e-10,
  );
});

// The distances from the projections feel the error of the control, so these solve for the adjoint z too. With a
// target flux c∇S, the adjoint's flux is that of w = z − u − c·s, where s is the projection of S.
const optimal = ({ wave, c, adjoint, control, power, slope, cells, options }) => `
define:
  S: sin(${wave}*x)*sin(${wave}*y)
  Z: ${adjoint}*S
  adjoint: w + u + ${c}*s
  control(a): ${control}
  k: 2*(${wave})^2
domain: { type: box, x: [0, 1], y: [0, 1], cells: ${cells} }
species:
  s: { reaction: S - s }
  u:
    diffusion: 1
    reaction: k*S + S^${power} - control(Z) + control(adjoint) - u^${power}
    boundary: { value: 0 }
  w:
    diffusion: 1
    reaction: u - S + k*(Z - S - ${c}*S) + ${slope}
    boundary: { value: 0 }
discretisation: { type: mixed, ${options} }
report:
  error: norm(u - S)
  flux: sqrt(norm(diff(u - S, x))^2 + norm(diff(u - S, y))^2)
  projected: projectionError(u, S)
  projectedFlux: fluxProjectionError(u, S)
`;

it("RT0 is superclose to the projections", async () => {
  const problem = {
    wave: "2*pi",
    c: 0.5,
    adjoint: 2,
    control: "max(0, -a)",
    power: 3,
    slope: "3*S^2*Z - 3*u^2*adjoint",
  };
  const reports = await reportsOf(optimal({ ...problem, cells: 32, options: "order: 0" }));
  expectWithin("", reports, { flux: 0.2518, projectedFlux: 6.7e-3, projected: 1e-3 }, 0.02);
});

it.each([
  [8, 4.952e-3, 1.08e-4, 9.1e-4],
  [16, 1.243e-3, 1.31e-5, 2.22e-4],
  [32, 3.11e-4, 1.63e-6, 5.5e-5],
])(
  "RT1 on mesh %i loses superconvergence when it interpolates at corners",
  async (cells, error, projected, atCorners) => {
    const problem = { wave: "pi", c: 2, adjoint: -1, control: "-a", power: 5, cells };
    const classical = { ...problem, slope: "5*S^4*Z - 5*u^4*adjoint", options: "order: 1" };
    expectWithin("", await reportsOf(optimal(classical)), { error, projected }, 0.02);
    // The reference does not interpolate the adjoint's term 5u⁴z, so here that is taken at the exact solution.
    const interpolated = { ...problem, slope: "0", options: "coefficients: interpolated, nodes: corners" };
    expectWithin("", await reportsOf(optimal(interpolated)), { projected: atCorners }, 0.02);
  },
);

it.each([
  [4, 3.86e-2],
  [8, 1.97e-2],
  [16, 9.9e-3],
  [32, 4.95e-3],
])("upwinded RT0 has the reference error beside thin layers on the crossed mesh %i", async (cells, error) => {
  const reports = await reportsOf(`
parameters: { eps: 1e-4 }
define:
  exact: sin(x)*y^2*(1 - exp((2*x - 2)/eps))*(1 - exp((3*y - 3)/eps))
  source: exact + 2*diff(exact, x) + 3*diff(exact, y) - eps*(diff(diff(exact, x), x) + diff(diff(exact, y), y))
domain: { type: box, x: [0, 1], y: [0, 1], cells: ${cells}, diagonal: cross }
species:
  u: { diffusion: eps, velocity: [2, 3], reaction: source - u, boundary: { value: 0 } }
discretisation: { type: mixed, order: 0 }
report: { error: norm(u - exact) }
`);
  expectWithin("", reports, { error }, 0.05);
});
