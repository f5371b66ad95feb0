import type { Frame, WriterContext } from "@morphogen/core";
import { plotFigure, thinCurve } from "../drawing/plot-figure.js";
import { rangeOf } from "../drawing/scale.js";
import { figureAsSvg } from "../drawing/svg-canvas.js";
import { History } from "../history.js";
import { mapFigure } from "../views/map-figure.js";
import { profileOf } from "../views/profile.js";
import { type Subject, subjectsOf, titleAt, viewCache } from "../views/subjects.js";

const MAP_SIZE = 340;

/** The page holds about this many pictures, shared among the species. */
const MOST_PICTURES = 128;

/** A map is drawn at once. A profile waits, since all its frames share one axis. */
type Panel =
  | { readonly svg: string }
  | {
      readonly x: readonly number[];
      readonly y: readonly (number | null)[];
      readonly interfaces?: readonly number[];
    };

/** The pictures of one moment, as SVG. */
export interface Still {
  readonly t: number;
  readonly pictures: readonly string[];
}

export interface Film {
  record(frame: Frame): Promise<void>;
  stills(last: Frame, steady: boolean): Still[];
}

const filmedIn = (frame: Frame): Subject[] =>
  subjectsOf(frame).filter((subject) => subject.shownAs !== "course");
const withGaps = (values: readonly (number | null)[]): number[] => values.map((value) => value ?? NaN);

/** Keeps small pictures of the fields at a bounded number of times. */
export async function followFilm(context: WriterContext, plotWidth: number): Promise<Film> {
  const history = await History.open<Panel[]>(context, "html-film");
  const viewOf = viewCache(MAP_SIZE);
  const panelsOf = (subjects: readonly Subject[], t?: number): Panel[] =>
    subjects.map(({ label, shownAs, mesh, field, interfaces }) =>
      shownAs === "map"
        ? { svg: figureAsSvg(mapFigure(titleAt(label, t), viewOf(mesh), field)) }
        : { ...thinCurve(profileOf(mesh, field, interfaces), plotWidth), interfaces },
    );
  return {
    async record(frame) {
      const subjects = filmedIn(frame);
      if (subjects.length === 0) return;
      const limit = Math.max(4, Math.floor(MOST_PICTURES / Math.max(2, subjects.length)));
      await history.offer(frame, limit, () => panelsOf(subjects, frame.t));
    },
    stills(last, steady) {
      const subjects = filmedIn(last);
      if (subjects.length === 0) return [];
      const entries = steady
        ? [{ t: last.t, data: panelsOf(subjects) }]
        : history.upTo(last, () => panelsOf(subjects, last.t));
      const ranges = subjects.map((_, at) =>
        rangeOf(entries.map(({ data }) => data[at]).map((panel) => ("y" in panel ? withGaps(panel.y) : []))),
      );
      return entries.map(({ t, data }) => ({
        t,
        pictures: data.map((panel, at) => {
          if ("svg" in panel) return panel.svg;
          const { label } = subjects[at];
          const curves = [{ label, x: panel.x, y: withGaps(panel.y) }];
          const plot = {
            title: titleAt(label, steady ? undefined : t),
            x: { label: "x" },
            y: { label: "" },
            curves,
            interfaces: panel.interfaces,
          };
          return figureAsSvg(plotFigure(plot, plotWidth, ranges[at]));
        }),
      }));
    },
  };
}
