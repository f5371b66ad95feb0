import { encode } from "fast-png";
import { type Bitmap, PAPER } from "./canvas.js";

const OPTIONS = { zlib: { level: 1 } } as const;
const HASH_BITS = 12;

export function blankBitmap(width: number, height: number): Bitmap {
  return { width, height, pixels: new Int32Array(width * height).fill(PAPER) };
}

/** Numbers the colours, unless there are more than a palette holds. */
function indexColours(pixels: Int32Array): { data: Uint8Array; palette: number[][] } | undefined {
  const data = new Uint8Array(pixels.length);
  const palette: number[][] = [];
  const colours = new Int32Array(1 << HASH_BITS).fill(-1);
  const numbers = new Uint8Array(1 << HASH_BITS);
  for (let pixel = 0; pixel < pixels.length; pixel++) {
    const colour = pixels[pixel];
    let slot = Math.imul(colour, 0x9e3779b1) >>> (32 - HASH_BITS);
    while (colours[slot] !== colour && colours[slot] !== -1) slot = (slot + 1) & (colours.length - 1);
    if (colours[slot] === -1) {
      if (palette.length === 256) return undefined;
      colours[slot] = colour;
      numbers[slot] = palette.push([colour >> 16, (colour >> 8) & 255, colour & 255]) - 1;
    }
    data[pixel] = numbers[slot];
  }
  return { data, palette };
}

/** Uses a palette where it can, which is three times as fast and as small. */
export function encodePng({ width, height, pixels }: Bitmap): Uint8Array {
  const indexed = indexColours(pixels);
  if (indexed) return encode({ width, height, channels: 1, ...indexed }, OPTIONS);
  const data = new Uint8Array(3 * pixels.length);
  for (let pixel = 0; pixel < pixels.length; pixel++) {
    data[3 * pixel] = pixels[pixel] >> 16;
    data[3 * pixel + 1] = pixels[pixel] >> 8;
    data[3 * pixel + 2] = pixels[pixel];
  }
  return encode({ width, height, channels: 3, data }, OPTIONS);
}
