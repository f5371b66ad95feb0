import type { WriterContext, WriterSession } from "@morphogen/core";
import { plotFigure } from "../drawing/plot-figure.js";
import { figureAsSvg } from "../drawing/svg-canvas.js";
import { fileStems } from "../text.js";

export function openSvg({ folder }: WriterContext): WriterSession {
  return {
    async finish({ plots }) {
      const stems = fileStems(plots.map(({ name }) => name));
      for (const [index, plot] of plots.entries()) {
        await folder.write(`${stems[index]}.svg`, `${figureAsSvg(plotFigure(plot, 680))}\n`);
      }
    },
  };
}
