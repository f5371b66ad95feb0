import type { Form, Sites, Unknown } from "@morphogen/assembly";
import { mul, sym, ZERO, type Expr } from "@morphogen/expr";
import { Points, SHARE, testFrom, unknownFrom, type Reading } from "../lattice/points.js";
import { atWall } from "../lattice/stations.js";
import type { Patch } from "./patches.js";
import type { Problem } from "./problem.js";
import { extrapolated, flat, nearest, WALL_TAGS, WallConditions, type Contact } from "./wall-conditions.js";

/** The fluxes through one patch of the boundary. */
export class Wall {
  private readonly contacts: readonly Contact[];
  private readonly conditions: WallConditions;
  private readonly points: Points;
  private readonly readings: Record<string, Unknown>;
  private readonly gain: Reading;

  constructor(
    private readonly problem: Problem,
    readonly patch: Patch,
  ) {
    const { axis, end } = patch.side;
    const line = problem.lattice[axis];
    this.contacts = problem.model.species.map((species, index) => ({
      species,
      axis,
      sign: 2 * end - 1,
      condition: patch.conditions[index],
    }));
    this.conditions = new WallConditions(problem, this.contacts);
    this.points = new Points(problem.lattice, { [axis]: atWall(line, end) }, patch.selection);
    const inwards = (weights: readonly number[]): Reading =>
      this.points.reading(axis, () => ({
        nodes: weights.map((_, depth) => line.fromWall(end, depth)),
        weights,
      }));
    const [first, level] = [inwards([1]), inwards(line.flatWallWeights)];
    this.gain = inwards([1 / line.measure(0)]);
    this.readings = Object.fromEntries(
      problem.model.species.flatMap((species) => [
        [nearest(species), unknownFrom(species.name, first)],
        [flat(species), unknownFrom(species.name, level)],
        [extrapolated(species), unknownFrom(species.name, this.points.value)],
      ]),
    );
  }

  forms(): Form[] {
    return WALL_TAGS.map((tag) => this.form(tag, (contact) => this.conditions.influx(tag, contact)));
  }

  /** The part of the diffusion that comes from prescribed values alone, where diffusivities are constant. */
  dataForm(): Form {
    return this.form("diffusion", (contact) => {
      const { kind, formula } = contact.condition;
      return kind === "value" ? mul(this.conditions.conductance(contact), formula) : ZERO;
    });
  }

  reportSites(): Sites {
    return this.sitesWith(this.conditions.reportedValues());
  }

  private form(tag: Form["tag"], influx: (contact: Contact) => Expr): Form {
    const tests = this.contacts.map((contact) =>
      testFrom(contact.species.name, this.gain, mul(sym(SHARE), influx(contact))),
    );
    return { tag, sites: this.sitesWith(this.conditions.values()), tests };
  }

  private sitesWith(wallValues: Readonly<Record<string, Expr>>): Sites {
    return this.points.sites(this.problem.model.species, this.readings, wallValues);
  }
}
