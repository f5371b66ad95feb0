import { COLOURS } from "@morphogen/io/views";
import * as three from "three";
import type { Facets } from "./facets.js";

/** Mild, so that colours can still be read against the bar. */
const LIGHT = { ambient: 0.5, direct: 0.55 };

function colourMap(): three.DataTexture {
  const bytes = [...COLOURS].flatMap((colour) => [colour >> 16, (colour >> 8) & 255, colour & 255, 255]);
  const texture = new three.DataTexture(Uint8Array.from(bytes), COLOURS.length, 1);
  return Object.assign(texture, { colorSpace: three.SRGBColorSpace, needsUpdate: true });
}

/** Draws coloured facets that lie within the unit ball. A page may have few WebGL contexts, so this is shared. */
export class SpaceRenderer {
  readonly camera = new three.OrthographicCamera();
  private readonly renderer = new three.WebGLRenderer({ antialias: true, alpha: true });
  private readonly scene = new three.Scene();
  private readonly surface = new three.Mesh(
    new three.BufferGeometry(),
    new three.MeshLambertMaterial({
      map: colourMap(),
      side: three.DoubleSide,
      flatShading: true,
      polygonOffset: true,
      polygonOffsetFactor: 1,
    }),
  );
  private readonly outlines = new three.LineSegments(
    new three.BufferGeometry(),
    new three.LineBasicMaterial({ color: 0xffffff, transparent: true, opacity: 0.35 }),
  );
  private readonly frame = new three.Box3Helper(new three.Box3(), 0xb8bec6);

  constructor() {
    const lamp = new three.DirectionalLight(0xffffff, LIGHT.direct * Math.PI);
    lamp.position.set(-1, 1.6, 0);
    this.camera.add(lamp);
    this.camera.up.set(0, 0, 1);
    const ambient = new three.AmbientLight(0xffffff, LIGHT.ambient * Math.PI);
    this.scene.add(this.camera, ambient, this.surface, this.outlines, this.frame);
  }

  /** @param box The corners of a frame to draw round the facets. */
  setFacets({ positions, outlines }: Facets, box?: readonly [number[], number[]]): void {
    for (const [object, places] of [
      [this.surface, positions],
      [this.outlines, outlines],
    ] as const) {
      object.geometry.dispose();
      object.geometry = new three.BufferGeometry().setAttribute(
        "position",
        new three.Float32BufferAttribute(places, 3),
      );
    }
    this.surface.geometry.setAttribute("uv", new three.Float32BufferAttribute((2 * positions.length) / 3, 2));
    this.frame.visible = box !== undefined;
    if (box) this.frame.box.setFromArray(box.flat());
  }

  /** @param levels Places in the colour map, for each corner. */
  setLevels(levels: Float32Array): void {
    const places = this.surface.geometry.getAttribute("uv");
    levels.forEach((level, at) => places.setX(at, level / COLOURS.length));
    places.needsUpdate = true;
  }

  /** `turn` is about z, and `tilt` is the height above the xy plane. `scale` is in pixels for each unit. */
  aim({ turn, tilt }: { turn: number; tilt: number }, scale: number, width: number, height: number): void {
    const { camera, renderer } = this;
    const [right, top] = [width / scale / 2, height / scale / 2];
    Object.assign(camera, { left: -right, right, top, bottom: -top, near: 0.5, far: 3.5 });
    camera.position.set(Math.sin(turn) * Math.cos(tilt), -Math.cos(turn) * Math.cos(tilt), Math.sin(tilt));
    camera.position.multiplyScalar(2);
    camera.lookAt(0, 0, 0);
    camera.updateProjectionMatrix();
    const size = renderer.getSize(new three.Vector2());
    if (size.x !== width || size.y !== height) renderer.setDrawingBufferSize(width, height, devicePixelRatio);
  }

  /** The image is good until the browser next paints. */
  render(showOutlines: boolean): HTMLCanvasElement {
    this.outlines.visible = showOutlines;
    this.renderer.render(this.scene, this.camera);
    return this.renderer.domElement;
  }

  /** Where on the screen a step along each axis leads: right and down. */
  axisDirections(): [number, number][] {
    const { elements } = this.camera.matrixWorldInverse;
    return [0, 1, 2].map((axis) => [elements[4 * axis], -elements[4 * axis + 1]]);
  }

  /** The nearest facet at shares of the way across and down the image, and the weights of its corners there. */
  hit(across: number, down: number): { point: number[]; corners: number[]; weights: number[] } | undefined {
    const ray = new three.Raycaster();
    ray.setFromCamera(new three.Vector2(2 * across - 1, 1 - 2 * down), this.camera);
    const found = ray.intersectObject(this.surface).at(0);
    if (!found?.face || !found.barycoord) return undefined;
    const { point, face, barycoord } = found;
    return { point: point.toArray(), corners: [face.a, face.b, face.c], weights: barycoord.toArray() };
  }
}

let shared: SpaceRenderer | null | undefined;

/** Gives nothing in a browser without WebGL. */
export function spaceRenderer(): SpaceRenderer | undefined {
  try {
    if (shared === undefined) shared = new SpaceRenderer();
  } catch {
    shared = null;
  }
  return shared ?? undefined;
}
