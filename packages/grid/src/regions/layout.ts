import { crossTerms } from "@morphogen/assembly";
import {
  conditionsOf,
  diffusionFormulas,
  gradientName,
  InputError,
  type BoundaryCondition,
  type Exchange,
  type KeyPath,
  type Species,
} from "@morphogen/core";
import { namesIn, type Expr } from "@morphogen/expr";
import { WHOLE_DOMAIN } from "@morphogen/mesh";
import type { Problem } from "../scheme/problem.js";
import { Complex, type Tile } from "./complex.js";
import { Home } from "./home.js";

/** An exchange, with the tiles on which it acts. */
export interface Meeting {
  readonly exchange: Exchange;
  readonly tiles: ReadonlySet<Tile>;
}

function whereabouts({ name, region }: Species): string {
  return `${name} (on ${region === WHOLE_DOMAIN ? "the whole domain" : `"${region}"`})`;
}

/** Where each species lives and each exchange acts. */
export class Layout {
  readonly complex: Complex;
  /** The species that are not uniform. */
  readonly fields: readonly Species[];
  readonly meetings: readonly Meeting[];
  private readonly homes = new Map<string, Home>();

  constructor(readonly problem: Problem) {
    const { model, lattice, box } = problem;
    this.complex = new Complex(lattice, box);
    this.fields = model.species.filter(({ uniform }) => !uniform);
    this.meetings = model.exchanges.map((exchange, index) => ({
      exchange,
      tiles: new Set(this.meetingPlace(exchange, ["exchanges", index])),
    }));
    for (const species of model.species) this.checkTerms(species);
    for (const species of this.fields) this.checkBoundary(species);
    this.meetings.forEach(({ exchange: { from, to, rate }, tiles }, index) =>
      this.checkResidence([rate], [...tiles], `wherever ${from} and ${to} meet`, [
        "exchanges",
        index,
        "rate",
      ]),
    );
  }

  homeOf({ region }: Pick<Species, "region">): Home {
    const home = this.homes.get(region) ?? new Home(this.complex, this.complex.tilesOf(region));
    this.homes.set(region, home);
    return home;
  }

  endsOf({ from, to }: Exchange): Species[] {
    return [from, to].flatMap((name) => this.problem.model.species.filter((one) => one.name === name));
  }

  /** On a facet of its rim. */
  conditionOf({ boundary }: Species, facet: Tile): BoundaryCondition {
    const named = boundary.regions.findLast(({ region }) => this.complex.liesOn(facet, region));
    return named?.condition ?? boundary.elsewhere;
  }

  /** Refuses a formula that uses a species where it does not live. */
  checkResidence(formulas: readonly Expr[], tiles: readonly Tile[], place: string, path?: KeyPath): void {
    const names = namesIn(...formulas);
    for (const guest of this.fields) {
      const own = [guest.name, ...this.complex.axes.map((axis) => gradientName(guest.name, axis))];
      if (!own.some((name) => names.has(name)) || this.covers(guest, tiles)) continue;
      throw new InputError(
        `This uses ${whereabouts(guest)} outside its region: it is needed ${place}. To couple species where they meet, use an exchange.`,
        { path },
      );
    }
  }

  private covers(species: Species, tiles: readonly Tile[]): boolean {
    const home = this.homeOf(species);
    return tiles.every((tile) => home.hostOf(tile) >= 0);
  }

  private checkTerms(species: Species): void {
    const { name, reaction, velocity = [] } = species;
    const check = (formulas: readonly Expr[], ...path: KeyPath): void =>
      this.checkResidence(
        formulas,
        this.homeOf(species).members,
        `wherever ${whereabouts(species)} lives`,
        path,
      );
    check([reaction], "species", name, "reaction");
    check(diffusionFormulas(species), "species", name, "diffusion");
    check(velocity, "species", name, "velocity");
    check(
      crossTerms(this.problem.law, name).map(({ coefficient }) => coefficient),
      "transport",
    );
  }

  private checkBoundary(species: Species): void {
    const { name, boundary } = species;
    const path = ["species", name, "boundary"];
    const home = this.homeOf(species);
    for (const { region } of boundary.regions) {
      if (this.complex.tilesOf(region).some((face) => home.hostOf(face) >= 0)) continue;
      throw new InputError(
        `${name} has a condition on "${region}", which does not touch its region "${species.region}".`,
        { path: [...path, region] },
      );
    }
    for (const condition of conditionsOf(species)) {
      const facets = home.rim().filter((facet) => this.conditionOf(species, facet) === condition);
      this.checkResidence([condition.formula], facets, `on the boundary of ${whereabouts(species)}`, path);
    }
  }

  /** Where two regions overlap or one lies on the other, or else the facets that they share. */
  private meetingPlace(exchange: Exchange, path: KeyPath): readonly Tile[] {
    const refusal = (message: string): InputError => new InputError(message, { path });
    const ends = this.endsOf(exchange);
    if (ends[0] === ends[1]) throw refusal(`${exchange.from} cannot exchange with itself. Name two species.`);
    if (exchange.region !== undefined) {
      const tiles = this.complex.tilesOf(exchange.region);
      const absent = ends.find((end) => !end.uniform && !this.covers(end, tiles));
      if (absent) throw refusal(`${whereabouts(absent)} does not live on all of "${exchange.region}".`);
      return tiles;
    }
    const [a, b] = ends.map((end) => this.homeOf(end));
    const candidates = [
      () => a.members.filter((tile) => b.hostOf(tile) >= 0),
      () => b.members.filter((tile) => a.hostOf(tile) >= 0),
      () => a.rim().filter((facet) => b.exitsThrough(facet).length > 0),
    ];
    for (const find of candidates) {
      const tiles = find();
      if (tiles.length > 0) return tiles;
    }
    throw refusal(
      `${ends.map(whereabouts).join(" and ")} do not meet, so they cannot exchange. Check their regions.`,
    );
  }
}
