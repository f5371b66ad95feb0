import { controlPlugin } from "@morphogen/control";
import { fvmPlugin } from "@morphogen/fvm";
import { expect, it } from "vitest";
import { checkCost, checkPlugin, checkTransport } from "../src/index.js";

const named = (list, wanted) => list.find(({ name }) => name === wanted);
const once = { runs: 1 };

const reach = (residual, more) => ({
  name: "reach",
  description: "The distance of the mean from a value",
  observes: () => ({ level: "mean(u)" }),
  create: () => ({ times: [1], residuals: (sample) => [residual(sample)], ...more }),
});

const fick = (more) => ({
  name: "fick",
  description: "Each species diffuses by itself",
  create: (_, { species }) => ({
    kind: "flux",
    species,
    flux: ({ left, right, distance }, out) =>
      species.forEach((_, i) => (out[i] = (left[i] - right[i]) / distance)),
    ...more,
  }),
});

it("checkPlugin takes up transports and costs", async () => {
  const plugin = {
    name: "mine",
    transports: [fick(), { ...fick({ mixture: true }), name: "even" }],
    costFunctionals: [reach(({ observed }) => observed.level - 0.2, { observesOnly: true })],
  };
  expect(await checkPlugin(plugin, { ...once, cases: { even: { settings: ["line"] } } })).toEqual({
    fick: ["mass", "jacobian"],
    even: ["mixture", "jacobian"],
    reach: ["taylor"],
  });
});

it("a matrix law is checked with the species that it names", async () => {
  const options = {
    matrix: [
      ["1 + q", "p"],
      [0, 1],
    ],
  };
  const law = named(fvmPlugin.transports, "cross-diffusion");
  expect(await checkTransport(law, { ...once, options, species: ["p", "q"] })).toEqual(["mass", "jacobian"]);
});

it("wrong slopes of a flux are caught", () =>
  expect(checkTransport(fick({ slopes: (_, out) => out.fill(1) }), once)).rejects.toThrow(/law "jacobian"/));

it.each(["running", "terminal"])("the cost %s keeps the Taylor law", async (name) => {
  const cost = named(controlPlugin.costFunctionals, name);
  expect(await checkCost(cost, { ...once, options: { integrand: "(u - x)^2" } })).toEqual(["taylor"]);
});

it.each([
  ["is rough", reach(({ observed }) => observed.level + 1e-3 * Math.sin(1e9 * observed.level))],
  [
    "wrongly says that it only observes",
    reach(({ observed, u }) => observed.level + u.values[0], { observesOnly: true }),
  ],
])("a cost that %s is caught", (_, cost) => expect(checkCost(cost, once)).rejects.toThrow(/law "taylor"/));
