import { readFileSync } from "node:fs";
import { run } from "@morphogen/cli";
import { describe, expect, test } from "vitest";
import { needShared, sharedPath } from "../../../test/support/shared.js";

function readReference(name) {
  const [header, ...lines] = readFileSync(sharedPath(`data/sbml/${name}-reference.csv`), "utf8")
    .trim()
    .split(/\r?\n/);
  return { names: header.split(",").slice(1), rows: lines.map((line) => line.split(",").map(Number)) };
}

describe.each(["BIOMD0000000003", "BIOMD0000000010", "BIOMD0000000040"])(
  "%s follows its reference curves",
  (name) => {
    test.for(["well mixed", "on a grid"])("%s", async (setting, context) => {
      needShared(context);
      const { names, rows } = readReference(name);
      const onGrid = setting === "on a grid";
      const end = rows.at(-1)[0];
      const { summary, series } = await run({
        kinetics: { type: "sbml", path: sharedPath(`data/sbml/${name}.xml`) },
        ...(onGrid && {
          domain: { type: "box", x: [0, 1], y: [0, 1], cells: [3, 2] },
          species: Object.fromEntries(names.map((species) => [species, { diffusion: 0.1 }])),
        }),
        time: { end, tolerance: 1e-9 },
        output: { every: end / (rows.length - 1) },
        report: Object.fromEntries(
          names.map((species) => [`curve_${species}`, onGrid ? `mean(${species})` : species]),
        ),
      });
      expect(summary.error).toBeUndefined();
      expect(series.rows).toHaveLength(rows.length);
      names.forEach((species, index) => {
        const column = series.columns.indexOf(`curve_${species}`);
        const peak = Math.max(...rows.map((row) => Math.abs(row[index + 1])));
        const error = Math.max(
          ...rows.map((row, time) => Math.abs(series.rows[time][column] - row[index + 1])),
        );
        expect(error / peak, species).toBeLessThan(1e-4);
      });
    });
  },
);
