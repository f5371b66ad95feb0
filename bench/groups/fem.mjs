import { existsSync } from "node:fs";
import { join } from "node:path";
import { besideWorkload, inBench, morphogen, pythonPeer, SCRATCH, succeeds } from "../contenders.mjs";

const mesh = join(SCRATCH, "disk.msh");
const set = [`domain.path=${JSON.stringify(mesh)}`];
const makeMesh = () =>
  existsSync(mesh) || succeeds("gmsh", ["-2", "-format", "msh22", inBench("peers/disk.geo"), "-o", mesh]);

export default [
  {
    title: "linear elements on a disk of 100,000 nodes, 500 IMEX steps",
    ours: morphogen(inBench("models/fem.yaml"), {
      set,
      missing: () => (makeMesh() ? undefined : "gmsh"),
    }),
    peers: [
      pythonPeer("fem_dolfinx.py", {
        name: "FEniCSx with CHOLMOD",
        modules: ["meshio", "dolfinx"],
        args: [mesh],
        marks: { "first mark": 1, goal: 3 },
      }),
      pythonPeer("fem_scipy.py", { name: "SciPy with SuperLU", modules: ["meshio", "scipy"], args: [mesh] }),
    ],
    beside: besideWorkload("fem", set),
    tolerance: 1e-7,
  },
];
