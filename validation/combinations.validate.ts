// Runs every discretisation with every integrator, feature and study, and keeps docs/combinations.md true.
import { InputError } from "@morphogen/core";
import { describe, expect, it } from "vitest";
import { COLUMNS } from "./combinations/columns.js";
import { FEATURE_TABLES } from "./combinations/features.js";
import { INTEGRATOR_TABLE } from "./combinations/integrators.js";
import { combinationsPage } from "./combinations/page.js";
import { STUDY_TABLE } from "./combinations/studies.js";

const TABLES = [INTEGRATOR_TABLE, ...FEATURE_TABLES, STUDY_TABLE];
const ROWS = TABLES.flatMap(({ rows }) => rows);
const NAMES_AN_ALTERNATIVE = /\b(use|try|choose|remove|state|give)\b/i;

const outcomes = new Map(ROWS.map((row) => [row, []]));
let finished = 0;

async function refusalIn(row, column) {
  try {
    await row.check(column);
  } catch (error) {
    if (!InputError.is(error)) throw error;
    expect(error.message).toMatch(NAMES_AN_ALTERNATIVE);
    return error.message;
  }
}

describe.each(ROWS.map((row) => [row.name, row]))("%s", (_, row) => {
  it.each(COLUMNS.map((column, at) => [column.heading, column, at]))("under %s", async (_, column, at) => {
    outcomes.get(row)[at] = await refusalIn(row, column);
    finished++;
  });
});

it("the page says what happened", async ({ skip }) => {
  skip(finished < ROWS.length * COLUMNS.length, "The page needs the outcome of every cell.");
  await expect(combinationsPage(TABLES, outcomes)).toMatchFileSnapshot("../docs/combinations.md");
});
