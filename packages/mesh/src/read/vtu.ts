import { buildMesh, type MeshFile } from "./build.js";
import { Elements } from "./elements.js";
import { Scanner } from "./scanner.js";
import * as shapes from "./shapes.js";
import { numericType, readDataArray } from "./vtk-arrays.js";
import { parseVtkXml, type XmlElement } from "./vtk-xml.js";

const { secondOrder } = shapes;

/** VTK's cell types with a fixed number of nodes. */
const TYPES = new Map([
  [1, shapes.POINT],
  [3, shapes.LINE],
  [5, shapes.TRIANGLE],
  [8, shapes.QUADRILATERAL],
  [9, shapes.QUADRILATERAL],
  [10, shapes.TETRAHEDRON],
  [11, shapes.HEXAHEDRON],
  [12, shapes.HEXAHEDRON],
  [13, shapes.PRISM],
  [14, shapes.PYRAMID],
  [21, shapes.LINE_3],
  [22, shapes.TRIANGLE_6],
  [23, shapes.QUADRILATERAL_8],
  [24, secondOrder(shapes.TETRAHEDRON, 10, "01 12 20 03 13 23")],
  [25, secondOrder(shapes.HEXAHEDRON, 20)],
  [26, secondOrder(shapes.PRISM, 15)],
  [27, secondOrder(shapes.PYRAMID, 13)],
  [28, shapes.QUADRILATERAL_9],
  [29, secondOrder(shapes.HEXAHEDRON, 27)],
  [32, secondOrder(shapes.PRISM, 18)],
]);
const [POLY_LINE, POLYGON, PIXEL, VOXEL] = [4, 7, 8, 11];
/** Pixels and voxels list their corners by coordinate, not round each face. */
const LATTICE_ORDER = [0, 1, 3, 2, 4, 5, 7, 6];
/** The cell arrays in which common tools keep the number of each cell's group. */
const GROUP_ARRAYS = ["gmsh:physical", "CellEntityIds", "MaterialIDs", "medit:ref"];

/** Data on the mesh as it was built: `components` values for each of its vertices or simplices. */
export interface MeshField {
  readonly name: string;
  readonly location: "points" | "cells";
  readonly components: number;
  readonly values: Float64Array;
}

export interface VtuFile extends MeshFile {
  readonly fields: readonly MeshField[];
}

/** A VTK unstructured grid in one piece, with its point and cell data. */
export function parseVtu(bytes: Uint8Array, file: string, scale?: number): VtuFile {
  const scanner = new Scanner(bytes, file);
  const document = parseVtkXml(scanner);
  const child = (parent: XmlElement, name: string, arrayName?: string): XmlElement => {
    const found = parent.children.filter(
      (it) => it.name === name && (!arrayName || it.attributes.Name === arrayName),
    );
    if (found.length === 1) return found[0];
    const wanted = arrayName ? `the array "${arrayName}"` : `<${name}>`;
    throw scanner.error(
      `<${parent.name}> must hold ${wanted} once, not ${found.length} times.`,
      parent.place,
    );
  };
  const count = (element: XmlElement, attribute: string, fallback = ""): number => {
    const text = element.attributes[attribute] || fallback;
    if (!/^\s*\d+\s*$/.test(text)) throw scanner.error(`${attribute} must be a whole number.`, element.place);
    return Number(text);
  };
  const read = (array: XmlElement, length: number): Float64Array =>
    readDataArray(scanner, document, array, length);

  const piece = child(child(document.root, "UnstructuredGrid"), "Piece");
  const counts = { points: count(piece, "NumberOfPoints"), cells: count(piece, "NumberOfCells") };
  const fieldsIn = (section: string, location: MeshField["location"]): MeshField[] =>
    piece.children
      .flatMap(({ name, children }) => (name === section ? children.filter(numericType) : []))
      .map((array) => {
        const components = count(array, "NumberOfComponents", "1");
        return {
          name: array.attributes.Name ?? "",
          location,
          components,
          values: read(array, components * counts[location]),
        };
      });

  const elements = new Elements(scanner);
  const points = child(child(piece, "Points"), "DataArray");
  for (const coordinate of read(points, 3 * counts.points)) {
    if (!Number.isFinite(coordinate)) throw scanner.error(`A coordinate is ${coordinate}.`, points.place);
    elements.points.push(coordinate);
  }
  const cells = child(piece, "Cells");
  const [types, offsets] = ["types", "offsets"].map((name) =>
    read(child(cells, "DataArray", name), counts.cells),
  );
  const connectivity = child(cells, "DataArray", "connectivity");
  const fields = [...fieldsIn("PointData", "points"), ...fieldsIn("CellData", "cells")];
  const groups = fields.find(
    ({ name, location }) => location === "cells" && GROUP_ARRAYS.includes(name),
  )?.values;
  const nodes = read(connectivity, Math.max(0, offsets.at(-1) ?? 0));
  const cellOfElement: number[] = [];
  types.forEach((type, cell) => {
    const own = nodes.subarray(offsets[cell - 1] ?? 0, offsets[cell]);
    addCell(elements, {
      type,
      cell,
      nodes: own,
      place: connectivity.place,
      groups: groups && [groups[cell]],
    });
    while (cellOfElement.length < elements.shapes.length) cellOfElement.push(cell);
  });

  const { mesh, warnings, sourceNodes, sourceElements } = buildMesh(elements, scale);
  const sources = { points: sourceNodes, cells: sourceElements.map((element) => cellOfElement[element]) };
  return { mesh, warnings, fields: fields.map((field) => resampled(field, sources[field.location])) };
}

interface VtkCell {
  readonly type: number;
  readonly cell: number;
  readonly nodes: Float64Array;
  readonly place: number;
  readonly groups?: readonly number[];
}

function addCell(elements: Elements, { type, cell, nodes, place, groups }: VtkCell): void {
  const add = (node: number): void => elements.addNode(node, elements.nodeCount, place);
  if (type === POLY_LINE) {
    for (let link = 1; link < nodes.length; link++) {
      elements.begin(shapes.LINE, place, groups);
      nodes.subarray(link - 1, link + 1).forEach(add);
    }
    return;
  }
  const shape = TYPES.get(type);
  const refuse = (problem: string): Error => elements.scanner.error(`Cell ${cell} ${problem}.`, place);
  if (type === POLYGON) elements.beginPolygon(nodes.length, place, groups);
  else if (!shape)
    throw refuse(`has VTK type ${type}, which is not supported. Use linear or quadratic cells`);
  else if (shape.nodes !== nodes.length)
    throw refuse(`is a ${shape.name} of ${shape.nodes} nodes, but lists ${nodes.length}`);
  else elements.begin(shape, place, groups);
  nodes.forEach((node, k) => add(type === PIXEL || type === VOXEL ? nodes[LATTICE_ORDER[k]] : node));
}

function resampled(field: MeshField, sources: readonly number[]): MeshField {
  const { components } = field;
  const values = new Float64Array(sources.length * components).map(
    (_, entry) => field.values[sources[Math.floor(entry / components)] * components + (entry % components)],
  );
  return { ...field, values };
}
