import { AXES } from "@morphogen/core";
import { formatNumber, type Subject } from "@morphogen/io/views";
import { part } from "../dom.js";
import type { Brush } from "./brush.js";
import type { Scene } from "./scene.js";

const RADIANS_PER_PIXEL = 0.008;
const KEY_PIXELS = 12;
/** In radii. The dabs of a stroke are weakened by as much, so that they add up to about the brush's amount. */
const DAB_SPACING = 0.4;
const ARROWS: Readonly<Record<string, readonly [number, number] | undefined>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

const signOf = ({ shiftKey }: PointerEvent | KeyboardEvent): number => (shiftKey ? -1 : 1);

interface Place {
  readonly x: number;
  readonly y: number;
}

/** Reads, paints and turns the picture, by mouse, finger or keyboard. */
export class Pointer {
  private shown?: { readonly scene: Scene; readonly subject: Subject };
  private place?: Place;
  private byKeyboard = false;
  /** While a button is down: where the last dab or turn was made. */
  private drag?: { from: Place; readonly paints: boolean };

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly brush: Brush,
    private readonly redraw: () => void,
  ) {
    canvas.addEventListener("pointerdown", (event) => this.press(event));
    canvas.addEventListener("pointermove", (event) => this.move(event));
    canvas.addEventListener("lostpointercapture", () => (this.drag = undefined));
    canvas.addEventListener("keydown", (event) => this.key(event));
    canvas.addEventListener("wheel", (event) => this.zoom(event, Math.exp(-event.deltaY / 600)), {
      passive: false,
    });
    for (const leaving of ["mouseleave", "blur"])
      canvas.addEventListener(leaving, () => this.goTo(undefined));
  }

  follow(shown: Pointer["shown"]): void {
    this.shown = shown;
    this.canvas.dataset.tool = this.brush.inHand ? "brush" : shown?.scene.turn ? "turn" : "";
    this.goTo(this.place);
  }

  private goTo(place: Place | undefined): void {
    const { shown, brush } = this;
    this.place = place;
    const reading = place && shown?.scene.readAt(place.x, place.y);
    part("reading").textContent = "";
    if (reading && shown) {
      const names = shown.subject.shownAs === "course" ? ["t"] : AXES;
      const where = reading.point.map((at, axis) => `${names[axis]} = ${formatNumber(at, 4)}`).join(", ");
      part("reading").textContent =
        `${shown.subject.label} = ${formatNumber(reading.value)}${where && ` at ${where}`}`;
    }
    const ring = part("ring");
    ring.hidden = !place || !(this.byKeyboard || (brush.inHand && reading));
    if (!place || !shown) return;
    const width = `${brush.inHand ? 2 * brush.pixelsOn(shown.scene) : KEY_PIXELS}px`;
    Object.assign(ring.style, { left: `${place.x}px`, top: `${place.y}px`, width, height: width });
  }

  private press(event: PointerEvent): void {
    if (event.button !== 0 || !this.shown) return;
    const from = { x: event.offsetX, y: event.offsetY };
    // Beside the body, even the brush turns it.
    const paints = this.brush.inHand && (!this.shown.scene.turn || !!this.shown.scene.readAt(from.x, from.y));
    this.canvas.setPointerCapture(event.pointerId);
    this.drag = { from, paints };
    if (paints) this.brush.dab(this.shown.scene, from.x, from.y, signOf(event));
    this.move(event);
  }

  private move(event: PointerEvent): void {
    const { offsetX: x, offsetY: y } = event;
    const { drag, shown, brush } = this;
    this.byKeyboard = false;
    this.goTo({ x, y });
    if (!drag || !shown) return;
    const [right, down] = [x - drag.from.x, y - drag.from.y];
    if (!drag.paints) {
      drag.from = { x, y };
      return this.turn(right, down);
    }
    const share = Math.max(1, DAB_SPACING * brush.pixelsOn(shown.scene)) / Math.hypot(right, down);
    for (let count = 1; count * share <= 1; count++) {
      drag.from = { x: drag.from.x + share * right, y: drag.from.y + share * down };
      brush.dab(shown.scene, drag.from.x, drag.from.y, DAB_SPACING * signOf(event));
    }
  }

  private key(event: KeyboardEvent): void {
    const { shown, canvas, brush } = this;
    if (!shown || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "+" || event.key === "-") return this.zoom(event, event.key === "+" ? 1.2 : 1 / 1.2);
    const arrow = ARROWS[event.key];
    if (!arrow && event.key !== "Enter") return;
    event.preventDefault();
    let { x, y } = this.place ?? { x: canvas.clientWidth / 2, y: canvas.clientHeight / 2 };
    const [right, down] = (arrow ?? [0, 0]).map((step) => KEY_PIXELS * step);
    if (shown.scene.turn && !event.shiftKey) this.turn(right, down);
    else {
      x = Math.min(canvas.clientWidth, Math.max(0, x + right));
      y = Math.min(canvas.clientHeight, Math.max(0, y + down));
    }
    if (!arrow && brush.inHand) brush.dab(shown.scene, x, y, signOf(event));
    this.byKeyboard = true;
    this.goTo({ x, y });
  }

  private turn(right: number, down: number): void {
    if (!this.shown?.scene.turn) return;
    this.shown.scene.turn(RADIANS_PER_PIXEL * right, RADIANS_PER_PIXEL * down);
    this.redraw();
  }

  private zoom(event: Event, factor: number): void {
    if (!this.shown?.scene.zoom) return;
    event.preventDefault();
    this.shown.scene.zoom(factor);
    this.redraw();
  }
}
