/** 0xRRGGBB. */
export type Colour = number;

export const PAPER: Colour = 0xffffff;
export const INK: Colour = 0x2b2b2b;
export const FAINT: Colour = 0xe6e6e6;

/** In pixels, from the top left corner. */
export interface Rectangle {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** Rows run from top to bottom. */
export interface Bitmap {
  readonly width: number;
  readonly height: number;
  readonly pixels: Int32Array;
}

export type Anchor = "start" | "middle" | "end";

/** What figures are drawn on, so that one drawing serves both PNG and SVG. */
export interface Canvas {
  fill(area: Rectangle, colour: Colour): void;
  /** `points` holds x and y in turn. A single point is drawn as a dot. */
  line(points: readonly number[], colour: Colour, width: number): void;
  /** `y` is the baseline. */
  text(text: string, x: number, y: number, anchor: Anchor, size?: number): void;
  /** Stretches the bitmap over the area. */
  image(bitmap: Bitmap, area: Rectangle): void;
}

export interface Figure {
  readonly title: string;
  readonly width: number;
  readonly height: number;
  /** Where the data lie, between the axes. */
  readonly area?: Rectangle;
  draw(canvas: Canvas): void;
}

export const LABEL_SIZE = 13;
export const TITLE_SIZE = 16;

/** Moves `share` of the way from one colour to another. */
export function blend(from: Colour, to: Colour, share: number): Colour {
  const red = (from >> 16) + ((to >> 16) - (from >> 16)) * share;
  const green = ((from >> 8) & 255) + (((to >> 8) & 255) - ((from >> 8) & 255)) * share;
  const blue = (from & 255) + ((to & 255) - (from & 255)) * share;
  return (red << 16) | (green << 8) | blue;
}

/** Cuts a label that would not fit into `width` pixels. */
export function shorten(text: string, width: number, size = LABEL_SIZE): string {
  const letters = [...text];
  const room = Math.floor(width / (0.56 * size));
  return letters.length <= room ? text : `${letters.slice(0, room - 2).join("")}...`;
}
