import type { WriterContext, WriterSession } from "@morphogen/core";
import { followFilm } from "../report/film.js";
import { PLOT_WIDTH, renderPage } from "../report/page.js";
import { followCourses } from "../views/courses.js";
import { isSteady } from "../views/subjects.js";

export async function openHtml(context: WriterContext): Promise<WriterSession> {
  const film = await followFilm(context, PLOT_WIDTH);
  const courses = await followCourses(context, "html-courses");
  return {
    async frame(frame) {
      await film.record(frame);
      await courses.record(frame);
    },
    finish(outcome) {
      const { final } = outcome;
      const page = renderPage(
        outcome,
        final ? film.stills(final, isSteady(outcome)) : [],
        final ? courses.figures(final, PLOT_WIDTH) : [],
      );
      return context.folder.write("report.html", page);
    },
  };
}
