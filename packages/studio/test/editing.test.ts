import { createScope, modelFileJsonSchema } from "@morphogen/core";
import { defaultPlugins } from "@morphogen/preset";
import fc from "fast-check";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { examplePath, EXAMPLES } from "../../../test/support/examples.js";
import { withValue } from "../../core/src/source/changes.js";
import { adopt } from "../src/drops.js";
import { setKey } from "../src/editor/set-key.js";
import { suggest } from "../src/editor/suggestions.js";

describe("setting a key", () => {
  test.each([
    ["a: 1 # rate\nb: 2\n", "a", 1.5e-7, "a: 1.5e-7 # rate\nb: 2\n"],
    ["time: { end: 1 } # s\n", "time.integrator", "rk4", "time: { end: 1, integrator: rk4 } # s\n"],
    ["time:\n    end: 1 # s\nb: 2", "time.step", 2, "time:\n    end: 1 # s\n    step: 2\nb: 2"],
    ["kinetics: turing\n", "kinetics.tau1", 3, "kinetics: { type: turing, tau1: 3 }\n"],
    ["kinetics: [a, { type: b }]", "kinetics.1.k", 3, "kinetics: [a, { type: b, k: 3 }]"],
    ["domain:\n  type: box\n  x: [0, 1]\nb: 2\n", "domain", "disk", "domain: disk\nb: 2\n"],
    ["species:\n  u:\n  v:\n", "species.u.initial", 1, "species:\n  u: { initial: 1 }\n  v:\n"],
    ["time: { integrator: rk4, end: 1 }", "time.integrator", null, "time: { end: 1 }"],
    ["a: 1\nb:\n  c: 2\nd: 3\n", "b", null, "a: 1\nd: 3\n"],
    ["a: 1\n", "b", "true", 'a: 1\nb: "true"\n'],
    ["a: {}\n", "a.b", "my mesh, #2.msh", 'a: { b: "my mesh, #2.msh" }\n'],
    ["time:\n\u00a0\u00a0end: 1\n", "time.end", 2, "time:\n  end: 2\n"],
    ["a: [1\n", "a", 1, undefined],
    ["a: &one { k: 1 }\nb: *one\n", "b.k", 2, undefined],
  ])("%j, at %s", (text, key, value, expected) => {
    expect(setKey(text, key.split("."), value)).toBe(expected);
  });

  test("changes that key of any example, in YAML or JSON, and nothing else", () => {
    const texts = EXAMPLES.map((name) => readFileSync(examplePath(name), "utf8"));
    const all = [...texts, ...texts.map((text) => JSON.stringify(parse(text), null, 2))];
    const keys = ["discretisation", "time.integrator", "kinetics.a", "parameters.k", "domain", "expect"];
    const values = fc.oneof(fc.constant(null), fc.integer(), fc.string(), fc.record({ path: fc.string() }));
    const law = (text, key, value) => {
      const path = key.split(".");
      // Only a key that stands beside others is ever removed.
      fc.pre(value !== null || path.length === 1 || path[0] === "time");
      expect(parse(setKey(text, path, value))).toEqual(withValue(parse(text), path, value));
    };
    fc.assert(fc.property(fc.constantFrom(...all), fc.constantFrom(...keys), values, law), { numRuns: 100 });
  });
});

describe("completion", () => {
  const schema = modelFileJsonSchema(createScope({ plugins: defaultPlugins }));
  const offered = (text) =>
    suggest(schema, text.replace("|", ""), text.indexOf("|"))?.offers.map(({ name }) => name) ?? [];

  test.each([
    ["title: a\nspe|", "species", "title"],
    ["time:\n  end: 1\n  |\nreport: {}", "integrator", "end"],
    ["time: { end: 1, integrator: imex-| }", "imex-euler", "end"],
    ["discretisation: |", "fem", "box"],
    ["domain: { | }", "type", "radius"],
    ["domain: { type: | }", "disk", "fem"],
    ["domain: { type: disk, r| }", "radius", "cells"],
    ["discretisation: { type: grid, stencil: | }", "spectral", "lumped"],
    ["kinetics:\n  - type: schnakenberg\n    g|", "gamma", "epsilon"],
    ["species:\n  u: { boundary: { left: { | } } }", "influx", "diffusion"],
    ["output: { formats: [vtu, |] }", "png", "every"],
    ["kinetics: gray-scott\nspecies:\n  u: { reaction: 1-| }", "F", "gamma"],
    ["parameters: { rate: 1 }\nspecies:\n  u:\n    reaction: u*r|", "rate", "reaction"],
  ])("in %j offers %s, and not %s", (text, wanted, unwanted) => {
    expect(offered(text)).toContain(wanted);
    expect(offered(text)).not.toContain(unwanted);
  });

  test.each(["# a comm|", "title: A s|", "species: { a|", "a: &a [*a, |]"])(
    "offers nothing in %j",
    (text) => {
      expect(offered(text)).toEqual([]);
    },
  );
});

describe("a dropped file", () => {
  const MODEL = "domain: { type: box }\nspecies: { u: {} }\ndiscretisation: grid\nexpect: { a: [1, 0] }\n";
  const FIT = "study: { type: fit, cost: [{ type: series, data: old.csv }] }\n";

  test.each([
    [MODEL, "Plate.MSH", { domain: { type: "file", path: "Plate.MSH" }, species: { u: {} } }],
    [MODEL, "a.xml", { title: "a", kinetics: { type: "sbml", path: "a.xml" }, time: { end: 10 } }],
    ["kinetics: { type: sbml, path: a.xml }", "b.xml", { kinetics: { type: "sbml", path: "b.xml" } }],
    ["species: { u: { initial: 1 } }", "start.png", { species: { u: { initial: { file: "start.png" } } } }],
    [FIT, "new.xlsx", { study: { type: "fit", cost: [{ type: "series", data: "new.xlsx" }] } }],
    ["domain: { path: meshes/a.msh, scale: 2 }", "a.msh", { domain: { path: "meshes/a.msh", scale: 2 } }],
  ])("%#: is put where it belongs", (text, name, expected) => {
    expect(parse(adopt(text, name, "u").text)).toEqual(expected);
  });

  test("of an unknown kind leaves the model alone", () => {
    expect(adopt(MODEL, "notes.pdf", "u")).toEqual({
      remark: expect.stringContaining("Name it in the model"),
    });
  });
});
