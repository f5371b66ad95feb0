import type { DisplayMesh, Frame, WriterContext, WriterSession } from "@morphogen/core";
import { escapeMarkup, frameNumber } from "../text.js";
import { pieceStems } from "./piece-names.js";
import { encodeGeometry, encodeVtu } from "./vtu-file.js";

const frameFile = (stem: string, index: number): string => `${stem}-${frameNumber(index)}.vtu`;

function encodeCollection(times: readonly number[], stems: readonly string[]): string {
  const entries = times.flatMap((t, index) =>
    stems.map(
      (stem, part) =>
        `<DataSet timestep="${t}" part="${part}" file="${escapeMarkup(frameFile(stem, index))}"/>\n`,
    ),
  );
  return `<?xml version="1.0"?>\n<VTKFile type="Collection" version="0.1">\n<Collection>\n${entries.join("")}</Collection>\n</VTKFile>\n`;
}

export function openVtu({ folder, earlierTimes }: WriterContext): WriterSession {
  const geometries = new WeakMap<DisplayMesh, Uint8Array>();
  const times = [...earlierTimes];
  let listed = 0;
  const writeCollection = (frame: Frame): Promise<void> => {
    listed = times.length;
    return folder.write("fields.pvd", encodeCollection(times, pieceStems(frame.pieces)));
  };
  return {
    async frame(frame) {
      const stems = pieceStems(frame.pieces);
      for (const [part, piece] of frame.pieces.entries()) {
        const geometry = geometries.get(piece.mesh) ?? encodeGeometry(piece.mesh);
        geometries.set(piece.mesh, geometry);
        await folder.write(frameFile(stems[part], frame.index), encodeVtu(piece, geometry));
      }
      times[frame.index] = frame.t;
      // Listing every frame anew each time would cost the square of their number.
      if (times.length > 1.05 * listed) await writeCollection(frame);
    },
    async finish({ final }) {
      if (final && times.length > listed) await writeCollection(final);
    },
  };
}
