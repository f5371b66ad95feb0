import type { Plot } from "@morphogen/core";
import { columnAt, drawBottomAxis, drawSideAxis, rowAt } from "./axes.js";
import {
  type Canvas,
  type Colour,
  FAINT,
  type Figure,
  type Rectangle,
  shorten,
  TITLE_SIZE,
} from "./canvas.js";
import { labelWidth, linearScale, logarithmicScale, type Range, rangeOf, type Scale } from "./scale.js";

/** After Okabe and Ito (2008), so that colour-blind readers can tell the curves apart. */
export const CURVE_COLOURS: readonly Colour[] = [
  0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x555555,
];
const LEGEND_ROW = 20;
const DASH = { colour: 0x555555, length: 6, period: 10 };

export type Curve = Plot["curves"][number];

/** Of the points in each column of pixels keeps the first, the extremes and the last, which look the same. */
export function thinCurve({ x, y }: Pick<Curve, "x" | "y">, columns: number): Pick<Curve, "x" | "y"> {
  if (x.length <= 4 * columns) return { x, y };
  const kept: number[] = [];
  const { low, high } = rangeOf([x]);
  const column = (index: number): number => Math.floor((columns * (x[index] - low)) / (high - low));
  const sameRun = (a: number, b: number): boolean =>
    Number.isFinite(y[a]) === Number.isFinite(y[b]) && column(a) === column(b);
  for (let first = 0, end = 1; first < x.length; first = end++) {
    let [lowest, highest] = [first, first];
    for (; end < x.length && sameRun(first, end); end++) {
      if (y[end] < y[lowest]) lowest = end;
      if (y[end] > y[highest]) highest = end;
    }
    kept.push(...new Set([first, Math.min(lowest, highest), Math.max(lowest, highest), end - 1]));
  }
  return { x: kept.map((index) => x[index]), y: kept.map((index) => y[index]) };
}

function scaleOf(
  lists: readonly (readonly number[])[],
  axis: Plot["x"],
  count: number,
  margin: number,
): Scale {
  const positive = axis.logarithmic
    ? rangeOf(lists.map((list) => list.filter((value) => value > 0)))
    : undefined;
  return positive?.low
    ? logarithmicScale(positive, count, margin)
    : linearScale(rangeOf(lists), count, margin);
}

function drawCurve(
  canvas: Canvas,
  area: Rectangle,
  [x, y]: readonly Scale[],
  curve: Curve,
  colour: Colour,
): void {
  let points: number[] = [];
  const flush = (): void => {
    if (points.length > 0) canvas.line(points, colour, points.length === 2 ? 7 : 2);
    points = [];
  };
  const { x: columns, y: rows } = {
    x: curve.x.map((value) => area.left + 0.5 + (area.width - 1) * x.position(value)),
    y: curve.y.map((value) =>
      Number.isFinite(value) ? area.top + 0.5 + (area.height - 1) * (1 - y.position(value)) : NaN,
    ),
  };
  const shown =
    curve.style === "points" ? { x: columns, y: rows } : thinCurve({ x: columns, y: rows }, area.width);
  shown.x.forEach((column, index) => {
    const drawable = Number.isFinite(column + shown.y[index]);
    if (drawable) points.push(column, shown.y[index]);
    if (!drawable || curve.style === "points") flush();
  });
  flush();
}

/** Sets the labels of several curves in rows, and gives each one's place. */
function layOutLegend(
  curves: readonly Curve[],
  width: number,
): { label: string; left: number; row: number }[] {
  if (curves.length < 2) return [];
  let [left, row] = [0, 0];
  return curves.map((curve) => {
    const label = shorten(curve.label, width - 40);
    const room = 40 + 7.5 * label.length;
    if (left > 0 && left + room > width) [left, row] = [0, row + 1];
    left += room;
    return { label, left: left - room, row };
  });
}

function drawInterface(canvas: Canvas, area: Rectangle, position: number): void {
  const left = columnAt(area, position);
  for (let top = area.top; top + DASH.length <= area.top + area.height; top += DASH.period)
    canvas.fill({ left, top, width: 1, height: DASH.length }, DASH.colour);
}

export interface MarkedPlot extends Omit<Plot, "name"> {
  /** Values of x that get a dashed line. */
  readonly interfaces?: readonly number[];
  /** Of the axes. By default, half the width. */
  readonly height?: number;
}

/** Points that are not finite, or not positive on a logarithmic axis, leave a gap. */
export function plotFigure(plot: MarkedPlot, width: number, yRange?: Range): Figure {
  const plotHeight = Math.round(plot.height ?? 0.5 * width);
  const ys = yRange ? [[yRange.low, yRange.high]] : plot.curves.map((curve) => curve.y);
  const y = scaleOf(ys, plot.y, plotHeight / 45, 0.04);
  const xMargin = plot.curves.some((curve) => curve.style === "points") ? 0.03 : 0;
  const x = scaleOf(
    plot.curves.map((curve) => curve.x),
    plot.x,
    width / 90,
    xMargin,
  );
  const left = labelWidth(y) + 18;
  const area = { left, top: plot.y.label ? 58 : 40, width: width - left - 28, height: plotHeight };
  const legend = layOutLegend(plot.curves, area.width);
  const legendTop = area.top + area.height + 46;
  return {
    title: plot.title,
    area,
    width,
    height: legendTop + LEGEND_ROW * ((legend.at(-1)?.row ?? -1) + 1),
    draw(canvas) {
      canvas.text(shorten(plot.title, width - left, TITLE_SIZE), left, 25, "start", TITLE_SIZE);
      if (plot.y.label) canvas.text(shorten(plot.y.label, area.width), left, 48, "start");
      for (const tick of y.ticks) canvas.fill({ ...area, top: rowAt(area, tick.position), height: 1 }, FAINT);
      for (const tick of x.ticks)
        canvas.fill({ ...area, left: columnAt(area, tick.position), width: 1 }, FAINT);
      drawBottomAxis(canvas, area, x, shorten(plot.x.label, area.width));
      drawSideAxis(canvas, area, y, "left");
      for (const place of plot.interfaces ?? []) drawInterface(canvas, area, x.position(place));
      plot.curves.forEach((curve, index) =>
        drawCurve(canvas, area, [x, y], curve, CURVE_COLOURS[index % CURVE_COLOURS.length]),
      );
      legend.forEach((entry, index) => {
        const [start, middle] = [left + entry.left, legendTop + LEGEND_ROW * entry.row + 8];
        const colour = CURVE_COLOURS[index % CURVE_COLOURS.length];
        if (plot.curves[index].style === "points") canvas.line([start + 9, middle], colour, 7);
        else canvas.line([start, middle, start + 18, middle], colour, 2);
        canvas.text(entry.label, start + 25, middle + 5, "start");
      });
    },
  };
}
