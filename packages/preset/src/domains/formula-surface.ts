import { AXES, InputError, type DomainType, type KeyPath, type SlotContext } from "@morphogen/core";
import { differentiate, evaluator, type Expr } from "@morphogen/expr";
import { loadSurfaces, type Point, type Surfaces } from "@morphogen/mesh";
import * as z from "zod";
import { resolutionOf, resolutionOptions } from "./surfaces.js";

const formula = z.union([z.string(), z.number()]);
const range = z.tuple([z.number(), z.number()]).refine(([from, to]) => from < to, "A range must ascend");

const options = resolutionOptions.extend({
  implicit: formula.optional().describe("A formula of x, y and z that is zero on the surface"),
  bounds: z
    .union([z.tuple([range, range, range]), range])
    .default([-2, 2])
    .describe("A box that holds the implicit surface: one range, or one for each axis"),
  parametric: z.tuple([formula, formula, formula]).optional().describe("x, y and z as formulas of p and q"),
  p: range.default([0, 2 * Math.PI]).describe("The range of the first parameter"),
  q: range.default([0, 2 * Math.PI]).describe("The range of the second parameter"),
});

type Options = z.output<typeof options>;
type Shape = ReturnType<Surfaces["torusShape"]>;

function vectorOf(components: readonly Expr[], names: readonly string[]): (...values: number[]) => Point {
  const [x, y, z] = components.map((component) => evaluator(component, names));
  return (...values) => [x(...values), y(...values), z(...values)];
}

function shapeOf(given: Options, context: SlotContext, surfaces: Surfaces): Shape {
  const { implicit, parametric, bounds, p, q } = given;
  const read = (text: string | number, names: readonly string[], key: KeyPath): Expr =>
    context.freeze(context.formula(text, names, key));
  if (implicit !== undefined && !parametric) {
    const level = read(implicit, AXES, ["implicit"]);
    const value = evaluator(level, AXES);
    const gradient = vectorOf(
      AXES.map((axis) => differentiate(level, axis)),
      AXES,
    );
    const [x, y, z] = bounds.length === 3 ? bounds : [bounds, bounds, bounds];
    const set = { value: (point: Point) => value(...point), gradient: (point: Point) => gradient(...point) };
    return surfaces.implicitShape(set, [x[0], y[0], z[0]], [x[1], y[1], z[1]]);
  }
  if (!parametric || implicit !== undefined)
    throw new InputError('A surface needs either "implicit" or "parametric".', { path: context.path });
  const names = ["p", "q"];
  const position = parametric.map((text, axis) => read(text, names, ["parametric", axis]));
  const point = vectorOf(position, names);
  const [alongP, alongQ] = names.map((name) =>
    vectorOf(
      position.map((component) => differentiate(component, name)),
      names,
    ),
  );
  const stretched = ([x, y, z]: Point, [from, to]: readonly number[]): Point => [
    x * (to - from),
    y * (to - from),
    z * (to - from),
  ];
  return surfaces.parametricShape((s, t) => {
    const at = [p[0] + s * (p[1] - p[0]), q[0] + t * (q[1] - q[0])];
    return { point: point(...at), ds: stretched(alongP(...at), p), dt: stretched(alongQ(...at), q) };
  });
}

export const surface: DomainType<Options> = {
  name: "surface",
  description: "A closed surface from an implicit formula or a parametrisation, as triangles or points",
  options,
  async create(given, context) {
    const surfaces = await loadSurfaces();
    const shape = shapeOf(given, context, surfaces);
    return surfaces.shapeDomain("surface", shape, resolutionOf(given, shape.area, context));
  },
};
