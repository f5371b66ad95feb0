import { readFileSync } from "node:fs";
import { meshDomain, readMesh } from "@morphogen/mesh";
import { expect, it } from "vitest";
import { needShared, sharedPath } from "../../../test/support/shared.js";
import { count, measure } from "./support.js";

const load = async (name) => (await readMesh(readFileSync(sharedPath(`data/meshes/${name}`)), name)).mesh;

it.for([
  ["square.msh", 1, { left: 8, right: 8, top: 8, all: 184, boundary: 32 }],
  ["annulus.msh", 0.7352671039, { exter: 15, inter: 7, all: 98 }],
  ["cuubat.msh", 2, { interface: 66, boundary: 66, both: 1391 }],
  ["cylinder_stokes.msh", 48.45047094, { "": 293 }],
  [
    "two_element_hybrid_2d_binary.msh",
    1.5,
    { "": 3, point_physicalEntity1: 1, physicalEntity2: 1, diagonal: 1 },
  ],
  ["quadratic_tri.msh", 0.7756657171, { "": 119, boundary: 23 }],
  ["quadratic_sphere_tet.msh", 0.5053970589, { "": 722, boundary: 322 }],
  ["periodic.msh", 1, { PL: 2, PR: 2, P: 36, R: 18, L: 18, S: 656, boundary: 36 }],
  ["ico4.obj", 12.50617583, { "": 1280 }],
  ["plate_holes.STL", 133343.4119, { "": 1252 }],
  ["bob_small.ply", 5.740595765, { "": 500 }],
  ["sphere_low.off", 1.039379161, { "": 1174 }],
  ["zlib.vtu", 1.035, { "": 22, boundary: 12 }],
])("%s has its known measure and groups", async ([name, size, groups], context) => {
  needShared(context);
  const mesh = await load(name);
  expect(measure(mesh) / size).toBeCloseTo(1, 8);
  expect(Object.fromEntries(Object.keys(groups).map((group) => [group, count(mesh, group)]))).toEqual(groups);
});

it.for([
  ["quadratic_tri.msh", 0.7853890707],
  ["quadratic_sphere_tet.msh", 0.5235186377],
])("%s tends to its curved measure under refinement", async ([name, curved], context) => {
  needShared(context);
  const once = meshDomain(await load(name)).refined();
  const extrapolated = (4 * measure(once.refined().mesh()) - measure(once.mesh())) / 3;
  expect(extrapolated).toBeCloseTo(curved, 4);
});
