import type { FieldSource } from "@morphogen/core";
import { refuse } from "./raster.js";

export const MOST_PIXELS = 1e8;

/** Comes before any memory is taken for the pixels that a header claims. */
export function checkPictureSize(source: FieldSource, pixels: number, mostPerByte: number): void {
  if (pixels > MOST_PIXELS) refuse(source, `The picture has over ${MOST_PIXELS} pixels. Scale it down.`);
  if (pixels > mostPerByte * source.bytes.length)
    refuse(source, `The file is damaged: it is too short for the ${pixels} pixels that it claims.`);
}

/** Luma by ITU-R BT.601, over a white ground. */
export function brightness(shares: readonly number[]): number {
  const [red, green, blue] = shares;
  const grey = shares.length < 3 ? red : green + 0.299 * (red - green) + 0.114 * (blue - green);
  const opacity = shares.length % 2 === 0 ? shares[shares.length - 1] : 1;
  return opacity * grey + (1 - opacity);
}
