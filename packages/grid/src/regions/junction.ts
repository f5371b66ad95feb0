import type { Sites, Test, Unknown } from "@morphogen/assembly";
import type { Species } from "@morphogen/core";
import { add, neg, type Expr } from "@morphogen/expr";
import { testFrom, unknownFrom, type Reading } from "../lattice/points.js";
import { extrapolated, flat, nearest, WallConditions, type Contact } from "../scheme/wall-conditions.js";
import type { Tile } from "./complex.js";
import type { Layout } from "./layout.js";
import { centreOf, fieldReading, gainOf, grouped, readingOf, sitesAt, type Spot } from "./spots.js";

/**
 * Tiles at which the same species end, in the same way. All formulas there see one value of each, so that what a
 * condition takes from a volume and a reaction gives to a membrane are the same amount.
 */
export class Junction {
  readonly contacts: readonly Contact[];
  readonly conditions: WallConditions;
  private readonly spots: readonly Spot[];

  private constructor(
    private readonly layout: Layout,
    tiles: readonly Tile[],
  ) {
    this.contacts = contactsAt(layout, tiles[0]).map((contact) => ({
      ...contact,
      exchanged: exchangedAt(layout, contact.species, tiles[0]),
    }));
    this.conditions = new WallConditions(layout.problem, this.contacts);
    this.spots = tiles.map((tile) => this.spotAt(tile));
  }

  static covering(layout: Layout, tiles: readonly Tile[]): Junction[] {
    const keyOf = (tile: Tile): string => {
      const contacts = contactsAt(layout, tile).map(({ species, axis, sign, condition }) => [
        species.name,
        axis,
        sign,
        species.boundary.regions.findIndex((entry) => entry.condition === condition),
      ]);
      if (contacts.length === 0) return "";
      return [...contacts, ...layout.meetings.map((meeting) => meeting.tiles.has(tile))].join();
    };
    return grouped(tiles, keyOf).map((group) => new Junction(layout, group));
  }

  sites(wallValues = this.conditions.values()): Sites {
    const unknown = this.contacts.flatMap((contact): [string, Unknown][] => {
      const { species, axis } = contact;
      const { flatWallWeights } = this.layout.problem.lattice[axis];
      return [
        [nearest(species), unknownFrom(species.name, this.inwards(contact, [1]))],
        [flat(species), unknownFrom(species.name, this.inwards(contact, flatWallWeights))],
        [extrapolated(species), unknownFrom(species.name, fieldReading(this.layout, species, this.spots))],
      ];
    });
    return sitesAt(this.layout, this.spots, { unknown: Object.fromEntries(unknown), derived: wallValues });
  }

  /** Gives a species an amount per unit measure here. */
  test(species: Species, amount: Expr): Test {
    return testFrom(species.name, gainOf(this.layout, species, this.spots), amount);
  }

  /** Whether a prescribed value holds a species here, whatever it gains. */
  holds(species: Species): boolean {
    return this.contacts.some((contact) => contact.species === species && contact.condition.kind === "value");
  }

  /** A region that begins on a periodic side has its wall at the start of that axis, not at the end. */
  private spotAt(tile: Tile): Spot {
    const { complex } = this.layout;
    const spot = centreOf(complex, tile);
    const contact = this.contacts.at(0);
    if (!contact || !complex.lattice[contact.axis].periodic) return spot;
    const { axis, sign } = contact;
    const inside = complex.position(complex.step(tile, axis, -sign))[axis];
    return { ...spot, position: spot.position.with(axis, inside + sign / 2) };
  }

  private inwards({ species, axis, sign }: Contact, weights: readonly number[]): Reading {
    const home = this.layout.homeOf(species);
    return readingOf(this.spots, ({ tile }) =>
      weights.map((weight, depth) => [
        home.entry(home.complex.step(tile, axis, -sign * (2 * depth + 1))),
        weight,
      ]),
    );
  }
}

function contactsAt(layout: Layout, tile: Tile): Contact[] {
  return layout.fields.flatMap((species) => {
    const exits = layout.homeOf(species).exitsThrough(tile);
    if (exits.length !== 1) return [];
    return {
      species,
      axis: exits[0].axis,
      sign: exits[0].sign,
      condition: layout.conditionOf(species, tile),
    };
  });
}

function exchangedAt({ meetings }: Layout, { name }: Species, tile: Tile): Expr | undefined {
  const gains = meetings
    .filter(({ tiles }) => tiles.has(tile))
    .flatMap(({ exchange: { from, to, rate } }) => (to === name ? [rate] : from === name ? [neg(rate)] : []));
  return gains.length > 0 ? add(...gains) : undefined;
}
