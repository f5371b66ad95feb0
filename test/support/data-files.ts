import { join } from "node:path";
import { scratchFolder } from "./tools.js";

/** The path of a file that lasts as long as the running test. */
export const fileWith = (name, contents) => join(scratchFolder({ [name]: contents }), name);

export const tableOf = (header, rows) =>
  fileWith("data.csv", [header, ...rows].map((row) => row.join()).join("\n"));

/** Values with x varying fastest, as bare rows of numbers. */
export const matrixOf = (values, width) =>
  fileWith("field.csv", [...values].map((value, i) => value + ((i + 1) % width ? "," : "\n")).join(""));

/** The last values of a species. */
export const fieldOf = ({ final }, name) => [
  ...final.pieces.flatMap(({ fields }) => fields).find((field) => field.name === name).values,
];
