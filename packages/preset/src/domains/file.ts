import type { DomainType } from "@morphogen/core";
import { meshDomain, readMesh } from "@morphogen/mesh";
import { z } from "zod";

const options = z.strictObject({
  path: z.string().describe("A Gmsh, VTU, OBJ, STL, PLY or OFF file"),
  scale: z.number().positive().default(1).describe("Multiplies every coordinate"),
});

export const file: DomainType<z.output<typeof options>> = {
  name: "file",
  description: "A mesh from a file; its groups are regions",
  options,
  async create({ path, scale }, context) {
    const { files, logger } = context.services;
    const resolved = context.resolvePath(path);
    const { mesh, warnings } = await readMesh(await files.read(resolved), resolved, { scale });
    for (const warning of warnings) logger.warn(`${path}: ${warning}`);
    return meshDomain(mesh, { name: path });
  },
};
