// First-order networks, after Egger, Fellner, Pietschmann and Tang.
import { conditionsOf, dependenciesOf, diffusionFormulas, type Model } from "@morphogen/core";
import { differentiate, evaluate, isZero, namesIn, substitute, ZERO, type Expr } from "@morphogen/expr";

/** The net rate from one species to another is forward·from − backward·to. Species go by their numbers. */
interface Link {
  readonly from: number;
  readonly to: number;
  readonly forward: number;
  readonly backward: number;
}

/** The constant equilibria of a network in detailed balance. */
export interface Balance {
  /** For each species, a number that it shares with those it is joined to. Each such group keeps its own mass. */
  readonly groups: readonly number[];
  /** Each species' level, relative to the others of its group. */
  readonly ratios: readonly number[];
}

const TOLERANCE = 1e-9;

/** The constant coefficient of each species in a rate; absent unless the rate is just their sum. */
function coefficientsOf({ species, parameters }: Model, rate: Expr): number[] | undefined {
  const slopes = species.map(({ name }) => differentiate(rate, name));
  const rest = substitute(rate, Object.fromEntries(species.map(({ name }) => [name, ZERO])));
  const isConstant = [...namesIn(rest, ...slopes)].every((name) => Object.hasOwn(parameters, name));
  if (!isConstant || evaluate(rest, parameters) !== 0) return undefined;
  return slopes.map((slope) => evaluate(slope, parameters));
}

function linksOf(model: Model): Link[] | string {
  const { species, exchanges } = model;
  const links: Link[] = [];
  for (const exchange of exchanges) {
    const [from, to] = [exchange.from, exchange.to].map((end) =>
      species.findIndex(({ name }) => name === end),
    );
    const slopes = coefficientsOf(model, exchange.rate);
    if (!slopes || slopes.some((slope, at) => slope !== 0 && at !== from && at !== to))
      return `the rate from ${exchange.from} to ${exchange.to} is not a*${exchange.from} - b*${exchange.to} with constant a and b`;
    links.push({ from, to, forward: slopes[from], backward: -slopes[to] });
  }
  const rows: number[][] = [];
  for (const { name, reaction } of species) {
    const row = coefficientsOf(model, reaction);
    if (!row) return `the reaction of ${name} is not linear with constant coefficients`;
    rows.push(row);
  }
  for (const [from, { name }] of species.entries()) {
    const net = rows.reduce((sum, row) => sum + row[from], 0);
    if (Math.abs(net) > TOLERANCE * Math.abs(rows[from][from]))
      return `the reactions make or destroy ${name}`;
    for (let to = 0; to < from; to++) {
      const link = { from, to, forward: rows[to][from], backward: rows[from][to] };
      if (link.forward === 0 && link.backward === 0) continue;
      if (species[to].region !== species[from].region || species[to].uniform !== species[from].uniform)
        return `${name} and ${species[to].name} are coupled by reactions and not by an exchange`;
      links.push(link);
    }
  }
  return links;
}

/** Why a model is not a closed network of linear exchanges, if it is not. */
export function whyNotLinear(model: Model): string | undefined {
  if (model.transport) return "this model has a transport law";
  if (model.species.some(({ partition }) => partition)) return "this model is a tissue";
  for (const species of model.species) {
    const { name, velocity } = species;
    if (velocity) return `${name} has a velocity`;
    if (conditionsOf(species).some(({ kind, formula }) => kind === "value" || !isZero(formula)))
      return `the boundary of ${name} is not closed`;
    const { solution, time } = dependenciesOf(model, diffusionFormulas(species));
    if (solution || time) return `the diffusivity of ${name} changes`;
  }
  const links = linksOf(model);
  return typeof links === "string" ? links : undefined;
}

/** The equilibria of a linear network, or why detailed balance fails. */
export function balanceOf(model: Model): Balance | string {
  const links = linksOf(model);
  if (typeof links === "string") return links;
  const groups = model.species.map((_, index) => index);
  const ratios = groups.map(() => 1);
  for (const { from, to, forward, backward } of links) {
    const pair = `${model.species[from].name} and ${model.species[to].name}`;
    if (forward === 0 && backward === 0) continue;
    if (!(forward > 0 && backward > 0)) return `the exchange between ${pair} does not run both ways`;
    const excess = (forward * ratios[from]) / (backward * ratios[to]);
    const joined = groups[to];
    if (joined === groups[from] && Math.abs(excess - 1) > TOLERANCE)
      return `round the cycle through ${pair}, the product of the rate constants one way is ${Number(excess.toPrecision(6))} times that the other way`;
    if (joined === groups[from]) continue;
    groups.forEach((group, index) => {
      if (group !== joined) return;
      groups[index] = groups[from];
      ratios[index] *= excess;
    });
  }
  return { groups, ratios };
}
