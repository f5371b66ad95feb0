import { Unzlib } from "fflate";

/** Inflated at a time, which gives a thousand times as much at most. */
const SLICE = 8192;
const COLOUR_PROFILE_BYTES = 1e7;
const CHANNELS = [1, 0, 3, 1, 2, 0, 4];

/** The data of each chunk of one type. */
function chunksOf(bytes: Uint8Array, type: string): Uint8Array[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const chunks: Uint8Array[] = [];
  for (let at = 8; at + 12 <= bytes.length; at += 12 + view.getUint32(at)) {
    if (String.fromCharCode(...bytes.subarray(at + 4, at + 8)) === type)
      chunks.push(bytes.subarray(at + 8, at + 8 + view.getUint32(at)));
  }
  return chunks;
}

/** Counts no further than a little past `most`, and keeps nothing. */
function inflatedLength(chunks: readonly Uint8Array[], most: number): number {
  let length = 0;
  const inflater = new Unzlib((part) => (length += part.length));
  for (const chunk of chunks) {
    for (let at = 0; at < chunk.length && length <= most; at += SLICE)
      inflater.push(chunk.subarray(at, at + SLICE));
  }
  return length;
}

/** The decoder inflates all that it is given, and would take missing rows for black. Throws a plain `Error`. */
export function checkInflatedSize(bytes: Uint8Array): void {
  const [header, ...others] = chunksOf(bytes, "IHDR");
  if (header?.length !== 13 || header.byteOffset !== bytes.byteOffset + 16 || others.length > 0)
    throw new Error("it must start with its one header");
  const view = new DataView(header.buffer, header.byteOffset);
  const [width, height] = [view.getUint32(0), view.getUint32(4)];
  const least = height * (1 + Math.ceil((width * header[8] * CHANNELS[header[9]]) / 8));
  // The passes of an interlaced picture have more rows, each with a byte for its filter and some padding.
  const most = least + 4 * height + 16;
  const length = inflatedLength(chunksOf(bytes, "IDAT"), most);
  if (!(length >= least && length <= most))
    throw new Error(`its data do not match its ${width} × ${height} pixels`);
  for (const profile of chunksOf(bytes, "iCCP")) {
    if (
      inflatedLength([profile.subarray(profile.indexOf(0) + 2)], COLOUR_PROFILE_BYTES) > COLOUR_PROFILE_BYTES
    )
      throw new Error("its colour profile is far too large");
  }
}
