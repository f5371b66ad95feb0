import { base64, escapeMarkup } from "../text.js";
import {
  type Bitmap,
  type Canvas,
  type Colour,
  type Figure,
  INK,
  LABEL_SIZE,
  PAPER,
  type Rectangle,
} from "./canvas.js";
import { encodePng } from "./png.js";

const hex = (colour: Colour): string => `#${colour.toString(16).padStart(6, "0")}`;
const round = (value: number): number => Math.round(10 * value) / 10;
const place = ({ left, top, width, height }: Rectangle): string =>
  `x="${left}" y="${top}" width="${width}" height="${height}"`;

/** Every frame of a run shows the same colour bar. */
const sources = new WeakMap<Bitmap, string>();

function svgCanvas(elements: string[]): Canvas {
  return {
    fill(area, colour) {
      elements.push(`<rect ${place(area)} fill="${hex(colour)}"/>`);
    },
    line(points, colour, width) {
      const path = points.map(round).join(" ") + (points.length === 2 ? "h0" : "");
      elements.push(`<path d="M${path}" fill="none" stroke="${hex(colour)}" stroke-width="${width}"/>`);
    },
    text(text, x, y, anchor, size = LABEL_SIZE) {
      const style = `text-anchor="${anchor}" font-size="${size}"`;
      elements.push(`<text x="${round(x)}" y="${round(y)}" ${style}>${escapeMarkup(text)}</text>`);
    },
    image(bitmap, area) {
      const source =
        sources.get(bitmap) ?? `data:image/png;base64,${new TextDecoder().decode(base64(encodePng(bitmap)))}`;
      sources.set(bitmap, source);
      const style = bitmap.width < area.width / 2 ? ' image-rendering="pixelated"' : "";
      elements.push(`<image ${place(area)} preserveAspectRatio="none"${style} href="${source}"/>`);
    },
  };
}

/** Serves both as a file and inside a page. */
export function figureAsSvg(figure: Figure): string {
  const { width, height } = figure;
  const elements: string[] = [];
  const canvas = svgCanvas(elements);
  canvas.fill({ left: 0, top: 0, width, height }, PAPER);
  figure.draw(canvas);
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"` +
    ` role="img" aria-label="${escapeMarkup(figure.title)}" font-family="system-ui, sans-serif" fill="${hex(INK)}"` +
    ` stroke-linecap="round" stroke-linejoin="round">${elements.join("")}</svg>`
  );
}
