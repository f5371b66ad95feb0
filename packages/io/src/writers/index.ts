import type { Writer } from "@morphogen/core";

export const writers: readonly Writer[] = [
  {
    name: "vtu",
    description: "Every frame as a VTK file, listed in fields.pvd for ParaView",
    byDefault: true,
    open: async (context) => (await import("./vtu.js")).openVtu(context),
  },
  {
    name: "png",
    description: "A picture of each species at the end",
    byDefault: true,
    open: async (context) => (await import("./png.js")).openPng(context),
    miniature: async (frame) => (await import("../views/tiling-figure.js")).miniatureOf(frame),
  },
  {
    name: "html",
    description: "report.html, one page with the fields over time, the reports and the model",
    byDefault: true,
    open: async (context) => (await import("./html.js")).openHtml(context),
  },
  {
    name: "svg",
    description: "Each plot that the study makes",
    byDefault: true,
    open: async (context) => (await import("./svg.js")).openSvg(context),
  },
  {
    name: "csv",
    description: "Every frame as a table of positions and values",
    open: async (context) => (await import("./csv.js")).openCsv(context),
  },
  {
    name: "npy",
    description: "Every frame as a NumPy array for each species",
    open: async (context) => (await import("./npy.js")).openNpy(context),
  },
];
