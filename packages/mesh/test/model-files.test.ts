import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { meshFile } from "../../../test/support/schemes.js";
import { refusalOf } from "../../../test/support/solve.js";

const gmsh = (elements) =>
  `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 2 0 0\n$EndNodes\n$Elements\n2\n1 2 0 1 2 3\n${elements}\n$EndElements\n`;

it.each([
  ["cut short", readFileSync(meshFile("plate-41.msh"), "utf8").slice(0, 900), /bad\.msh:\d+.*ends/s],
  ["with an index out of range", gmsh("2 2 0 2 4 9"), /bad\.msh:14.*9/s],
  ["with a cell of zero size", gmsh("2 2 0 1 2 4"), /bad\.msh:14.*(zero|no area)/s],
  ["with an element that we lack", gmsh("2 21 0 1 2 3 4 1 2 3 4 1 2"), /bad\.msh:14.*21/s],
])(
  "a model whose mesh file is %s is refused with the file, the line and the cause",
  async (_, text, message) => {
    const files = { resolve: (path) => path, read: async () => new TextEncoder().encode(text) };
    const model = "domain: { type: file, path: bad.msh }\nspecies: { u: { diffusion: 1 } }";
    expect(await refusalOf(model, { services: { files } })).toMatch(message);
  },
);
