import type { DomainType } from "@morphogen/core";
import { loadSurfaces, meshDomain, readMesh } from "@morphogen/mesh";
import * as z from "zod";

const options = z.strictObject({
  path: z.string().describe("A Gmsh, VTU, OBJ, STL, PLY or OFF mesh, or points in a PLY, XYZ or CSV file"),
  scale: z.number().positive().default(1).describe("Multiplies every coordinate"),
});

export const file: DomainType<z.output<typeof options>> = {
  name: "file",
  description: "A mesh from a file, whose groups are regions, or a point cloud",
  options,
  async create({ path, scale }, context) {
    const { files, logger } = context.services;
    const resolved = context.resolvePath(path);
    const bytes = await files.read(resolved);
    const warn = (warning: string): void => logger.warn(`${path}: ${warning}`);
    const { readCloud, cloudDomain } = await loadSurfaces();
    const cloud = readCloud(bytes, resolved);
    if (cloud) return cloudDomain({ ...cloud, points: cloud.points.map((x) => scale * x) }, path, warn);
    const { mesh, warnings } = await readMesh(bytes, resolved, { scale });
    warnings.forEach(warn);
    return meshDomain(mesh, { name: path });
  },
};
