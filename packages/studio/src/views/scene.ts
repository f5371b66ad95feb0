import type { Rectangle, Subject } from "@morphogen/io/views";
import type { Sample } from "../messages.js";

/** All that is to be drawn. Sizes are in CSS pixels. */
export interface Picture {
  readonly width: number;
  readonly height: number;
  /** Absent for a steady state. */
  readonly t?: number;
  readonly subjects: readonly Subject[];
  readonly chosen: Subject;
  readonly history: readonly Sample[];
  readonly showMesh: boolean;
  /** Where a solid is cut along each axis, from 0 to 1. */
  readonly cuts: readonly number[];
}

/** What lies under the pointer. */
export interface Reading {
  readonly point: readonly number[];
  readonly value: number;
}

/** One way of showing a field. All but `draw` speak of what was drawn last. */
export interface Scene {
  draw(context: CanvasRenderingContext2D, picture: Picture): void;
  readAt(x: number, y: number): Reading | undefined;
  /** The greatest width of the mesh, in its own units and on the screen. */
  readonly extent: { readonly length: number; readonly pixels: number };
  /** By angles in radians. */
  turn?(across: number, up: number): void;
  zoom?(factor: number): void;
}

/** How far across and down an area a point lies, if it is inside. */
export function sharesIn(area: Rectangle | undefined, x: number, y: number): [number, number] | undefined {
  if (!area) return undefined;
  const shares: [number, number] = [(x - area.left) / area.width, (y - area.top) / area.height];
  return shares.every((share) => share >= 0 && share < 1) ? shares : undefined;
}
