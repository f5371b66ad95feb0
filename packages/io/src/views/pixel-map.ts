import type { DisplayField } from "@morphogen/core";
import { type Bitmap, blend } from "../drawing/canvas.js";
import { COLOURS } from "../drawing/colour-map.js";
import { blankBitmap } from "../drawing/png.js";

/** A corner on the page, and the mesh point whose value it shows. Greater depth is further away. */
export interface Corner {
  readonly point: number;
  readonly x: number;
  readonly y: number;
  readonly depth: number;
}

/** Remembers for each pixel which part of a mesh shows there. */
export class PixelMap {
  private readonly cells: Int32Array;
  private readonly points: Int32Array;
  private readonly weights: Float32Array;
  private readonly depths: Float32Array;
  private readonly shadows: Float32Array;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    const count = width * height;
    this.cells = new Int32Array(count).fill(-1);
    this.points = new Int32Array(3 * count);
    this.weights = new Float32Array(3 * count);
    this.depths = new Float32Array(count).fill(Infinity);
    this.shadows = new Float32Array(count);
  }

  /** `shadow` runs from 0 for full light to 1 for black. */
  addTriangle(a: Corner, b: Corner, c: Corner, cell: number, shadow = 0): void {
    const area = (b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y);
    if (area === 0) return;
    const left = Math.max(0, Math.ceil(Math.min(a.x, b.x, c.x) - 0.5));
    const right = Math.min(this.width - 1, Math.max(a.x, b.x, c.x) - 0.5);
    const bottom = Math.min(this.height - 1, Math.max(a.y, b.y, c.y) - 0.5);
    for (let y = Math.max(0, Math.ceil(Math.min(a.y, b.y, c.y) - 0.5)); y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        const wb = ((x + 0.5 - a.x) * (c.y - a.y) - (c.x - a.x) * (y + 0.5 - a.y)) / area;
        const wc = ((b.x - a.x) * (y + 0.5 - a.y) - (x + 0.5 - a.x) * (b.y - a.y)) / area;
        const wa = 1 - wb - wc;
        if (wa < -1e-7 || wb < -1e-7 || wc < -1e-7) continue;
        const pixel = y * this.width + x;
        const depth = wa * a.depth + wb * b.depth + wc * c.depth;
        if (depth >= this.depths[pixel]) continue;
        this.depths[pixel] = depth;
        this.cells[pixel] = cell;
        this.shadows[pixel] = shadow;
        this.points[3 * pixel] = a.point;
        this.points[3 * pixel + 1] = b.point;
        this.points[3 * pixel + 2] = c.point;
        this.weights[3 * pixel] = wa;
        this.weights[3 * pixel + 1] = wb;
        this.weights[3 * pixel + 2] = wc;
      }
    }
  }

  /** A segment as a band with round ends, so that neighbours join without a gap. */
  addSegment(a: Corner, b: Corner, cell: number, radius: number): void {
    const angle = Math.atan2(b.y - a.y, b.x - a.x);
    // The rim lies behind the middle, so the nearest segment wins each pixel.
    const rim = (end: Corner, turn: number): Corner => ({
      point: end.point,
      x: end.x + radius * Math.cos(angle + turn * Math.PI),
      y: end.y + radius * Math.sin(angle + turn * Math.PI),
      depth: end.depth + radius,
    });
    for (const side of [0.5, -0.5]) {
      this.addTriangle(a, b, rim(b, side), cell);
      this.addTriangle(a, rim(a, side), rim(b, side), cell);
    }
    for (const turn of [-0.5, -0.25, 0, 0.25]) {
      this.addTriangle(b, rim(b, turn), rim(b, turn + 0.25), cell);
      this.addTriangle(a, rim(a, turn + 1), rim(a, turn + 1.25), cell);
    }
  }

  valueAt({ values, location }: DisplayField, column: number, row: number): number {
    const pixel = row * this.width + column;
    if (this.cells[pixel] < 0) return NaN;
    if (location === "cells") return values[this.cells[pixel]];
    const share = (corner: number): number =>
      this.weights[3 * pixel + corner] * values[this.points[3 * pixel + corner]];
    return share(0) + share(1) + share(2);
  }

  paint(levels: Float32Array, location: DisplayField["location"]): Bitmap {
    const { cells, points, weights, shadows } = this;
    const bitmap = blankBitmap(this.width, this.height);
    const atCells = location === "cells";
    for (let pixel = 0, at = 0; pixel < cells.length; pixel++, at += 3) {
      if (cells[pixel] < 0) continue;
      const level = atCells
        ? levels[cells[pixel]]
        : weights[at] * levels[points[at]] +
          weights[at + 1] * levels[points[at + 1]] +
          weights[at + 2] * levels[points[at + 2]];
      if (!(level >= 0)) continue;
      bitmap.pixels[pixel] =
        shadows[pixel] > 0 ? blend(COLOURS[level | 0], 0, shadows[pixel]) : COLOURS[level | 0];
    }
    return bitmap;
  }
}
