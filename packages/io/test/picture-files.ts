// Small files of each binary format that holds a raster.
import { crc32 } from "node:zlib";
import { encode } from "fast-png";
import jpeg from "jpeg-js";

export const png = (width, height, values) =>
  encode({ width, height, channels: 1, data: Uint8Array.from(values) });

export const photograph = (width, height, grey) =>
  jpeg.encode({ width, height, data: new Uint8Array(4 * width * height).fill(grey) }, 90).data;

export function npy(shape, values) {
  const header = `{'descr': '<f8', 'fortran_order': False, 'shape': (${shape.join(", ")},), }\n`;
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\x00${String.fromCharCode(header.length)}\x00${header}`, "latin1"),
    Buffer.from(Float64Array.from(values).buffer),
  ]);
}

/** The same PNG file with other dimensions in its header, and a checksum to match. */
export function claiming(picture, width, height) {
  const bytes = Buffer.from(picture);
  bytes.writeUInt32BE(width, 16);
  bytes.writeUInt32BE(height, 20);
  bytes.writeUInt32BE(crc32(bytes.subarray(12, 29)), 29);
  return bytes;
}
