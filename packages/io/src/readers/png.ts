import type { FieldSource } from "@morphogen/core";
import { decode, type DecodedPng, hasPngSignature } from "fast-png";
import { brightness, checkPictureSize } from "./picture.js";
import { checkInflatedSize } from "./png-size.js";
import { type Raster, refuse } from "./raster.js";

/** The most by which deflate can shrink anything. */
const DEFLATE_RATIO = 1032;

function decodeImage(source: FieldSource): DecodedPng {
  const { bytes } = source;
  if (bytes.length < 25 || !hasPngSignature(bytes))
    refuse(source, "This is not a PNG file. Save the picture as PNG.");
  const header = new DataView(bytes.buffer, bytes.byteOffset);
  checkPictureSize(
    source,
    header.getUint32(16) * header.getUint32(20),
    (8 * DEFLATE_RATIO) / header.getUint8(24),
  );
  try {
    checkInflatedSize(bytes);
    return decode(bytes, { checkCrc: true });
  } catch (error) {
    return refuse(
      source,
      `The PNG file is damaged: ${error instanceof Error ? error.message : String(error)}.`,
    );
  }
}

/** The samples of one pixel. Those of fewer than 8 bits are packed, and each row starts on a new byte. */
function samplesAt({ data, width, depth, channels }: DecodedPng, x: number, y: number): number[] {
  if (depth >= 8) return [...data.subarray((y * width + x) * channels, (y * width + x + 1) * channels)];
  const byte = data[y * Math.ceil((width * depth) / 8) + ((x * depth) >> 3)];
  return [(byte >> (8 - depth - ((x * depth) & 7))) & (2 ** depth - 1)];
}

/** Black is 0 and white is 1. The top of the picture is the top of the domain. */
export function readPng(source: FieldSource): Raster {
  const image = decodeImage(source);
  const { width, height, depth } = image;
  const palette = image.channels === 1 ? image.palette : undefined;
  const values = new Float64Array(width * height).map((_, index) => {
    const samples = samplesAt(image, index % width, height - 1 - Math.floor(index / width));
    const colour = palette
      ? (palette[samples[0]] ?? refuse(source, "A pixel has a colour that the palette lacks."))
      : samples;
    return brightness(colour.map((sample) => sample / (palette ? 255 : 2 ** depth - 1)));
  });
  return { shape: [width, height], values };
}
