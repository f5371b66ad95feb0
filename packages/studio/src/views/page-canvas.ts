import { type Bitmap, type Canvas, type Figure, INK, LABEL_SIZE, type Rectangle } from "@morphogen/io/views";
import { cssColour } from "../dom.js";

const scratch = document.createElement("canvas");

function asImage({ width, height, pixels }: Bitmap): HTMLCanvasElement {
  const image = new ImageData(width, height);
  const words = new Uint32Array(image.data.buffer);
  for (let at = 0; at < pixels.length; at++) {
    const colour = pixels[at];
    words[at] = 0xff000000 | ((colour & 0xff) << 16) | (colour & 0xff00) | (colour >> 16);
  }
  Object.assign(scratch, { width, height }).getContext("2d")?.putImageData(image, 0, 0);
  return scratch;
}

/** Lets the figures of the result folder draw on the page. */
export function pageCanvas(context: CanvasRenderingContext2D): Canvas {
  const { fontFamily } = getComputedStyle(document.body);
  return {
    fill({ left, top, width, height }, colour) {
      context.fillStyle = cssColour(colour);
      context.fillRect(left, top, width, height);
    },
    line(points, colour, width) {
      Object.assign(context, {
        strokeStyle: cssColour(colour),
        lineWidth: width,
        lineCap: "round",
        lineJoin: "round",
      });
      context.beginPath();
      context.moveTo(points[0], points[1]);
      for (let at = 0; at < points.length; at += 2) context.lineTo(points[at], points[at + 1]);
      context.stroke();
    },
    text(text, x, y, anchor, size = LABEL_SIZE) {
      context.font = `${size}px ${fontFamily}`;
      context.fillStyle = cssColour(INK);
      context.textAlign = anchor === "middle" ? "center" : anchor;
      context.fillText(text, x, y);
    },
    image(bitmap, { left, top, width, height }) {
      context.imageSmoothingEnabled = bitmap.width > width / 2;
      context.drawImage(asImage(bitmap), left, top, width, height);
    },
  };
}

/** Draws a figure in the middle of the room, and returns where its data then lie. */
export function drawCentred(
  context: CanvasRenderingContext2D,
  figure: Figure,
  room: { readonly width: number; readonly height: number },
): Rectangle | undefined {
  const [left, top] = [room.width - figure.width, room.height - figure.height].map((spare) =>
    Math.round(spare / 2),
  );
  context.save();
  context.translate(left, top);
  figure.draw(pageCanvas(context));
  context.restore();
  const { area } = figure;
  return area && { ...area, left: area.left + left, top: area.top + top };
}
