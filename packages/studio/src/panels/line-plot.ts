import { CURVE_COLOURS, formatNumber, isConstant } from "@morphogen/io/views";
import uPlot from "uplot";
import { cssColour, element } from "../dom.js";

const HEIGHT = 104;
const LETTER_WIDTH = 6.6;

/** A conserved mass is drawn level, and not as its rounding errors. */
function rangeFor(_: uPlot, low: number | null, high: number | null): uPlot.Range.MinMax {
  if (low === null || high === null) return [0, 1];
  const margin = isConstant({ low, high }) ? 0.1 * Math.abs(high) || 1 : 0.08 * (high - low);
  return [low - margin, high + margin];
}

function axis(own: uPlot.Axis): uPlot.Axis {
  return {
    font: `11px ${getComputedStyle(document.body).fontFamily}`,
    stroke: "#667079",
    gap: 4,
    ticks: { show: false },
    grid: { stroke: "#e9ecef", width: 1 },
    values: (_, ticks) => ticks.map((tick) => formatNumber(tick, 13)),
    ...own,
  };
}

/** Steps of 1, 2 and 5 over every size that a report may have. */
const INCREMENTS = Array.from({ length: 3 * 62 }, (_, at) =>
  Number(`${[1, 2, 5][at % 3]}e${Math.floor(at / 3) - 31}`),
);

/** One small curve under its name and its present value, or the value under the pointer. */
export class LinePlot {
  readonly root: HTMLElement;
  private readonly value = element("output", { ariaLive: "off" });
  private readonly chart: uPlot;
  private readonly resizing: ResizeObserver;
  private headline = "";

  constructor(title: string, xName: string) {
    const holder = element("div");
    this.root = element(
      "figure",
      {},
      element("figcaption", {}, element("span", {}, title), this.value),
      holder,
    );
    const widest = (_: uPlot, labels: string[] | null): number =>
      10 + LETTER_WIDTH * Math.max(4, ...(labels ?? []).map(({ length }) => length));
    const options: uPlot.Options = {
      width: 240,
      height: HEIGHT,
      padding: [6, 16, 0, 0],
      pxAlign: false,
      legend: { show: false },
      cursor: { y: false, drag: { x: false, y: false } },
      scales: { x: { time: false }, y: { range: rangeFor } },
      axes: [
        axis({ size: 20, space: 56, incrs: INCREMENTS }),
        axis({ size: widest, space: 20, incrs: INCREMENTS }),
      ],
      series: [{}, { stroke: cssColour(CURVE_COLOURS[0]), width: 1.5, points: { show: false } }],
      hooks: { setCursor: [(chart) => this.caption(chart, xName)] },
    };
    this.chart = new uPlot(options, [[], []], holder);
    this.resizing = new ResizeObserver(() => {
      if (holder.clientWidth > 0) this.chart.setSize({ width: holder.clientWidth, height: HEIGHT });
    });
    this.resizing.observe(holder);
  }

  show(x: readonly number[], y: readonly number[], headline: string): void {
    this.value.textContent = this.headline = headline;
    this.chart.root.hidden = x.length < 2;
    this.chart.setData([[...x], y.map((value) => (Number.isFinite(value) ? value : null))]);
  }

  dispose(): void {
    this.resizing.disconnect();
    this.chart.destroy();
    this.root.remove();
  }

  private caption({ cursor, data }: uPlot, xName: string): void {
    const index = cursor.idx ?? -1;
    const [x, y] = data.map((values) => values[index] ?? NaN);
    this.value.textContent = Number.isNaN(x)
      ? this.headline
      : `${formatNumber(y)} at ${xName} = ${formatNumber(x, 3)}`;
  }
}
