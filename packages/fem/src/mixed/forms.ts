import type { Form, Test } from "@morphogen/assembly";
import type { Species } from "@morphogen/core";
import { add, apply, div, mul, neg, pow, sub, sym, type Expr } from "@morphogen/expr";
import type { BrokenWall } from "../broken/facets.js";
import type { Trace } from "../broken/trace.js";
import { diffusionMatrix } from "../forms/fluxes.js";
import { dot, scaled } from "../sites/vectors.js";
import { gradientOf, resistedBy } from "./gradient.js";
import type { MixedLayout } from "./layout.js";
import { wallBlock } from "./wall-space.js";

/** (D⁻¹q, v) − (u, div v) = 0 but for the walls, and the rate −(div q, w). */
function cellForm(layout: MixedLayout, species: Species): Form {
  const { space, order } = layout;
  const resistances = resistedBy(layout, species).map((entry) => div(1, add(1, entry)));
  const cells = space.inCells(
    species,
    space.degreeFor([...resistances, ...(species.drive ?? [])], 2 * order + 2),
  );
  const [field, flux] = [cells.fieldOf(species), layout.fluxOn(cells, species)];
  const tests = [
    ...flux.test(scaled(-1, gradientOf(layout, cells, species)), neg(field.value)),
    ...field.test(neg(flux.divergence)),
  ];
  return { tag: "diffusion", sites: cells.frame, tests };
}

/** n·Dn on a wall. */
function diffusivityAcross(wall: Trace, species: Species): Expr {
  const { normal } = wall;
  const rows = diffusionMatrix(species, normal.length).map((row) => row.map((entry) => wall.limitOf(entry)));
  return dot(
    normal,
    rows.map((row) => dot(row, normal)),
  );
}

/**
 * The diffusive outflux that goes with a total influx g. Where the flow runs into the wall, that flux belongs to
 * a layer of width D/|b|. It fades where the mesh cannot hold the layer, and would only spread wiggles.
 */
function diffusiveOutflux(wall: Trace, species: Species, influx: Expr, atWall: Expr): Expr {
  const speed = dot(
    (species.velocity ?? []).map((entry) => wall.limitOf(entry)),
    wall.normal,
  );
  const [leaving, entering] = [apply("max", speed, 0), apply("min", speed, 0)];
  const carried = add(mul(leaving, wall.fieldOf(species).value), mul(entering, atWall));
  const peclet = div(mul(leaving, wall.height), mul(2, diffusivityAcross(wall, species)));
  return div(neg(add(influx, carried)), add(1, pow(peclet, 4)));
}

/** The value λ on a wall enters the flux's equation as ⟨λ, v·n⟩, and the wall's condition determines it. */
function wallForm(layout: MixedLayout, species: Species, place: BrokenWall): Form {
  const { space, order } = layout;
  const { kind, formula } = place.condition;
  const { velocity } = species;
  const data = [formula, sym(species.name), ...(velocity ?? []).map((entry) => apply("abs", entry))];
  const wall = space.onFacets(place.placement, space.degreeFor(data, order));
  const own = layout.wallsOf(species).on(wall, wallBlock(species));
  const flux = layout.fluxOn(wall, species);
  const intake = layout.intakeOn(wall, species);
  const given = wall.of(formula, space.options.walls?.wallValue);
  // Exchanges add their gains to the rows of the intake, which is thus their projection.
  const form = (...tests: Test[][]): Form => ({
    tag: "diffusion",
    sites: wall.frame,
    tests: [...tests.flat(), ...(intake?.test(neg(intake.value)) ?? [])],
  });

  if (kind === "value") return form(flux.testOutward(given), own.test(sub(own.value, given)));
  const influx = add(given, intake?.value ?? 0);
  const isCarried = kind === "influx" && velocity;
  const outflux = isCarried ? diffusiveOutflux(wall, species, influx, own.value) : neg(influx);
  return form(
    flux.testOutward(own.value),
    own.test(sub(flux.outward, outflux)),
    // The cell gains just what is given, whatever part of it is diffusive. Exchanges reach it directly.
    isCarried || intake ? wall.fieldOf(species).test(add(flux.outward, given)) : [],
  );
}

export function mixedForms(layout: MixedLayout, species: Species): Form[] {
  const walls = layout.space.wallsOf(species);
  return [cellForm(layout, species), ...walls.map((wall) => wallForm(layout, species, wall))];
}
