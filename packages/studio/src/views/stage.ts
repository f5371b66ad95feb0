import type { DisplayMesh, Piece } from "@morphogen/core";
import { dimensionOf, spaceDimensionOf, type Subject, subjectsOf } from "@morphogen/io/views";
import { button, byId, element, isPressed, part, setPressed } from "../dom.js";
import type { Dab, Sample } from "../messages.js";
import { Brush } from "./brush.js";
import { CurveScene } from "./curve-scene.js";
import { MapScene } from "./map-scene.js";
import { Pointer } from "./pointer.js";
import type { Scene } from "./scene.js";
import { spaceRenderer } from "./space-renderer.js";
import { firstViewpoint, SpaceScene } from "./space-scene.js";

/** The picture of the solution, and the tools above it. */
export class Stage {
  readonly canvas = byId("picture", HTMLCanvasElement);
  /** The species that the brush may paint into. */
  paintable: readonly string[] = [];
  private readonly brush: Brush;
  private readonly pointer: Pointer;
  private readonly cuts = [...part("cuts").querySelectorAll("input")];
  private viewpoint = firstViewpoint();
  private subjects: readonly Subject[] = [];
  private history: readonly Sample[] = [];
  private t?: number;
  private chosenLabel?: string;
  private staged?: { readonly mesh: DisplayMesh; readonly scene: Scene };
  private pending?: Promise<void>;

  constructor(paint: (dab: Dab) => void) {
    const redraw = (): void => void this.redraw();
    this.brush = new Brush(paint, redraw);
    this.pointer = new Pointer(this.canvas, this.brush, redraw);
    for (const cut of this.cuts) cut.addEventListener("input", redraw);
    button("mesh").addEventListener("click", () => {
      setPressed(button("mesh"), !isPressed(button("mesh")));
      redraw();
    });
    new ResizeObserver(redraw).observe(this.canvas);
  }

  /** The field that is shown. */
  get chosen(): Subject | undefined {
    return this.subjects.find(({ label }) => label === this.chosenLabel) ?? this.subjects.at(0);
  }

  /** Resolves when it is drawn. */
  show(pieces: readonly Piece[], history: readonly Sample[], t?: number): Promise<void> {
    this.t = t;
    const all = subjectsOf({ index: 0, t: 0, pieces });
    const spread = all.filter(({ shownAs }) => shownAs !== "course");
    const labelsOf = (subjects: readonly Subject[]): string => subjects.map(({ label }) => label).join();
    const before = labelsOf(this.subjects);
    [this.subjects, this.history] = [spread.length > 0 ? spread : all, history];
    if (labelsOf(this.subjects) !== before) this.listSubjects();
    return this.redraw();
  }

  /** For another model. */
  clear(): void {
    [this.viewpoint, this.staged, this.chosenLabel] = [firstViewpoint(), undefined, undefined];
    this.brush.putDown();
    void this.show([], []);
  }

  private listSubjects(): void {
    const choices = this.subjects.map(({ label }) => {
      const choice = element("button", { type: "button" }, label);
      choice.addEventListener("click", () => {
        this.chosenLabel = label;
        void this.redraw();
      });
      return choice;
    });
    part("species").replaceChildren(...choices);
  }

  private redraw(): Promise<void> {
    return (this.pending ??= new Promise((resolve) =>
      requestAnimationFrame(() => {
        this.pending = undefined;
        resolve();
        this.draw();
      }),
    ));
  }

  private sceneFor({ mesh, shownAs }: Subject): Scene {
    if (this.staged?.mesh === mesh) return this.staged.scene;
    const renderer = spaceDimensionOf(mesh) === 3 && dimensionOf(mesh) >= 2 ? spaceRenderer() : undefined;
    const flat = (): Scene => (shownAs === "map" ? new MapScene(mesh) : new CurveScene());
    this.staged = { mesh, scene: renderer ? new SpaceScene(mesh, renderer, this.viewpoint) : flat() };
    return this.staged.scene;
  }

  private draw(): void {
    const { canvas, chosen, subjects, history, t } = this;
    const scene = chosen && this.sceneFor(chosen);
    this.offerTools(chosen, scene);
    const { clientWidth: width, clientHeight: height } = canvas;
    const context = canvas.getContext("2d");
    if (!context || width === 0) return;
    // Setting the size also clears it.
    Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    context.scale(devicePixelRatio, devicePixelRatio);
    context.fillStyle = "white";
    context.fillRect(0, 0, width, height);
    if (chosen) {
      const cuts = this.cuts.map((cut) => cut.valueAsNumber);
      scene?.draw(context, {
        width,
        height,
        t,
        subjects,
        chosen,
        history,
        cuts,
        showMesh: isPressed(button("mesh")),
      });
    }
    this.pointer.follow(chosen && scene && { scene, subject: chosen });
  }

  private offerTools(chosen: Subject | undefined, scene: Scene | undefined): void {
    const inSpace = chosen !== undefined && spaceDimensionOf(chosen.mesh) === 3;
    // Seen from one side only, a mesh in space tells no place under the pointer.
    const isOpen =
      chosen !== undefined && chosen.shownAs !== "course" && (!inSpace || scene instanceof SpaceScene);
    for (const choice of part("species").querySelectorAll("button"))
      setPressed(choice, choice.textContent === chosen?.label);
    button("mesh").hidden = !isOpen || chosen.shownAs !== "map";
    part("cuts").hidden = !isOpen || dimensionOf(chosen.mesh) !== 3;
    this.brush.aimAt(isOpen && this.paintable.includes(chosen.name) ? chosen : undefined);
  }
}
