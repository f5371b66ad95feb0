import type { FieldReader } from "@morphogen/core";
import { rasterField } from "./raster.js";

export const fieldReaders: readonly FieldReader[] = [
  {
    name: "npy",
    description: "A NumPy array over the domain's bounding box, indexed [z, y, x]",
    extensions: [".npy"],
    read: async (source, { services }) =>
      rasterField((await import("./npy.js")).readNpy(source), source, services.logger),
  },
  {
    name: "png",
    description: "A picture over the domain's bounding box, from 0 for black to 1 for white",
    extensions: [".png"],
    read: async (source, { services }) =>
      rasterField((await import("./png.js")).readPng(source), source, services.logger),
  },
  {
    name: "jpeg",
    description: "A photograph over the domain's bounding box, from 0 for black to 1 for white",
    extensions: [".jpg", ".jpeg"],
    read: async (source, { services }) =>
      rasterField((await import("./jpeg.js")).readJpeg(source), source, services.logger),
  },
  {
    name: "csv",
    description: "Rows of numbers over the domain's bounding box, or a table of positions and values",
    extensions: [".csv", ".tsv", ".txt", ".xlsx"],
    read: async (source, { services }) => (await import("./csv.js")).readCsvField(source, services.logger),
  },
  {
    name: "vtu",
    description: "A field of a VTK file, such as a frame of an earlier run",
    extensions: [".vtu"],
    read: async (source) => (await import("./vtu.js")).readVtuField(source),
  },
];
