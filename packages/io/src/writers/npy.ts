import type { DisplayField, DisplayMesh, WriterContext, WriterSession } from "@morphogen/core";
import { latticeAxes, positions, spaceDimensionOf } from "../geometry.js";
import { fileStems, frameNumber } from "../text.js";

/** NumPy's format 1.0, whose data start at a multiple of 64 bytes. */
function encodeNpy(values: Float64Array, shape: readonly number[]): Uint8Array {
  const description = `{'descr': '<f8', 'fortran_order': False, 'shape': (${shape.map((size) => `${size},`).join(" ")}), }`;
  const start = 64 * Math.ceil((description.length + 11) / 64);
  const bytes = new Uint8Array(start + values.byteLength);
  bytes.set([0x93, ...new TextEncoder().encode("NUMPY"), 1, 0, (start - 10) & 255, (start - 10) >> 8]);
  bytes.set(new TextEncoder().encode(`${description.padEnd(start - 11)}\n`), 10);
  new Float64Array(bytes.buffer, start).set(values);
  return bytes;
}

/** On a lattice the last index is x, as in `array[y, x]`. */
function shapeOf(mesh: DisplayMesh, { location, values, components }: DisplayField): number[] {
  if (mesh.kind === "simplices") return [values.length / components];
  return latticeAxes(mesh, location)
    .map((places) => places.length)
    .reverse();
}

export function openNpy({ folder, earlierTimes }: WriterContext): WriterSession {
  const times = [...earlierTimes];
  const located = new WeakSet<DisplayMesh>();
  return {
    async frame({ index, t, pieces }) {
      const fields = pieces.flatMap(({ mesh, fields }) => fields.map((field) => ({ mesh, field })));
      const stems = fileStems(fields.map(({ field }) => field.name));
      for (const [at, { mesh, field }] of fields.entries()) {
        const shape = shapeOf(mesh, field);
        const name = `${stems[at]}-${frameNumber(index)}`;
        await folder.write(
          `${name}.npy`,
          encodeNpy(field.values, field.components > 1 ? [...shape, field.components] : shape),
        );
        const dimension = spaceDimensionOf(mesh);
        if (located.has(mesh) || dimension === 0) continue;
        await folder.write(
          `${name}.positions.npy`,
          encodeNpy(positions(mesh, field.location, dimension), [...shape, dimension]),
        );
      }
      for (const { mesh } of pieces) located.add(mesh);
      times[index] = t;
    },
    finish: () => folder.write("times.npy", encodeNpy(Float64Array.from(times), [times.length])),
  };
}
