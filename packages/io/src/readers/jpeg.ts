import type { FieldSource } from "@morphogen/core";
import jpeg from "jpeg-js";
import { brightness, checkPictureSize, MOST_PIXELS } from "./picture.js";
import { type Raster, refuse } from "./raster.js";

const MARKER = { start: 0xffd8, exif: 0xe1, frames: [0xc0, 0xc1, 0xc2], scan: 0xda };
const EXIF = { signature: 0x45786966, littleEndian: 0x4949, orientation: 0x0112 };
/** A block of 64 pixels takes at least a bit. */
const MOST_PIXELS_PER_BYTE = 512;
const DECODER_MEGABYTES = 2048;

/** How a camera was held, from 1 for upright to 8. `start` is where the TIFF header lies. */
function orientationIn(view: DataView, start: number): number {
  const little = view.getUint16(start) === EXIF.littleEndian;
  const directory = start + view.getUint32(start + 4, little);
  for (let entry = 0; entry < view.getUint16(directory, little); entry++) {
    const at = directory + 2 + 12 * entry;
    if (view.getUint16(at, little) === EXIF.orientation) return view.getUint16(at + 8, little);
  }
  return 1;
}

/** Walks the segments before the first scan. It throws `RangeError` if one is cut short. */
function readHeader(view: DataView): { pixels: number; orientation: number } {
  const header = { pixels: 0, orientation: 1 };
  for (let at = 2; view.getUint8(at + 1) !== MARKER.scan;) {
    const marker = view.getUint8(at + 1);
    if (MARKER.frames.includes(marker)) header.pixels += view.getUint16(at + 5) * view.getUint16(at + 7);
    if (marker === MARKER.exif && view.getUint32(at + 4) === EXIF.signature)
      header.orientation = orientationIn(view, at + 10);
    at += marker === 0xff ? 1 : 2 + view.getUint16(at + 2);
  }
  return header;
}

function orDamaged<Value>(source: FieldSource, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    const cause =
      error instanceof Error && !(error instanceof RangeError) ? error.message : "it is cut short";
    return refuse(source, `The JPEG file cannot be read: ${cause}. Save the picture again, or as PNG.`);
  }
}

/** Black is 0 and white is 1. The picture is turned as a viewer shows it, and its top is the top of the domain. */
export function readJpeg(source: FieldSource): Raster {
  const { bytes } = source;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  if (bytes.length < 4 || view.getUint16(0) !== MARKER.start)
    refuse(source, "This is not a JPEG file. Give it the extension of its format.");
  const { pixels, orientation } = orDamaged(source, () => readHeader(view));
  checkPictureSize(source, pixels, MOST_PIXELS_PER_BYTE);
  const { width, height, data } = orDamaged(source, () =>
    jpeg.decode(bytes, {
      useTArray: true,
      formatAsRGBA: false,
      tolerantDecoding: false,
      maxResolutionInMP: MOST_PIXELS / 1e6,
      maxMemoryUsageInMB: DECODER_MEGABYTES,
    }),
  );
  const isTransposed = orientation >= 5 && orientation <= 8;
  const [mirrorsColumns, mirrorsRows] = [
    [2, 3, 7, 8].includes(orientation),
    [3, 4, 6, 7].includes(orientation),
  ];
  const [across, down] = isTransposed ? [height, width] : [width, height];
  const values = new Float64Array(width * height).map((_, index) => {
    const [x, y] = [index % across, down - 1 - Math.floor(index / across)];
    const [column, row] = isTransposed ? [y, x] : [x, y];
    const at =
      3 * ((mirrorsRows ? height - 1 - row : row) * width + (mirrorsColumns ? width - 1 - column : column));
    return brightness([data[at] / 255, data[at + 1] / 255, data[at + 2] / 255]);
  });
  return { shape: [across, down], values };
}
