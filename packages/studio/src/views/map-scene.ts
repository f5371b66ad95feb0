import type { DisplayField, DisplayMesh } from "@morphogen/core";
import {
  boundsOf,
  fitPlane,
  mapFigure,
  positions,
  type Range,
  type Rectangle,
  spaceDimensionOf,
  titleAt,
  type View,
  viewCache,
} from "@morphogen/io/views";
import { meshLines } from "./mesh-lines.js";
import { drawCentred } from "./page-canvas.js";
import { type Picture, type Reading, type Scene, sharesIn } from "./scene.js";

/** What the axes and the colour bar need. */
const MARGINS = { width: 190, height: 96 };
const SIZES = { least: 100, most: 900 };

/** A field in colour, as in the result folder. A mesh in space is seen from one side. */
export class MapScene implements Scene {
  extent = { length: 0, pixels: 0 };
  private readonly bounds: readonly Range[];
  private layout?: { readonly size: number; readonly view: View; lines?: HTMLCanvasElement };
  private drawn?: { readonly area?: Rectangle; readonly field: DisplayField };

  constructor(private readonly mesh: DisplayMesh) {
    this.bounds = boundsOf(positions(mesh, "points", 3), 3);
  }

  draw(context: CanvasRenderingContext2D, picture: Picture): void {
    const size = this.sizeIn(picture);
    if (this.layout?.size !== size) this.layout = { size, view: viewCache(size)(this.mesh) };
    const { view } = this.layout;
    const { label, field } = picture.chosen;
    const area = drawCentred(context, mapFigure(titleAt(label, picture.t), view, field), picture);
    this.drawn = { area, field };
    this.extent = { length: Math.max(...this.bounds.map(({ low, high }) => high - low)), pixels: size };
    if (!picture.showMesh || !area || !view.axes) return;
    this.layout.lines ??= meshLines(this.mesh, view, view.axes);
    context.globalAlpha = 0.55;
    context.drawImage(this.layout.lines, area.left, area.top, area.width, area.height);
    context.globalAlpha = 1;
  }

  readAt(x: number, y: number): Reading | undefined {
    const shares = sharesIn(this.drawn?.area, x, y);
    if (!shares || !this.drawn || !this.layout) return undefined;
    const { view } = this.layout;
    const [column, row] = [Math.floor(shares[0] * view.width), Math.floor(shares[1] * view.height)];
    const value = view.valueAt(this.drawn.field, column, row);
    const centre = [(column + 0.5) / view.width, 1 - (row + 0.5) / view.height];
    const point = (view.axes ?? []).map(({ low, high }, axis) => low + centre[axis] * (high - low));
    return Number.isNaN(value) ? undefined : { point, value };
  }

  private sizeIn({ width, height }: Picture): number {
    const fitted = fitPlane(this.bounds, SIZES.most);
    const isFlat = spaceDimensionOf(this.mesh) === 2 && fitted.width > 0;
    const largest = isFlat ? fitted : { width: SIZES.most, height: SIZES.most };
    const scale = Math.min(
      1,
      (width - MARGINS.width) / largest.width,
      (height - MARGINS.height) / largest.height,
    );
    return Math.max(SIZES.least, Math.floor(scale * SIZES.most));
  }
}
