import type { Piece } from "@morphogen/core";
import { fileStems } from "../text.js";

/** The stem of each piece's files: `fields`, with the name of its region where that is not the whole domain. */
export function pieceStems(pieces: readonly Piece[]): string[] {
  return fileStems(pieces.map(({ region }) => (region && pieces.length > 1 ? `fields-${region}` : "fields")));
}
