import * as z from "zod";

export const gridOptions = z.strictObject({
  stencil: z
    .enum(["central", "ecdf", "spectral"])
    .default("central")
    .describe("Cell-centred differences, differences on the inner nodes, or cosine and Fourier series"),
  convection: z
    .enum(["biased", "limited", "upwind"])
    .default("biased")
    .describe("What replaces central differences where the cell Péclet number exceeds 2"),
  transforms: z
    .enum(["auto", "always", "never"])
    .default("auto")
    .describe("Whether to solve by fast transforms; auto avoids them where their rounding noise would grow"),
});

export type GridOptions = z.output<typeof gridOptions>;
