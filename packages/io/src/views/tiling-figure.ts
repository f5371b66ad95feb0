import type { Frame, Miniature, Tiling } from "@morphogen/core";
import { drawBottomAxis, drawSideAxis } from "../drawing/axes.js";
import { type Bitmap, FAINT, type Figure, type Rectangle, shorten, TITLE_SIZE } from "../drawing/canvas.js";
import { colourBar, colourLevels, COLOURS } from "../drawing/colour-map.js";
import { labelWidth, linearScale, rangeOf, type Scale } from "../drawing/scale.js";
import { formatNumber } from "../text.js";
import { subjectsOf, viewCache } from "./subjects.js";

const MINIATURE_SIZE = 96;
const HEAT_MAP_SIZE = 380;
const TOP = 40;
const GAP = 3;
/** Each picture spans its own values, so one with this share of the widest spread would show dying noise as a pattern. */
const FLAT = 1e-3;
const BAR_WIDTH = 16;
const LINE_HEIGHT = 18;

/** The first field that is drawn in colour, without axes. */
export function miniatureOf(frame: Frame): Miniature | undefined {
  const subject = subjectsOf(frame).find(({ shownAs }) => shownAs === "map");
  if (!subject) return undefined;
  const { values, location } = subject.field;
  const range = rangeOf([values]);
  const { width, height, pixels } = viewCache(MINIATURE_SIZE)(subject.mesh).paint(
    colourLevels(values, range),
    location,
  );
  const bytes = Array.from(pixels, (colour) =>
    String.fromCharCode(colour >> 16, (colour >> 8) & 255, colour & 255),
  );
  return { width, height, rgb: btoa(bytes.join("")), spread: range.high - range.low };
}

function bitmapOf({ width, height, rgb }: Miniature): Bitmap {
  const bytes = atob(rgb);
  const byte = (at: number): number => bytes.charCodeAt(at);
  return {
    width,
    height,
    pixels: Int32Array.from(
      { length: width * height },
      (_, at) => (byte(3 * at) << 16) | (byte(3 * at + 1) << 8) | byte(3 * at + 2),
    ),
  };
}

/** A tick in the middle of each tile, or of every few if they are small. */
function tileScale(values: readonly string[], tileSize: number): Scale {
  const ticks = values.map((text, index) => ({
    position: (index + 0.5) / values.length,
    label: Number.isFinite(Number(text)) ? formatNumber(Number(text), 4) : text,
  }));
  return {
    position: (value) => value,
    ticks: ticks.filter((_, index) => index % Math.ceil(LINE_HEIGHT / tileSize) === 0),
  };
}

function heatTileSize(counts: readonly number[], aspect = counts[0] / counts[1]): number[] {
  const width = HEAT_MAP_SIZE / Math.max(counts[0], counts[1] * aspect);
  return [width, width * aspect].map((size) => Math.ceil(size - 1e-9));
}

/** A heat map with a colour bar, or a contact sheet. What is missing stays blank. */
export function tilingFigure(tiling: Tiling): Figure {
  const { title, x, y, pictures, values = [] } = tiling;
  const counts = [x.values.length, y.values.length];
  const sample = pictures?.find((picture) => picture !== null);
  const [across, up] = sample
    ? [sample.width + GAP, sample.height + GAP]
    : heatTileSize(counts, tiling.tileAspect);
  const scales = [tileScale(x.values, across), tileScale(y.values, up)];
  const area = {
    left: labelWidth(scales[1]) + 20,
    top: TOP + LINE_HEIGHT,
    width: across * counts[0],
    height: up * counts[1],
  };
  const numbers = Float64Array.from(values, (value) => value ?? NaN);
  const range = rangeOf([numbers]);
  const bar = { left: area.left + area.width + 22, top: area.top, width: BAR_WIDTH, height: area.height };
  const barScale = linearScale(range, bar.height / 45);
  const width = Math.max(280, pictures ? bar.left : bar.left + BAR_WIDTH + 14 + labelWidth(barScale));
  const widest = Math.max(...(pictures ?? []).map((picture) => picture?.spread ?? 0));
  const tileAt = (index: number): Rectangle => ({
    left: area.left + across * Math.floor(index / counts[1]),
    top: area.top + area.height - up * (1 + (index % counts[1])),
    width: across,
    height: up,
  });

  return {
    title,
    width,
    height: area.top + area.height + 46,
    draw(canvas) {
      canvas.text(shorten(title, width - area.left, TITLE_SIZE), area.left, 25, "start", TITLE_SIZE);
      canvas.text(y.label, 6, area.top - 8, "start");
      pictures?.forEach((picture, index) => {
        const { left, top } = tileAt(index);
        const inner = { left: left + 1, top: top + 1, width: across - GAP, height: up - GAP };
        if (picture && picture.spread > FLAT * widest) canvas.image(bitmapOf(picture), inner);
        else if (picture) canvas.fill(inner, FAINT);
      });
      colourLevels(numbers, range).forEach((level, index) => {
        if (values[index] !== null) canvas.fill(tileAt(index), COLOURS[Math.floor(level)]);
      });
      drawBottomAxis(canvas, area, scales[0], x.label);
      drawSideAxis(canvas, area, scales[1], "left");
      if (pictures) return;
      canvas.image(colourBar(range), bar);
      drawSideAxis(canvas, bar, barScale, "right");
    },
  };
}
