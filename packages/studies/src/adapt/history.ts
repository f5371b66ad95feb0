import type { StudyResult } from "@morphogen/core";

const COUNTS = ["t", "cells", "unknowns", "trials"];

/** One row for each accepted mesh: its counts, then the estimate and the tolerance of each species. */
export class MeshHistory {
  private rows: number[][] = [];
  private readonly columns: readonly string[];

  constructor(judged: readonly { readonly name: string }[]) {
    this.columns = [...COUNTS, ...judged.flatMap(({ name }) => [`estimate_${name}`, `tolerance_${name}`])];
  }

  add(row: Readonly<Record<string, number>>): void {
    this.rows.push(this.columns.map((name) => row[name] ?? NaN));
  }

  save(): Float64Array {
    return Float64Array.from(this.rows.flat());
  }

  restore(values: Float64Array): void {
    const width = this.columns.length;
    this.rows = Array.from({ length: values.length / width }, (_, row) => [
      ...values.subarray(row * width, (row + 1) * width),
    ]);
  }

  findings(): StudyResult {
    const { columns } = this;
    const [times, cells, trials] = [0, 1, 3].map((column) => this.rows.map((row) => row[column]));
    const rows = this.rows.map((row) => row.map((value) => (Number.isNaN(value) ? null : value)));
    const title = "Accepted meshes";
    const plot = {
      name: "meshes",
      title,
      x: { label: "t" },
      y: { label: "cells" },
      curves: [{ label: "cells", x: times, y: cells }],
    };
    return {
      results: {
        cells: cells[cells.length - 1],
        mostCells: cells.reduce((a, b) => Math.max(a, b)),
        trials: trials.reduce((a, b) => a + b),
      },
      tables: [{ name: "meshes", title, columns, rows }],
      plots: rows.length > 1 ? [plot] : [],
    };
  }
}
