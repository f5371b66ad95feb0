import { defaultPlugins } from "@morphogen/preset";
import { expect, it } from "vitest";
import { refusalOf, solve } from "../../../test/support/solve.js";
import { createScope, EXTENSION_POINTS, modelFileJsonSchema } from "../src/index.js";

const decay = { name: "decay", description: "First order", species: ["u"], rates: { u: "-u" } };
const model = { kinetics: "decay", species: { u: { initial: 1 } }, time: { end: 1 } };

it("a plugin can add to every extension point", () => {
  const work = () => undefined;
  const entry = {
    name: "mine",
    description: "Mine",
    treats: [],
    suits: [],
    estimate: work,
    descend: work,
    extensions: [],
    arity: 0,
    create: work,
    discretise: work,
    run: work,
    train: work,
    open: work,
    read: work,
  };
  const points = Object.keys(EXTENSION_POINTS);
  const scope = createScope({
    plugins: [
      ...defaultPlugins,
      { name: "all", ...Object.fromEntries(points.map((point) => [point, [{ ...entry }]])) },
    ],
  });
  for (const point of points) expect(scope.ownerOf(scope.list(point).at(-1))).toBe("all");
  const { $defs, properties } = modelFileJsonSchema(scope);
  for (const slot of [
    $defs.kinetics,
    $defs.reducer,
    $defs.costFunctional,
    properties.study,
    properties.domain,
    properties.time.properties.integrator,
  ]) {
    expect(slot.anyOf[0].enum).toContain("mine");
  }
});

it.each([
  [{ name: "mine", kinetic: [decay] }, /"mine" has the unknown key "kinetic". Did you mean "kinetics"/],
  [{ name: "mine", kinetics: decay }, /"mine" needs "kinetics" to be a list/],
  [{ kinetics: [decay] }, /is not a plugin/],
  [
    { name: "mine", kinetics: [{ ...decay, rates: {} }] },
    /"decay" of the plugin "mine" has no rate for its species "u"/,
  ],
  [
    { name: "mine", kinetics: [{ ...decay, rates: { u: "-k*u" } }] },
    /rate of u of the kinetics "decay" \(plugin "mine"\): Unknown name "k"/,
  ],
  [
    { name: "mine", kinetics: [decay], integrators: [{ name: "x", description: "" }] },
    /needs "create", a function/,
  ],
  [
    { name: "mine", kinetics: [{ ...decay, name: "gray-scott" }] },
    /plugins ".*kinetics" and "mine" both bring the kinetics "gray-scott"/,
  ],
  [{ name: "mine", services: { loger: {} } }, /Did you mean "logger"/],
])("a faulty plugin is refused by name (%#)", async (plugin, message) => {
  expect(await refusalOf(model, { plugins: [plugin] })).toMatch(message);
});

it("a service is replaced for one run alone", async () => {
  const said = [];
  const plugins = [{ name: "mine", kinetics: [decay] }];
  await solve(model, { plugins, services: { logger: { info: (text) => said.push(text), warn() {} } } });
  await solve(model, { plugins });
  expect(said).toEqual(["discretisation: well mixed", expect.stringMatching(/^integrator: sdirk4/)]);
});
