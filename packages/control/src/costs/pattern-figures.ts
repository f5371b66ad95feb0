import type { Plot, StudyResult, Tiling } from "@morphogen/core";
import { comparisonPlot } from "./measurements.js";
import type { Pixels, Places } from "./places.js";

const MOST_SCATTERED = 2000;

function picture(name: string, title: string, pixels: Pixels, values: readonly number[]): Tiling {
  const [across, up] = pixels.axes;
  const painted = pixels.paint(values);
  return {
    name,
    title,
    x: { label: "x", values: across.map(String) },
    y: { label: "y", values: up.map(String) },
    tileAspect: (up[1] - up[0]) / (across[1] - across[0]) || undefined,
    values: across.flatMap((_, i) =>
      up.map((__, j) => painted[j * across.length + i]).map((value) => (Number.isNaN(value) ? null : value)),
    ),
  };
}

function scatter(name: string, model: readonly number[], data: readonly number[]): Plot {
  const stride = Math.ceil(data.length / MOST_SCATTERED);
  const [x, y] = [data, model].map((values) => values.filter((_, i) => i % stride === 0));
  return {
    name: `fit-${name}`,
    title: name,
    x: { label: "data" },
    y: { label: "model" },
    curves: [{ label: name, x, y, style: "points" }],
  };
}

/** Two profiles on a line, two pictures in a plane, and elsewhere the one against the other. */
export function patternFigures(
  name: string,
  places: Places,
  model: readonly number[],
  data: readonly number[],
): Pick<StudyResult, "plots" | "tilings"> {
  const pixels = places.coordinates.length < 3 ? places.pixels() : undefined;
  if (!pixels) return { plots: [scatter(name, model, data)] };
  if (pixels.axes.length === 1) {
    const [ours, theirs] = [model, data].map((values) => ({
      times: pixels.axes[0],
      values: pixels.paint(values),
    }));
    return { plots: [comparisonPlot(name, ours, theirs, "x")] };
  }
  return {
    tilings: Object.entries({ model, data }).map(([side, values]) =>
      picture(`fit-${name}-${side}`, `${name} in the ${side}`, pixels, values),
    ),
  };
}
