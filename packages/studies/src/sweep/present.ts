import type { JobResult, Plot, Table, Tiling } from "@morphogen/core";
import type { SweepOptions, Value } from "./options.js";
import { valuesOf } from "./points.js";

export interface Row {
  readonly point: readonly Value[];
  /** Absent if the run is still to do. */
  readonly result?: JobResult;
}

const MOST_TILES_ACROSS = 40;

export function wantsMiniatures({ over, samples }: SweepOptions): boolean {
  const axes = Object.values(over);
  return (
    samples === undefined &&
    axes.length === 2 &&
    axes.every((axis) => valuesOf(axis).length <= MOST_TILES_ACROSS)
  );
}

/** A journal keeps a report that is not finite as null, so that is what every such report becomes. */
function reportOf({ result }: Row, name: string): number | null {
  const value = result?.reports[name];
  return value !== undefined && Number.isFinite(value) ? value : null;
}

/** A failed run's last state is no point of a map. */
function soundReportOf(row: Row, name: string): number | null {
  return row.result?.status === "ok" ? reportOf(row, name) : null;
}

export function present(
  options: SweepOptions,
  rows: readonly Row[],
): { tables: Table[]; plots: Plot[]; tilings: Tiling[] } {
  const names = Object.keys(options.over);
  const done = rows.filter(({ result }) => result);
  const reports = [...new Set(done.flatMap(({ result }) => Object.keys(result?.reports ?? {})))];
  const table: Table = {
    name: "sweep",
    title: "Runs",
    columns: [...names, ...reports, "status", "reason"].map((name, index, all) =>
      all.indexOf(name) < index ? `run ${name}` : name,
    ),
    rows: done.map((row) => [
      ...row.point.map((value) => (typeof value === "boolean" ? String(value) : value)),
      ...reports.map((name) => reportOf(row, name)),
      row.result?.status ?? null,
      row.result?.error ?? null,
    ]),
  };

  if (names.length === 2 && options.samples === undefined) {
    const [x, y] = Object.entries(options.over).map(([label, axis]) => ({
      label,
      values: valuesOf(axis).map(String),
    }));
    const maps = reports.map((name): Tiling => ({
      name: `map-${name}`,
      title: name,
      x,
      y,
      values: rows.map((row) => soundReportOf(row, name)),
    }));
    const pictures = rows.map(({ result }) => result?.miniature ?? null);
    const sheet = pictures.some(Boolean)
      ? [{ name: "patterns", title: "The last state of each run", x, y, pictures }]
      : [];
    return { tables: [table], plots: [], tilings: [...sheet, ...maps] };
  }

  const plots = names.flatMap((parameter, index) => {
    const axis = options.over[parameter];
    const x = done.map(({ point }) => point[index]);
    if (!x.every((value) => typeof value === "number")) return [];
    return reports.map((name): Plot => {
      const curve = {
        label: name,
        x,
        y: done.map((row) => soundReportOf(row, name) ?? NaN),
        style: names.length === 1 && !options.samples ? ("line" as const) : ("points" as const),
      };
      return {
        name: `${name}-by-${parameter}`,
        title: name,
        x: { label: parameter, logarithmic: !Array.isArray(axis) && axis.scale === "log" },
        y: { label: "" },
        curves: [curve],
      };
    });
  });
  return { tables: [table], plots, tilings: [] };
}
