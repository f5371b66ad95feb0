import { type Canvas, INK, type Rectangle } from "./canvas.js";
import { labelWidth, type Scale } from "./scale.js";

const TICK = 4;

export const columnAt = (area: Rectangle, position: number): number =>
  area.left + Math.round(position * (area.width - 1));

export const rowAt = (area: Rectangle, position: number): number =>
  area.top + Math.round((1 - position) * (area.height - 1));

/** Draws below the area, and takes 40 pixels. */
export function drawBottomAxis(canvas: Canvas, area: Rectangle, scale: Scale, label: string): void {
  const top = area.top + area.height;
  canvas.fill({ left: area.left - 1, top, width: area.width + 1, height: 1 }, INK);
  const stride = Math.ceil((scale.ticks.length * labelWidth(scale)) / (area.width + labelWidth(scale)));
  scale.ticks.forEach((tick, index) => {
    const left = columnAt(area, tick.position);
    canvas.fill({ left, top, width: 1, height: TICK + 1 }, INK);
    if (index % stride === 0) canvas.text(tick.label, left + 0.5, top + 19, "middle");
  });
  canvas.text(label, area.left + area.width / 2, top + 36, "middle");
}

/** Draws beside the area, and takes the width of the labels and 10 pixels. */
export function drawSideAxis(canvas: Canvas, area: Rectangle, scale: Scale, side: "left" | "right"): void {
  const edge = side === "left" ? area.left - 1 : area.left + area.width;
  canvas.fill({ left: edge, top: area.top, width: 1, height: area.height }, INK);
  for (const tick of scale.ticks) {
    const top = rowAt(area, tick.position);
    canvas.fill({ left: side === "left" ? edge - TICK : edge, top, width: TICK + 1, height: 1 }, INK);
    if (side === "left") canvas.text(tick.label, edge - 8, top + 5, "end");
    else canvas.text(tick.label, edge + 9, top + 5, "start");
  }
}
