import { AXES, type DisplayMesh } from "@morphogen/core";
import {
  boundsOf,
  type Canvas,
  colourLevels,
  drawColourBar,
  INK,
  positions,
  type Range,
  rangeOf,
  type Rectangle,
  titleAt,
} from "@morphogen/io/views";
import { type Facets, facetsOf } from "./facets.js";
import { pageCanvas } from "./page-canvas.js";
import { type Picture, type Reading, type Scene, sharesIn } from "./scene.js";
import type { SpaceRenderer } from "./space-renderer.js";

const BAR = { room: 100, width: 16, height: 300 };
const ARM = 24;
/** A cut stays this far inside the solid, where it still meets cells. */
const INSET = 1e-6;

/** It outlives a scene, so that editing the model does not turn the view back. */
export interface Viewpoint {
  turn: number;
  tilt: number;
  zoom: number;
}

export const firstViewpoint = (): Viewpoint => ({ turn: 0.56, tilt: 0.45, zoom: 1 });

const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));

/** A surface, or three slices through a solid. */
export class SpaceScene implements Scene {
  extent = { length: 0, pixels: 0 };
  /** Moved and scaled into the unit ball, since the renderer has only single precision. */
  private readonly points: Float64Array;
  private readonly bounds: readonly Range[];
  private readonly centre: readonly number[];
  private readonly radius: number;
  private shape?: { readonly cuts: string; readonly facets: Facets };
  private drawn?: { readonly area: Rectangle; readonly values: Float64Array };

  constructor(
    private readonly mesh: DisplayMesh,
    private readonly renderer: SpaceRenderer,
    private readonly viewpoint: Viewpoint,
  ) {
    const points = positions(mesh, "points", 3);
    const centre = boundsOf(points, 3).map(({ low, high }) => (low + high) / 2);
    const moved = points.map((place, at) => place - centre[at % 3]);
    let radius = 0;
    for (let at = 0; at < moved.length; at += 3)
      radius = Math.max(radius, Math.hypot(moved[at], moved[at + 1], moved[at + 2]));
    [this.centre, this.radius, this.points] = [centre, radius, moved.map((place) => place / radius)];
    this.bounds = boundsOf(this.points, 3);
    if (mesh.kind === "lattice")
      this.mesh = {
        ...mesh,
        edges: mesh.edges.map((edges, axis) => edges.map((x) => (x - centre[axis]) / radius)),
      };
  }

  draw(context: CanvasRenderingContext2D, { width, height, t, chosen, cuts, showMesh }: Picture): void {
    const { renderer, viewpoint, bounds } = this;
    const values = this.facetsAt(cuts).valuesOf(chosen.field);
    const range = rangeOf([chosen.field.values]);
    const area = { left: 0, top: 0, width: Math.max(1, width - BAR.room), height };
    const scale = 0.46 * viewpoint.zoom * Math.min(area.width, height);
    renderer.setLevels(colourLevels(values, range));
    renderer.aim(viewpoint, scale, area.width, height);
    context.imageSmoothingEnabled = true;
    context.drawImage(renderer.render(showMesh), 0, 0, area.width, height);

    const canvas = pageCanvas(context);
    const barHeight = Math.min(BAR.height, height - 80);
    const bar = {
      left: area.width + 8,
      top: Math.round((height - barHeight) / 2),
      width: BAR.width,
      height: barHeight,
    };
    canvas.text(titleAt(chosen.label, t), 16, 30, "start", 16);
    drawColourBar(canvas, bar, range);
    this.drawCompass(canvas, 2 * ARM, height - 2 * ARM);
    const widest = Math.max(...bounds.map(({ low, high }) => high - low));
    this.extent = { length: widest * this.radius, pixels: widest * scale };
    this.drawn = { area, values };
  }

  readAt(x: number, y: number): Reading | undefined {
    const shares = sharesIn(this.drawn?.area, x, y);
    const hit = shares && this.renderer.hit(...shares);
    if (!hit || !this.drawn) return undefined;
    const { values } = this.drawn;
    return {
      point: hit.point.map((place, axis) => this.centre[axis] + this.radius * place),
      value: hit.corners.reduce((sum, corner, at) => sum + hit.weights[at] * values[corner], 0),
    };
  }

  turn(across: number, up: number): void {
    this.viewpoint.turn -= across;
    this.viewpoint.tilt = clamp(this.viewpoint.tilt + up, -1.55, 1.55);
  }

  zoom(factor: number): void {
    this.viewpoint.zoom = clamp(this.viewpoint.zoom * factor, 0.5, 10);
  }

  private facetsAt(cuts: readonly number[]): Facets {
    if (this.shape?.cuts === cuts.join()) return this.shape.facets;
    const { mesh, bounds } = this;
    const levels = bounds.map(
      ({ low, high }, axis) => low + clamp(cuts[axis], INSET, 1 - INSET) * (high - low),
    );
    const facets = facetsOf(mesh, this.points, levels);
    const box = [bounds.map(({ low }) => low), bounds.map(({ high }) => high)] as const;
    this.renderer.setFacets(facets, mesh.kind === "lattice" ? box : undefined);
    this.shape = { cuts: cuts.join(), facets };
    return facets;
  }

  private drawCompass(canvas: Canvas, x: number, y: number): void {
    this.renderer.axisDirections().forEach(([right, down], axis) => {
      const reach = ARM + 9 / Math.max(0.2, Math.hypot(right, down));
      canvas.line([x, y, x + ARM * right, y + ARM * down], INK, 1.2);
      canvas.text(AXES[axis], x + reach * right, y + reach * down + 4, "middle");
    });
  }
}
