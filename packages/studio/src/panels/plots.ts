import type { Plot } from "@morphogen/core";
import { formatNumber } from "@morphogen/io/views";
import { part } from "../dom.js";
import type { Sample } from "../messages.js";
import { curvesOver } from "../views/curve-scene.js";
import { LinePlot } from "./line-plot.js";

/** A network can have hundreds of species and conserved totals. */
const MOST_PLOTS = 16;

/** The reports over time, and the dispersion curve. */
export class Plots {
  /** The run is shown as it goes. */
  live = true;
  private plots: readonly LinePlot[] = [];
  private labels = "";
  private dispersion?: LinePlot;

  /** @param withCourses Also plots the species that are single numbers. */
  show(history: readonly Sample[], withCourses: boolean): void {
    const courses = withCourses ? curvesOver(history, "courses") : [];
    const curves = [...curvesOver(history, "reports"), ...courses].slice(0, MOST_PLOTS);
    const labels = JSON.stringify(curves.map(({ label }) => label));
    if (labels !== this.labels) {
      for (const plot of this.plots) plot.dispose();
      [this.plots, this.labels] = [curves.map(({ label }) => new LinePlot(label, "t")), labels];
      part("plots").append(...this.plots.map(({ root }) => root));
    }
    part("reports").hidden = curves.length === 0;
    curves.forEach(({ x, y }, at) => {
      // A number that a study has found, such as a fitted parameter, has no course to show.
      const count = !this.live && new Set(y).size === 1 ? 1 : y.length;
      this.plots[at].show(x.slice(0, count), y.slice(0, count), formatNumber(y[y.length - 1]));
    });
  }

  /** Once shown, the curve stays while sliders take the model out of the Turing range and back. */
  showDispersion(plot: Plot | undefined, turing: boolean): void {
    const section = part("dispersion");
    section.hidden = !plot || (section.hidden && !turing);
    if (!plot || section.hidden) return;
    this.dispersion ??= new LinePlot("growth against k", "k");
    section.append(this.dispersion.root);
    const [{ x, y }] = plot.curves;
    const fastest = Math.max(...y);
    const headline =
      fastest > 0 ? `fastest at k = ${formatNumber(x[y.indexOf(fastest)], 3)}` : "no wave grows";
    this.dispersion.show(x, y, headline);
  }
}
