// Upwinding (Reed and Hill, 1973). Where the velocity differs across a facet, as when it follows the solution,
// this is the local Lax–Friedrichs flux (Rusanov, 1961).
import type { Form } from "@morphogen/assembly";
import type { Species } from "@morphogen/core";
import { add, apply, differentiate, isZero, mul, neg, sub, sym, ZERO, type Expr } from "@morphogen/expr";
import { dot, scaled, type ExprVector } from "../sites/vectors.js";
import type { BrokenWall } from "./facets.js";
import type { BrokenSpace } from "./space.js";
import type { Trace } from "./trace.js";

/** What one side brings to a facet, along the normal from the first side to the second. */
interface Stream {
  readonly value: Expr;
  readonly speed: Expr;
  /** How fast it carries a disturbance, either way. */
  readonly signal: Expr;
}

function streamOf(
  trace: Trace,
  species: Species,
  normal: ExprVector,
  value = trace.fieldOf(species).value,
): Stream {
  const { velocity = [], name, form } = species;
  const across = (vector: ExprVector): Expr =>
    dot(
      vector.map((entry) => trace.limitOf(entry, (other) => (other === species ? value : undefined))),
      normal,
    );
  const speed = across(velocity);
  const slope = form === "conservative" ? across(velocity.map((entry) => differentiate(entry, name))) : ZERO;
  const signal = apply("abs", speed);
  return {
    value,
    speed,
    signal: isZero(slope) ? signal : apply("max", signal, apply("abs", add(speed, mul(value, slope)))),
  };
}

/** What a facet adds to its first side and to its second. */
function gains({ form }: Species, first: Stream, second: Stream): [Expr, Expr] {
  const jump = sub(first.value, second.value);
  const signal = apply("max", first.signal, second.signal);
  if (form === "conservative") {
    const flux = mul(
      0.5,
      add(mul(first.speed, first.value), mul(second.speed, second.value), mul(signal, jump)),
    );
    return [neg(flux), flux];
  }
  const speed = mul(0.5, add(first.speed, second.speed));
  return [mul(0.5, sub(speed, signal), jump), mul(0.5, add(speed, signal), jump)];
}

function cellForm(space: BrokenSpace, species: Species, velocity: ExprVector): Form {
  const { order } = space.options;
  const cells = space.inCells(species, space.degreeFor(velocity, Math.max(0, 2 * order - 1)));
  const field = cells.fieldOf(species);
  const flow = velocity.map((entry) => cells.of(entry));
  const tests =
    species.form === "conservative"
      ? field.testGradient(scaled(field.value, flow))
      : field.test(neg(dot(flow, field.gradient)));
  return { tag: "convection", sites: cells.frame, tests };
}

function wallForm(space: BrokenSpace, species: Species, { condition, placement }: BrokenWall): Form {
  const data = condition.kind === "value" ? condition.formula : sym(species.name);
  const carried = (species.velocity ?? []).map((entry) =>
    mul(apply("abs", entry), add(data, sym(species.name))),
  );
  const wall = space.onFacets(placement, space.degreeFor(carried, space.options.order));
  const inside = streamOf(wall, species, wall.normal);
  const outflow = mul(inside.speed, inside.value);
  // The total influx is the natural condition of the conservative form, and the diffusive one of the other.
  const conservative = species.form === "conservative";
  const gain =
    condition.kind === "value"
      ? gains(species, inside, streamOf(wall, species, wall.normal, wall.of(data)))[0]
      : mul(condition.kind === "influx" ? Number(!conservative) : -Number(conservative), outflow);
  return { tag: "convection", sites: wall.frame, tests: wall.fieldOf(species).test(gain) };
}

export function upwindForms(space: BrokenSpace, species: Species): Form[] {
  const { velocity } = species;
  if (!velocity) return [];
  const speeds = velocity.map((entry) => apply("abs", entry));
  const [near, far] = space.onInnerFacets(species, space.degreeFor(speeds, 2 * space.options.order));
  const [first, second] = gains(
    species,
    streamOf(near, species, near.normal),
    streamOf(far, species, scaled(-1, far.normal)),
  );
  const tests = [...near.fieldOf(species).test(first), ...far.fieldOf(species).test(second)];
  return [
    cellForm(space, species, velocity),
    { tag: "convection", sites: near.frame, tests },
    ...space.wallsOf(species).map((wall) => wallForm(space, species, wall)),
  ];
}
