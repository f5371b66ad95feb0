import type { DisplayField } from "@morphogen/core";
import { drawBottomAxis, drawSideAxis } from "../drawing/axes.js";
import { type Canvas, type Figure, type Rectangle, shorten, TITLE_SIZE } from "../drawing/canvas.js";
import { colourBar, colourLevels } from "../drawing/colour-map.js";
import { labelWidth, linearScale, type Range, rangeOf, type Scale } from "../drawing/scale.js";
import type { View } from "./view.js";

const TOP = 40;
const BAR_WIDTH = 16;
const LEAST_BAR_HEIGHT = 120;

/** Room for most labels of the bar, so that the frames of a run have one size. */
const BAR_LABELS = 64;

const barScaleOf = (range: Range, bar: Rectangle): Scale => linearScale(range, bar.height / 45);

/** Its labels stand to the right. */
export function drawColourBar(canvas: Canvas, bar: Rectangle, range: Range): void {
  canvas.image(colourBar(range), bar);
  drawSideAxis(canvas, bar, barScaleOf(range, bar), "right");
}

/** A field in colour, with axes and a colour bar that spans its values. */
export function mapFigure(title: string, view: View, field: DisplayField): Figure {
  const range = rangeOf([field.values]);
  const axes = view.axes && [
    linearScale(view.axes[0], view.width / 80),
    linearScale(view.axes[1], view.height / 60),
  ];
  const left = axes ? labelWidth(axes[1]) + 32 : 32;
  const area = { left, top: TOP, width: view.width, height: view.height };
  const bar = {
    left: left + view.width + 22,
    top: TOP,
    width: BAR_WIDTH,
    height: Math.max(view.height, LEAST_BAR_HEIGHT),
  };
  const width = bar.left + BAR_WIDTH + 14 + Math.max(BAR_LABELS, labelWidth(barScaleOf(range, bar)));
  return {
    title,
    area,
    width,
    height: TOP + Math.max(view.height + 46, bar.height + 14),
    draw(canvas) {
      canvas.text(shorten(title, width - left, TITLE_SIZE), left, 25, "start", TITLE_SIZE);
      canvas.image(view.paint(colourLevels(field.values, range), field.location), area);
      drawColourBar(canvas, bar, range);
      view.annotate?.(canvas, area);
      if (!axes) return;
      drawBottomAxis(canvas, area, axes[0], "x");
      drawSideAxis(canvas, area, axes[1], "left");
      canvas.text("y", 13, TOP + view.height / 2 + 4, "middle");
    },
  };
}
