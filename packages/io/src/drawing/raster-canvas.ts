import {
  type Anchor,
  type Bitmap,
  blend,
  type Canvas,
  type Colour,
  type Figure,
  INK,
  LABEL_SIZE,
  type Rectangle,
} from "./canvas.js";
import { glyphsOf } from "./glyphs.js";
import { blankBitmap, encodePng } from "./png.js";

/** Steps of smoothing at the edge of a stroke. Few enough that a picture still fits a palette. */
const COVERAGE_LEVELS = 12;

class RasterCanvas implements Canvas {
  /** The strokes of one shape are gathered here and then inked once, so that joints are no darker. */
  private readonly coverage: Uint8Array;
  private covered: number[] = [];

  constructor(private readonly bitmap: Bitmap) {
    this.coverage = new Uint8Array(bitmap.pixels.length);
  }

  fill({ left, top, width, height }: Rectangle, colour: Colour): void {
    for (let y = top; y < top + height; y++) {
      const start = y * this.bitmap.width + left;
      this.bitmap.pixels.fill(colour, start, start + width);
    }
  }

  line(points: readonly number[], colour: Colour, width: number): void {
    this.coverStroke(points, width);
    this.ink(colour);
  }

  text(text: string, x: number, y: number, anchor: Anchor, size = LABEL_SIZE): void {
    const scale = size / 14;
    const glyphs = glyphsOf(text);
    const width = scale * (glyphs.reduce((sum, glyph) => sum + glyph.advance, 0) - 2.6);
    let left = x - width * { start: 0, middle: 0.5, end: 1 }[anchor];
    const baseline = Math.round(y) - 0.5;
    for (const glyph of glyphs) {
      for (const stroke of glyph.strokes) {
        const points = stroke.map((value, index) =>
          index % 2 ? baseline - scale * value : left + scale * value,
        );
        this.coverStroke(points, (stroke.length === 2 ? 1.9 : 1.3) * scale);
      }
      left += scale * glyph.advance;
    }
    this.ink(INK);
  }

  image(source: Bitmap, { left, top, width, height }: Rectangle): void {
    const { pixels } = this.bitmap;
    const columns = Int32Array.from({ length: width }, (_, x) => ((x + 0.5) * source.width) / width);
    for (let y = 0; y < height; y++) {
      const from = Math.floor(((y + 0.5) * source.height) / height) * source.width;
      const to = (top + y) * this.bitmap.width + left;
      for (let x = 0; x < width; x++) pixels[to + x] = source.pixels[from + columns[x]];
    }
  }

  private coverStroke(points: readonly number[], width: number): void {
    if (points.length === 2) this.coverSegment(points[0], points[1], points[0], points[1], width);
    for (let at = 2; at < points.length; at += 2) {
      this.coverSegment(points[at - 2], points[at - 1], points[at], points[at + 1], width);
    }
  }

  private coverSegment(x0: number, y0: number, x1: number, y1: number, width: number): void {
    const reach = width / 2 + 0.5;
    const dx = x1 - x0;
    const dy = y1 - y0;
    const squaredLength = dx * dx + dy * dy || 1;
    const right = Math.min(Math.max(x0, x1) + reach, this.bitmap.width);
    const bottom = Math.min(Math.max(y0, y1) + reach, this.bitmap.height);
    for (let y = Math.max(0, Math.floor(Math.min(y0, y1) - reach)); y < bottom; y++) {
      for (let x = Math.max(0, Math.floor(Math.min(x0, x1) - reach)); x < right; x++) {
        const px = x + 0.5 - x0;
        const py = y + 0.5 - y0;
        const along = Math.max(0, Math.min(1, (px * dx + py * dy) / squaredLength));
        const distance = Math.sqrt((px - along * dx) ** 2 + (py - along * dy) ** 2);
        const level = Math.round(COVERAGE_LEVELS * Math.min(1, reach - distance));
        const pixel = y * this.bitmap.width + x;
        if (level <= this.coverage[pixel]) continue;
        if (this.coverage[pixel] === 0) this.covered.push(pixel);
        this.coverage[pixel] = level;
      }
    }
  }

  private ink(colour: Colour): void {
    const { pixels } = this.bitmap;
    for (const pixel of this.covered) {
      pixels[pixel] = blend(pixels[pixel], colour, this.coverage[pixel] / COVERAGE_LEVELS);
      this.coverage[pixel] = 0;
    }
    this.covered = [];
  }
}

export function figureAsPng(figure: Figure): Uint8Array {
  const bitmap = blankBitmap(figure.width, figure.height);
  figure.draw(new RasterCanvas(bitmap));
  return encodePng(bitmap);
}
