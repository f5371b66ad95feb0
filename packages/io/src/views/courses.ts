import type { Frame, WriterContext } from "@morphogen/core";
import type { Figure } from "../drawing/canvas.js";
import { plotFigure } from "../drawing/plot-figure.js";
import { positions, spaceDimensionOf } from "../geometry.js";
import { History } from "../history.js";
import { formatNumber } from "../text.js";
import { type Subject, subjectsOf } from "./subjects.js";

const MOST_TIMES = 4096;

/** For each subject its values; JSON turns those that are not finite into null. */
type Values = (number | null)[][];

const coursesIn = (frame: Frame): Subject[] =>
  subjectsOf(frame).filter((subject) => subject.shownAs === "course");
const valuesOf = (subjects: readonly Subject[]): Values => subjects.map(({ field }) => [...field.values]);

export interface Courses {
  record(frame: Frame): Promise<void>;
  /** One for each subject that is shown as a course, in their order. */
  figures(last: Frame, width: number): Figure[];
}

/** Follows over time the species that have no extent: those of a well-mixed model, or at the ends of a line. */
export async function followCourses(context: WriterContext, name: string): Promise<Courses> {
  const history = await History.open<Values>(context, name);
  return {
    async record(frame) {
      const subjects = coursesIn(frame);
      if (subjects.length > 0) await history.offer(frame, MOST_TIMES, () => valuesOf(subjects));
    },
    figures(last, width) {
      const subjects = coursesIn(last);
      const entries = history.upTo(last, () => valuesOf(subjects));
      return subjects.map(({ label, mesh, field }, subject) => {
        const places = spaceDimensionOf(mesh) === 1 ? positions(mesh, field.location, 1) : [0];
        const curves = Array.from(places, (place, at) => ({
          label: `x = ${formatNumber(place)}`,
          x: entries.map(({ t }) => t),
          y: entries.map(({ data }) => data[subject][at] ?? NaN),
        }));
        return plotFigure({ title: label, x: { label: "t" }, y: { label: "" }, curves }, width);
      });
    },
  };
}
