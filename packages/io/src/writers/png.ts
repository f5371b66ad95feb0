import type { WriterContext, WriterSession } from "@morphogen/core";
import type { Figure } from "../drawing/canvas.js";
import { plotFigure } from "../drawing/plot-figure.js";
import { figureAsPng } from "../drawing/raster-canvas.js";
import { fileStems } from "../text.js";
import { followCourses } from "../views/courses.js";
import { mapFigure } from "../views/map-figure.js";
import { profileOf } from "../views/profile.js";
import { isSteady, type Subject, subjectsOf, titleAt, viewCache } from "../views/subjects.js";
import { tilingFigure } from "../views/tiling-figure.js";

const MAP_SIZE = 512;
const PLOT_WIDTH = 680;

export async function openPng(context: WriterContext): Promise<WriterSession> {
  const courses = await followCourses(context, "png-courses");
  const viewOf = viewCache(MAP_SIZE);
  const snapshot = ({ label, shownAs, mesh, field, interfaces }: Subject, t?: number): Figure => {
    const title = titleAt(label, t);
    if (shownAs === "map") return mapFigure(title, viewOf(mesh), field);
    const curves = [{ label, ...profileOf(mesh, field, interfaces) }];
    return plotFigure({ title, x: { label: "x" }, y: { label: "" }, curves, interfaces }, PLOT_WIDTH);
  };
  return {
    frame: (frame) => courses.record(frame),
    async finish(outcome) {
      const { final, tilings = [] } = outcome;
      for (const [index, stem] of fileStems(tilings.map(({ name }) => name)).entries()) {
        await context.folder.write(`${stem}.png`, figureAsPng(tilingFigure(tilings[index])));
      }
      if (!final) return;
      const subjects = subjectsOf(final);
      const stems = fileStems(subjects.map(({ name }) => name));
      const courseFigures = courses.figures(final, PLOT_WIDTH);
      let course = 0;
      for (const [index, subject] of subjects.entries()) {
        const figure =
          subject.shownAs === "course"
            ? courseFigures[course++]
            : snapshot(subject, isSteady(outcome) ? undefined : final.t);
        await context.folder.write(`${stems[index]}.png`, figureAsPng(figure));
      }
    },
  };
}
