import { rangeOf, type Subject } from "@morphogen/io/views";
import { button, byId, isPressed, part, setPressed } from "../dom.js";
import type { Dab } from "../messages.js";
import type { Scene } from "./scene.js";

/** The brush's settings, and the dabs that it makes. */
export class Brush {
  private readonly toggle = button("brush");
  private readonly size = byId("brush-size", HTMLInputElement);
  private readonly amount = byId("brush-amount", HTMLInputElement);
  private target?: Subject;
  /** The species that the amount was chosen for. */
  private suited?: string;

  constructor(
    private readonly paint: (dab: Dab) => void,
    onChange: () => void,
  ) {
    this.toggle.addEventListener("click", () => {
      setPressed(this.toggle, !isPressed(this.toggle));
      this.aimAt(this.target);
      onChange();
    });
  }

  get inHand(): boolean {
    return this.target !== undefined && isPressed(this.toggle);
  }

  putDown(): void {
    setPressed(this.toggle, false);
    this.suited = undefined;
  }

  aimAt(target: Subject | undefined): void {
    this.target = target;
    this.toggle.hidden = !target;
    part("brush-settings").hidden = !this.inHand;
    if (!target || !this.inHand || this.suited === target.name) return;
    const { low, high } = rangeOf([target.field.values]);
    this.amount.value = String(Number((Math.max(high - low, high / 2, -low / 2) || 1).toPrecision(1)));
    this.suited = target.name;
  }

  pixelsOn(scene: Scene): number {
    return this.size.valueAsNumber * scene.extent.pixels;
  }

  dab(scene: Scene, x: number, y: number, strength: number): void {
    const centre = scene.readAt(x, y)?.point;
    const amount = strength * this.amount.valueAsNumber;
    if (!centre || !this.target || !Number.isFinite(amount)) return;
    this.paint({
      species: this.target.name,
      centre,
      radius: this.size.valueAsNumber * scene.extent.length,
      amount,
    });
  }
}
