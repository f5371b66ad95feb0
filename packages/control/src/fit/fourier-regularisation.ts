import { InputError, SolveError, type Plot, type Slot } from "@morphogen/core";
import { rangeOf } from "../costs/normalise.js";
import { isoFrequencyCurves } from "./iso-frequency.js";
import { Misfit } from "./misfit.js";
import { fourierOptions, type FitOptions } from "./options.js";
import { axesOf, type Survey } from "./scan.js";
import { valuesAt, type Point, type Unknown } from "./unknowns.js";

const COSTS = ["cost", "largest residual", "first residual", "last residual"];
const PATH = ["study", "fourier"];

interface Station {
  readonly point: Point;
  /** In the order of `COSTS`; infinite where the run fails. */
  readonly costs: readonly number[];
}

/** The term whose frequency is matched: as it is given, or from the first column of the first series. */
function frequencySlot({ cost }: FitOptions, given: Readonly<Record<string, unknown>> = {}): Slot {
  const series = cost.find(({ type }) => type === "series");
  if (!series && !("observe" in given))
    throw new InputError('Without a "series" term, give the keys of a frequency term under "frequency".', {
      path: PATH,
    });
  const observe = Object.fromEntries(Object.entries(series?.observe ?? {}).slice(0, 1));
  const data = "value" in given ? {} : { data: series?.data, time: series?.time };
  return { observe, after: series?.after, ...data, ...given, type: "frequency" };
}

export function frequencyMisfit({ context, unknowns }: Misfit, options: FitOptions): Promise<Misfit> {
  const slot = frequencySlot(options, fourierOptions(options.fourier ?? true).frequency);
  return Misfit.of(context, { slots: [{ slot, key: ["fourier", "frequency"] }] }, unknowns);
}

async function stationAt(misfit: Misfit, point: Point): Promise<Station> {
  const evaluation = await misfit.evaluate(point);
  if (!evaluation) return { point, costs: COSTS.map(() => Infinity) };
  const sizes = evaluation.measured.map(Math.abs);
  return {
    point,
    costs: [evaluation.cost, Math.max(0, rangeOf(sizes).high), sizes.at(0) ?? 0, sizes.at(-1) ?? 0],
  };
}

function minimaAlong(curve: readonly Station[]): Station[] {
  const costAt = (index: number, kind: number): number => curve[index]?.costs[kind] ?? Infinity;
  return curve.filter(({ costs }, i) =>
    costs.some((cost, kind) => cost < costAt(i - 1, kind) && cost <= costAt(i + 1, kind)),
  );
}

function plotOf(unknowns: readonly Unknown[], curves: readonly (readonly Point[])[]): Plot[] {
  const [along, last] = unknowns.slice(-2);
  if (unknowns.length < 2) return [];
  const points = curves.flat().map((point) => valuesAt(unknowns, point));
  const [x, y] = [along, last].map(({ name }) => points.map((values) => values[name]));
  return [
    {
      name: "iso-frequency",
      title: "Where the frequency is matched",
      x: { label: along.name },
      y: { label: last.name },
      curves: [{ label: last.name, x, y, style: "points" }],
    },
  ];
}

/**
 * Fourier regularisation (D'Autilia, 2019). Least squares on oscillations has many minima, so searches start only
 * where the frequency is right: at the minima of four costs along such curves, that whose worst is least first.
 */
export async function fourierSurvey(misfit: Misfit, options: FitOptions): Promise<Survey> {
  const { unknowns } = misfit;
  const frequency = await frequencyMisfit(misfit, options);
  const { between } = fourierOptions(options.fourier ?? true);
  const curves = await isoFrequencyCurves(frequency, axesOf(unknowns, options.scan), between);
  misfit.runs += frequency.runs;
  if (curves.length === 0) {
    throw new SolveError(
      `The frequency of the data is matched nowhere in the scan. Widen the bounds, or put last an unknown that changes it. ${frequency.lastFailure}`.trim(),
    );
  }
  const surveyed: Station[][] = [];
  for (const curve of curves) {
    misfit.done = surveyed.length / curves.length;
    const stations: Station[] = [];
    for (const point of curve) stations.push(await stationAt(misfit, point));
    surveyed.push(stations);
  }
  const rows = surveyed.flatMap((stations, curve) =>
    stations.map(({ point, costs }) => [
      ...Object.values(valuesAt(unknowns, point)),
      curve + 1,
      ...costs.map((cost) => (Number.isFinite(cost) ? cost : null)),
    ]),
  );
  const columns = [...unknowns.map(({ name }) => name), "curve", ...COSTS];
  return {
    starts: surveyed
      .flatMap(minimaAlong)
      .sort((a, b) => Math.max(...a.costs) - Math.max(...b.costs))
      .map(({ point }) => point),
    tables: [{ name: "iso-frequency", title: "The costs where the frequency is matched", columns, rows }],
    plots: plotOf(unknowns, curves),
  };
}
