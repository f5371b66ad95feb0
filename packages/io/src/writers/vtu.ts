import type { DisplayMesh, Frame, WriterContext, WriterSession } from "@morphogen/core";
import { spaceDimensionOf } from "../geometry.js";
import { escapeMarkup, frameNumber } from "../text.js";
import { pieceStems } from "./piece-names.js";
import { encodeGeometry, encodeVtu } from "./vtu-file.js";

const frameFile = (stem: string, index: number): string => `${stem}-${frameNumber(index)}.vtu`;

interface Entry {
  readonly index: number;
  readonly t: number;
}

function encodeCollection(entries: readonly Entry[], stems: readonly string[]): string {
  const lines = entries.flatMap(({ index, t }) =>
    stems.map(
      (stem, part) =>
        `<DataSet timestep="${t}" part="${part}" file="${escapeMarkup(frameFile(stem, index))}"/>\n`,
    ),
  );
  return `<?xml version="1.0"?>\n<VTKFile type="Collection" version="0.1">\n<Collection>\n${lines.join("")}</Collection>\n</VTKFile>\n`;
}

/** Its many frames are one point each, and nothing to look at in ParaView. Only the last is written. */
const isWellMixed = ({ pieces }: Frame): boolean => pieces.every(({ mesh }) => spaceDimensionOf(mesh) === 0);

export function openVtu({ folder, earlierTimes }: WriterContext): WriterSession {
  const geometries = new WeakMap<DisplayMesh, Uint8Array>();
  const entries: Entry[] = earlierTimes.map((t, index) => ({ index, t }));
  let listed = 0;
  const writeFrame = async ({ index, pieces }: Frame): Promise<void> => {
    const stems = pieceStems(pieces);
    for (const [part, piece] of pieces.entries()) {
      const geometry = geometries.get(piece.mesh) ?? encodeGeometry(piece.mesh);
      geometries.set(piece.mesh, geometry);
      await folder.write(frameFile(stems[part], index), encodeVtu(piece, geometry));
    }
  };
  const writeCollection = (contents: readonly Entry[], { pieces }: Frame): Promise<void> => {
    listed = contents.length;
    return folder.write("fields.pvd", encodeCollection(contents, pieceStems(pieces)));
  };
  return {
    async frame(frame) {
      if (isWellMixed(frame)) return;
      await writeFrame(frame);
      entries.push({ index: frame.index, t: frame.t });
      // Listing every frame anew each time would cost the square of their number.
      if (entries.length > 1.05 * listed) await writeCollection(entries, frame);
    },
    async finish({ final }) {
      if (!final) return;
      // A run that failed between two outputs has a last good state that is not yet among its frames.
      const earlier = isWellMixed(final) ? [] : entries;
      if (earlier.at(-1)?.t === final.t) return writeCollection(earlier, final);
      const last = { ...final, index: Math.max(final.index, earlier.length) };
      await writeFrame(last);
      await writeCollection([...earlier, last], last);
    },
  };
}
