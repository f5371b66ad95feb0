import type { FieldSource, InputField, SamplePoints } from "@morphogen/core";
import type { Point } from "@morphogen/mesh";
import { refuse } from "./raster.js";

/** A field that is looked up point by point. */
export function pointwiseField(valueAt: (point: Point) => number, source: FieldSource): InputField {
  const sample = ({ count, coordinates: [x, y, z] }: SamplePoints, _: number, out: Float64Array): void => {
    for (let at = 0; at < count; at++) {
      const point: Point = [x?.[at] ?? 0, y?.[at] ?? 0, z?.[at] ?? 0];
      out[at] = valueAt(point);
      if (!Number.isFinite(out[at]))
        refuse(source, `The value at (${point.join(", ")}) is ${out[at]}. Values must be finite.`);
    }
  };
  return { timeDependent: false, sample };
}
