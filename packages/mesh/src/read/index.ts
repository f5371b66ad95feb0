import { MeshError } from "../errors.js";
import type { MeshFile } from "./build.js";
import type { Elements } from "./elements.js";
import type { VtuFile } from "./vtu.js";

type Reader = (bytes: Uint8Array, file: string) => Elements;

/** Each reader is imported on first use, so that start-up stays short. */
const READERS = new Map<string, () => Promise<Reader>>([
  ["msh", async () => (await import("./gmsh.js")).readGmsh],
  ["obj", async () => (await import("./obj.js")).readObj],
  ["stl", async () => (await import("./stl.js")).readStl],
  ["ply", async () => (await import("./ply.js")).readPly],
  ["off", async () => (await import("./off.js")).readOff],
]);

export interface ReadOptions {
  /** Multiplies every coordinate. @defaultValue 1 */
  readonly scale?: number;
}

/** Reads a Gmsh, VTU, OBJ, STL, PLY or OFF file, as the extension of `file` says. Throws `MeshError`. */
export async function readMesh(
  bytes: Uint8Array,
  file: string,
  options: ReadOptions = {},
): Promise<MeshFile> {
  const extension = file
    .slice(file.lastIndexOf(".") + 1)
    .toLowerCase()
    .replace(/^g?msh\d*$/, "msh");
  if (extension === "vtu") return readVtu(bytes, file, options);
  const load = READERS.get(extension);
  if (!load) {
    const cure =
      extension === "geo" ? "Mesh the geometry with Gmsh first." : "Convert it, for instance with meshio.";
    throw new MeshError(
      `A mesh file must end in .msh, .vtu, .obj, .stl, .ply or .off, and a point cloud in .ply, .xyz or .csv. ${cure}`,
      { file },
    );
  }
  const [read, { buildMesh }] = await Promise.all([load(), import("./build.js")]);
  const { mesh, warnings } = buildMesh(read(bytes, file), options.scale);
  return { mesh, warnings };
}

/** Reads a VTK unstructured grid with its point and cell data. Throws `MeshError`. */
export async function readVtu(bytes: Uint8Array, file: string, options: ReadOptions = {}): Promise<VtuFile> {
  return (await import("./vtu.js")).parseVtu(bytes, file, options.scale);
}
