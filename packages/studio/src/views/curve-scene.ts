import type { Plot } from "@morphogen/core";
import { formatNumber, plotFigure, profileOf, rangeOf, type Rectangle } from "@morphogen/io/views";
import type { Sample } from "../messages.js";
import { drawCentred } from "./page-canvas.js";
import { type Picture, type Reading, type Scene, sharesIn } from "./scene.js";

type Curve = Plot["curves"][number];

/** What a plot needs above and below its axes. */
const MARGINS = 130;

export function curvesOver(history: readonly Sample[], kind: "reports" | "courses"): Curve[] {
  const samples = history.filter((sample) => sample[kind]);
  return Object.keys(samples.at(-1)?.[kind] ?? {}).map((label) => ({
    label,
    x: samples.map(({ t }) => t),
    y: samples.map((sample) => sample[kind]?.[label] ?? NaN),
  }));
}

/** Linear between its points, and level beyond them. */
function valueOn({ x, y }: Curve, place: number): number {
  const next = x.findIndex((other) => other > place);
  if (next <= 0) return y[next === 0 ? 0 : y.length - 1];
  return y[next - 1] + ((y[next] - y[next - 1]) * (place - x[next - 1])) / (x[next] - x[next - 1]);
}

/** Fields on a line against x, or the species of a well-mixed model against t. */
export class CurveScene implements Scene {
  extent = { length: 0, pixels: 0 };
  private drawn?: { readonly area?: Rectangle; readonly start: number; readonly curve?: Curve };

  draw(context: CanvasRenderingContext2D, picture: Picture): void {
    const { subjects, chosen, history } = picture;
    const inTime = chosen.shownAs === "course";
    const curves = inTime
      ? curvesOver(history, "courses").map((curve): Curve => ({
          ...curve,
          style: curve.x.length > 1 ? "line" : "points",
        }))
      : subjects
          .filter(({ shownAs }) => shownAs === "profile")
          .map(({ label, mesh, field, interfaces }) => ({ label, ...profileOf(mesh, field, interfaces) }));
    const plot = {
      title: inTime || picture.t === undefined ? "" : `t = ${formatNumber(picture.t)}`,
      x: { label: inTime ? "t" : "x" },
      y: { label: "" },
      curves,
      interfaces: chosen.interfaces,
    };
    const width = Math.max(200, picture.width - 16);
    const height = Math.max(80, Math.min(picture.height - MARGINS, 0.7 * width));
    const area = drawCentred(context, plotFigure({ ...plot, height }, width), picture);
    const { low, high } = rangeOf(curves.map(({ x }) => x));
    this.extent = { length: high - low, pixels: area?.width ?? 0 };
    this.drawn = { area, start: low, curve: curves.find(({ label }) => label === chosen.label) };
  }

  readAt(x: number, y: number): Reading | undefined {
    const shares = sharesIn(this.drawn?.area, x, y);
    if (!shares || !this.drawn?.curve) return undefined;
    const place = this.drawn.start + shares[0] * this.extent.length;
    return { point: [place], value: valueOn(this.drawn.curve, place) };
  }
}
