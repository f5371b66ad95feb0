import {
  AXES,
  type DisplayField,
  type DisplayMesh,
  type WriterContext,
  type WriterSession,
} from "@morphogen/core";
import Papa from "papaparse";
import { positions, spaceDimensionOf } from "../geometry.js";
import { frameNumber } from "../text.js";
import { pieceStems } from "./piece-names.js";

function encodeTable(t: number, mesh: DisplayMesh, fields: readonly DisplayField[]): string {
  const dimension = spaceDimensionOf(mesh);
  const places = positions(mesh, fields[0].location, dimension);
  const names = fields.flatMap(({ name, components }) =>
    components === 1 ? [name] : AXES.slice(0, components).map((axis) => `${name}.${axis}`),
  );
  const lines = [Papa.unparse([["t", ...AXES.slice(0, dimension), ...names]], { escapeFormulae: true })];
  const columns = [...(dimension > 0 ? [{ values: places, components: dimension }] : []), ...fields];
  for (let row = 0; row < fields[0].values.length / fields[0].components; row++) {
    const cells = columns.map(({ values, components }) =>
      values.subarray(components * row, components * (row + 1)).join(),
    );
    lines.push(`${t},${cells.join()}`);
  }
  return `${lines.join("\n")}\n`;
}

export function openCsv({ folder }: WriterContext): WriterSession {
  return {
    async frame({ index, t, pieces }) {
      const stems = pieceStems(pieces);
      for (const [part, { mesh, fields }] of pieces.entries()) {
        const locations = new Set(fields.map(({ location }) => location));
        for (const location of locations) {
          const stem = locations.size > 1 ? `${stems[part]}-${location}` : stems[part];
          const table = encodeTable(
            t,
            mesh,
            fields.filter((field) => field.location === location),
          );
          await folder.write(`${stem}-${frameNumber(index)}.csv`, table);
        }
      }
    },
  };
}
