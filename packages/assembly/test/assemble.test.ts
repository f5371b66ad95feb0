import { evaluate, parseFormula } from "@morphogen/expr";
import { Arena } from "@morphogen/wasm";
import fc from "fast-check";
import { expect, it } from "vitest";
import { assembleSystem } from "../src/index.js";

const SIZES = { a: 7, b: 5 };
const FIXED = 2;
const real = fc.integer({ min: -100, max: 100 }).map((n) => n / 100);
const reals = (length) =>
  fc.array(real, { minLength: length, maxLength: length }).map((list) => Float64Array.from(list));

function samplings(elements, points, length) {
  return fc.integer({ min: 1, max: 3 }).chain((width) => {
    const count = elements * width;
    const indices = fc
      .array(fc.nat(length - 1), { minLength: count, maxLength: count })
      .map((list) => Int32Array.from(list));
    const kind = (name, rest) =>
      fc.record({ kind: fc.constant(name), width: fc.constant(width), indices, ...rest });
    const options = [kind("table", { table: reals(points * width) })];
    if (points === 1) options.push(kind("rows", { weights: reals(count) }));
    if (points === 1 && elements <= length) options.push(fc.constant({ kind: "identity" }));
    return fc.oneof(...options);
  });
}

const cases = fc.tuple(fc.constantFrom(1, 3, 5, 300), fc.constantFrom(1, 1, 4)).chain(([elements, points]) =>
  fc.record({
    elements: fc.constant(elements),
    points: fc.constant(points),
    a: samplings(elements, points, SIZES.a + FIXED),
    b: samplings(elements, points, SIZES.b),
    x: samplings(elements, points, 6),
    coordinates: reals(6),
    u: reals(SIZES.a + SIZES.b),
    integrands: fc.constantFrom(
      ["a*b + sin(x)*t", "p*a^2 - noise"],
      ["x*a - 2*b + 1", "p*a*twice"],
      ["a*t", "noise"],
    ),
  }),
);

/** The entries and weights of one point, straight from the definition of a sampling. */
function stencil({ kind, width, indices, table, weights }, element, point) {
  if (kind === "identity") return [[element, 1]];
  return Array.from({ length: width }, (_, i) => [
    indices[element * width + i],
    kind === "table" ? table[point * width + i] : weights[element * width + i],
  ]);
}

function reference(data, t, u, p) {
  const arrays = { a: [...u.slice(0, SIZES.a), p * t, p * t], b: u.slice(SIZES.a), x: data.coordinates };
  const out = new Array(u.length).fill(0);
  for (let element = 0; element < data.elements; element++) {
    for (let point = 0; point < data.points; point++) {
      const at = (name) =>
        stencil(data[name], element, point).reduce((sum, [i, w]) => sum + w * arrays[name][i], 0);
      const values = { a: at("a"), b: at("b"), x: at("x"), twice: 2 * at("x"), noise: at("x") + t, t, p };
      ["a", "b"].forEach((name, block) => {
        const value = evaluate(parseFormula(data.integrands[block]), values);
        for (const [i, w] of stencil(data[name], element, point))
          if (i < SIZES[name]) out[block * SIZES.a + i] += w * value;
      });
    }
  }
  return out;
}

function build(data) {
  const sites = {
    elements: data.elements,
    pointsPerElement: data.points,
    known: { x: { values: data.coordinates, sampling: data.x } },
    unknown: { a: { block: "a", sampling: data.a }, b: { block: "b", sampling: data.b } },
    derived: { twice: parseFormula("2*x") },
  };
  const noise = {
    timeDependent: true,
    sample: ({ coordinates }, t, out) => out.set(coordinates[0].map((x) => x + t)),
  };
  const context = {
    arena: Arena.create(),
    model: { parameters: { p: 1 }, species: [] },
    bindings: { inputs: { noise }, functions: {} },
    domain: { spaceDimension: 1 },
  };
  const fixed = [
    { sites: { elements: FIXED, pointsPerElement: 1, known: {}, unknown: {} }, formula: parseFormula("p*t") },
  ];
  const tests = ["a", "b"].map((block, i) => ({
    block,
    sampling: data[block],
    integrand: parseFormula(data.integrands[i]),
  }));
  return assembleSystem(context, {
    blocks: [
      { name: "a", size: SIZES.a, fixed },
      { name: "b", size: SIZES.b },
    ],
    forms: [{ tag: "reaction", sites, tests }],
  });
}

it("evaluates any form as defined, with its exact Jacobian, at changing times and parameters", () => {
  fc.assert(
    fc.property(cases, (data) => {
      const system = build(data);
      const [term] = system.terms;
      const u = system.arena.vectorOf(data.u);
      for (const [t, p] of [
        [0.5, 1],
        [2, 1],
        [2, 3],
      ]) {
        if (p !== 1) system.setParameters({ p });
        const out = system.arena.vector(system.size);
        term.accumulate(t, u, 2, out);
        reference(data, t, data.u, p).forEach((value, i) => expect(out.values[i]).toBeCloseTo(2 * value, 9));

        // The integrands are at most quadratic, so a central difference is exact.
        const direction = data.u.map((_, i) => Math.cos(i));
        const [ahead, behind] = [1, -1].map((sign) =>
          reference(
            data,
            t,
            data.u.map((v, i) => v + sign * direction[i]),
            p,
          ),
        );
        const product = system.arena.vector(system.size);
        term.jacobian(t, u).multiplyAdd(1, system.arena.vectorOf(direction), product);
        ahead.forEach((value, i) => expect(product.values[i]).toBeCloseTo((value - behind[i]) / 2, 9));
      }
    }),
    { numRuns: 60 },
  );
});
