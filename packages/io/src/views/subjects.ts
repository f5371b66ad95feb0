import type { DisplayField, DisplayMesh, Frame, Outcome } from "@morphogen/core";
import { cellCount, dimensionOf, spaceDimensionOf } from "../geometry.js";
import { formatNumber } from "../text.js";
import { latticeView } from "./lattice-view.js";
import { planeView } from "./plane-view.js";
import { spaceView } from "./space-view.js";
import type { View } from "./view.js";

/** One field of a frame, as one number at each place. */
export interface Subject {
  readonly name: string;
  /** What its picture calls it: a vector is shown by its length. */
  readonly label: string;
  /** A few single values are followed over time, a line is a curve, and anything larger is coloured. */
  readonly shownAs: "course" | "profile" | "map";
  readonly mesh: DisplayMesh;
  readonly field: DisplayField;
  readonly interfaces?: readonly number[];
}

function lengthsOf(field: DisplayField): DisplayField {
  const { components } = field;
  const values = Float64Array.from({ length: field.values.length / components }, (_, at) =>
    Math.hypot(...field.values.subarray(components * at, components * (at + 1))),
  );
  return { ...field, components: 1, values };
}

function shownAs(mesh: DisplayMesh): Subject["shownAs"] {
  const onLine = spaceDimensionOf(mesh) <= 1;
  if (dimensionOf(mesh) === 0 && (onLine || cellCount(mesh) === 1)) return "course";
  return onLine ? "profile" : "map";
}

export function subjectsOf(frame: Frame): Subject[] {
  return frame.pieces.flatMap(({ mesh, fields, interfaces }) =>
    fields.map((field) => ({
      name: field.name,
      label: field.components > 1 ? `|${field.name}|` : field.name,
      shownAs: shownAs(mesh),
      mesh,
      interfaces,
      field: field.components > 1 ? lengthsOf(field) : field,
    })),
  );
}

export const titleAt = (label: string, t?: number): string =>
  t === undefined ? label : `${label} at t = ${formatNumber(t)}`;

/** A study that finishes with a single frame has found a steady state, whose time means nothing. */
export const isSteady = ({ final, summary }: Outcome): boolean =>
  final?.index === 0 && summary.stats.steps === 0 && summary.status === "ok";

/** Lays out each mesh once, at `size` pixels along its longer side. */
export function viewCache(size: number): (mesh: DisplayMesh) => View {
  const views = new WeakMap<DisplayMesh, View>();
  const create = (mesh: DisplayMesh): View => {
    if (spaceDimensionOf(mesh) === 3) return spaceView(mesh, size);
    return mesh.kind === "lattice" ? latticeView(mesh.edges, size) : planeView(mesh, size);
  };
  return (mesh) => {
    const view = views.get(mesh) ?? create(mesh);
    views.set(mesh, view);
    return view;
  };
}
