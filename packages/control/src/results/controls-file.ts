// An archive of the controls at every time level, each on the mesh that pictures show it on.
import {
  brief,
  decodeArchive,
  didYouMean,
  encodeArchive,
  InputError,
  type DisplayMesh,
  type FieldSource,
  type InputField,
  type Piece,
  type Snapshot,
} from "@morphogen/core";
import { between } from "../control/blocks.js";
import { fieldNamed, MeshSampler, type MeshField, type Support } from "./mesh-field.js";

export const CONTROLS_FILE = "optimal.controls";
const KIND = { name: "controls", format: 1 };
/** As a share of its span: a time this far outside the file is still in it. */
const ROUNDING = 1e-9;

interface Entry extends Omit<Support, "mesh"> {
  readonly name: string;
  readonly kind: DisplayMesh["kind"];
  readonly dimension: number;
  readonly spaceDimension: number;
}

interface Contents {
  readonly controls: readonly Entry[];
  readonly snapshot: Snapshot;
}

export class ControlsFile {
  private readonly times: number[] = [];
  private readonly levels: MeshField[][] = [];

  constructor(private readonly names: readonly string[]) {}

  add(t: number, pieces: readonly Piece[]): void {
    this.times.push(t);
    this.levels.push(this.names.map((name) => fieldNamed(pieces, name)));
  }

  encode(): Uint8Array {
    const vectors: Record<string, Float64Array> = { times: Float64Array.from(this.times) };
    const controls = this.names.map((name, index): Entry => {
      const { mesh, location, region } = this.levels[0][index];
      const arrays = mesh.kind === "lattice" ? mesh.edges : [mesh.points, Float64Array.from(mesh.cells)];
      arrays.forEach((array, k) => (vectors[`${name} mesh ${k}`] = array));
      this.levels.forEach((fields, level) => (vectors[`${name} level ${level}`] = fields[index].values));
      const { dimension, spaceDimension } =
        mesh.kind === "lattice" ? { dimension: arrays.length, spaceDimension: arrays.length } : mesh;
      return { name, location, region, kind: mesh.kind, dimension, spaceDimension };
    });
    const contents: Contents = { controls, snapshot: { numbers: {}, vectors } };
    return encodeArchive(KIND, contents);
  }
}

function meshOf({ name, kind, dimension, spaceDimension }: Entry, { vectors }: Snapshot): DisplayMesh {
  const array = (k: number): Float64Array => vectors[`${name} mesh ${k}`];
  if (kind === "lattice") return { kind, edges: Array.from({ length: dimension }, (_, axis) => array(axis)) };
  return { kind, dimension, spaceDimension, points: array(0), cells: Int32Array.from(array(1)) };
}

export function readControl({ file, bytes, species, field, domain }: FieldSource): InputField {
  const refusal = (reason: string): InputError => new InputError(reason, { place: { file } });
  const { controls, snapshot } = decodeArchive(KIND, bytes, refusal) as Contents;
  const names = controls.map(({ name }) => name);
  const wanted = field ?? (names.length === 1 ? names[0] : species);
  const entry = controls.find(({ name }) => name === wanted);
  if (!entry)
    throw refusal(
      `This has no control "${wanted}".${didYouMean(wanted, names)} Set "field" to one of ${names.join(", ")}.`,
    );
  if (entry.spaceDimension !== domain.spaceDimension)
    throw refusal(
      `These controls have ${entry.spaceDimension} coordinates, but the domain has ${domain.spaceDimension}.`,
    );

  const sampler = new MeshSampler({ ...entry, mesh: meshOf(entry, snapshot) });
  const { times } = snapshot.vectors;
  const level = (index: number): Float64Array => snapshot.vectors[`${entry.name} level ${index}`];
  const [start, end] = [times[0], times[times.length - 1]];
  const valuesAt = (t: number): Float64Array => {
    if (times.length === 1) return level(0);
    if (Math.abs(2 * t - start - end) > (1 + ROUNDING) * (end - start))
      throw refusal(
        `These controls run from t = ${brief(start)} to ${brief(end)}, and are needed at ${brief(t)}. Shorten the run.`,
      );
    const step = Math.min(times.length - 2, Math.max(0, Math.floor((t - start) / (times[1] - start))));
    return between(level(step), level(step + 1), (t - times[step]) / (times[step + 1] - times[step]));
  };
  return {
    timeDependent: times.length > 1,
    sample: (points, t, out) => sampler.sample(valuesAt(t), points, out),
  };
}
