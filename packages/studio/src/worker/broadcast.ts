import type { DisplayMesh, Piece, Table } from "@morphogen/core";
import { formatNumber, positions, spaceDimensionOf, subjectsOf } from "@morphogen/io/views";
import type { Sample, Tell } from "../messages.js";

export function coursesIn(pieces: readonly Piece[]): Sample["courses"] {
  const subjects = subjectsOf({ index: 0, t: 0, pieces }).filter(({ shownAs }) => shownAs === "course");
  const curves = subjects.flatMap(({ label, mesh, field }) => {
    if (spaceDimensionOf(mesh) !== 1) return [[label, field.values[0]] as const];
    const places = [...positions(mesh, field.location, 1)];
    return places.map((x, at) => [`${label} at x = ${formatNumber(x)}`, field.values[at]] as const);
  });
  return Object.fromEntries(curves);
}

/** Sends frames, each with the samples since the one before, and a mesh only when it is new. */
export class Broadcast {
  private meshes: readonly DisplayMesh[] = [];
  private samples: Sample[] = [];
  private rowsTaken = 0;

  constructor(private readonly tell: Tell) {}

  /** Takes up the reports that the run has recorded at its output times. */
  takeRows({ columns, rows }: Table): void {
    for (const row of rows.slice(this.rowsTaken)) {
      const reports = columns.slice(1).map((name, at) => [name, Number(row[at + 1])] as const);
      this.samples.push({ t: Number(row[0]), reports: Object.fromEntries(reports) });
    }
    this.rowsTaken = rows.length;
  }

  note(sample: Sample): void {
    this.samples.push(sample);
  }

  send(t: number | undefined, pieces: readonly Piece[]): void {
    const sent = pieces.map((piece, at) =>
      piece.mesh === this.meshes[at] ? { ...piece, mesh: undefined } : piece,
    );
    this.tell({ kind: "frame", t, pieces: sent, samples: this.samples });
    this.meshes = pieces.map(({ mesh }) => mesh);
    this.samples = [];
  }
}
