import type { DisplayField, DisplayMesh, Piece } from "@morphogen/core";
import { cellCount, dimensionOf, type Lattice, pointCount, positions } from "../geometry.js";
import { base64, escapeMarkup } from "../text.js";

/** VTK's numbers for the cells of each dimension. */
const SIMPLEX_TYPES = [1, 3, 5, 10];
const LATTICE_TYPES = [1, 3, 9, 12];

type Numbers = Float64Array | Int32Array | Uint8Array;

const bytesOf = (array: ArrayBufferView): Uint8Array =>
  new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

/** Text and bytes, in the order in which they are written. Long arrays never become strings, which is slow. */
type Parts = readonly (string | Uint8Array)[];

function join(parts: Parts): Uint8Array {
  const chunks = parts.map((part) => (typeof part === "string" ? new TextEncoder().encode(part) : part));
  const bytes = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  let start = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, start);
    start += chunk.length;
  }
  return bytes;
}

function dataArray(values: Numbers, attributes: string): Parts {
  const type = values instanceof Float64Array ? "Float64" : values instanceof Int32Array ? "Int32" : "UInt8";
  const block = join([bytesOf(Uint32Array.of(values.byteLength)), bytesOf(values)]);
  return [`<DataArray type="${type}" ${attributes} format="binary">`, base64(block), "</DataArray>\n"];
}

function latticeCells(mesh: Lattice): Int32Array {
  const [nx, ny = 1, nz = 1] = mesh.edges.map((edges) => edges.length - 1);
  const [row, layer] = [nx + 1, (nx + 1) * (ny + 1)];
  const face = [0, 1, row + 1, row];
  const corners = [...face, ...face.map((corner) => corner + layer)].slice(0, 2 ** mesh.edges.length);
  const cells = new Int32Array(nx * ny * nz * corners.length);
  for (let k = 0, at = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++)
        for (const corner of corners) cells[at++] = i + j * row + k * layer + corner;
    }
  }
  return cells;
}

/** The part of a file that all frames on one mesh share. */
export function encodeGeometry(mesh: DisplayMesh): Uint8Array {
  const count = cellCount(mesh);
  const cells =
    mesh.kind === "lattice" ? latticeCells(mesh) : mesh.spaceDimension > 0 ? mesh.cells : Int32Array.of(0);
  const offsets = new Int32Array(count).map((_, cell) => ((cell + 1) * cells.length) / count);
  const type = (mesh.kind === "lattice" ? LATTICE_TYPES : SIMPLEX_TYPES)[dimensionOf(mesh)];
  return join([
    "<Points>\n",
    ...dataArray(positions(mesh, "points", 3), 'NumberOfComponents="3"'),
    "</Points>\n<Cells>\n",
    ...dataArray(cells, 'Name="connectivity"'),
    ...dataArray(offsets, 'Name="offsets"'),
    ...dataArray(new Uint8Array(count).fill(type), 'Name="types"'),
    "</Cells>\n",
  ]);
}

function encodeField({ name, components, values }: DisplayField): Parts {
  const attributes = `Name="${escapeMarkup(name)}"`;
  if (components === 1) return dataArray(values, attributes);
  // ParaView takes only arrays of three components as vectors.
  const padded = Float64Array.from({ length: (3 * values.length) / components }, (_, at) =>
    at % 3 < components ? values[components * Math.floor(at / 3) + (at % 3)] : 0,
  );
  return dataArray(padded, `${attributes} NumberOfComponents="3"`);
}

function encodeFields(tag: string, fields: readonly DisplayField[]): Parts {
  if (fields.length === 0) return [];
  const scalar = fields.find(({ components }) => components === 1);
  const shown = scalar ? ` Scalars="${escapeMarkup(scalar.name)}"` : "";
  return [`<${tag}${shown}>\n`, ...fields.flatMap(encodeField), `</${tag}>\n`];
}

/** Uncompressed: deflating in JavaScript would take longer than a small solve. */
export function encodeVtu({ mesh, fields }: Piece, geometry: Uint8Array): Uint8Array {
  const at = (wanted: DisplayField["location"]): DisplayField[] =>
    fields.filter(({ location }) => location === wanted);
  return join([
    '<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian">\n',
    `<UnstructuredGrid>\n<Piece NumberOfPoints="${pointCount(mesh)}" NumberOfCells="${cellCount(mesh)}">\n`,
    geometry,
    ...encodeFields("PointData", at("points")),
    ...encodeFields("CellData", at("cells")),
    "</Piece>\n</UnstructuredGrid>\n</VTKFile>\n",
  ]);
}
