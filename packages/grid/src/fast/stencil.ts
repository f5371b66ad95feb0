import { AXES } from "@morphogen/core";
import { add, div, isZero, mul, namesIn, sub, sym, ZERO, type Expr } from "@morphogen/expr";
import type { Arena, Vector } from "@morphogen/wasm";
import { product, shapeOf } from "../lattice/line.js";
import type { Problem } from "../scheme/problem.js";
import type { Parameters } from "./parameters.js";
import { secondDifference, type AxisDiffusion, type SeparableDiffusion } from "./separable.js";
import { compileStencil, type NodeValue, type StencilKernel } from "./stencil-kernel.js";

const FACTOR = "#factor";

/** Whether the reactions read only what the stencil kernel can give them. */
export function canFuse({ model }: Problem): boolean {
  const given = new Set([
    "t",
    ...AXES,
    ...Object.keys(model.parameters),
    ...model.species.map(({ name }) => name),
  ]);
  return [...namesIn(...model.species.map(({ reaction }) => reaction))].every((name) => given.has(name));
}

/** What a row beside a wall has beyond the mirrored stencil of the kernel: weights of its own node and the next. */
interface WallRow {
  readonly part: AxisDiffusion;
  readonly first: number;
  readonly inwards: number;
  readonly weights: readonly [number, number];
}

/** Constant diffusion without a matrix, and with all prescribed values zero. */
export class Stencil {
  private readonly kernel: StencilKernel;
  private readonly scalars: Vector;
  private readonly shape: readonly number[];
  private readonly wallRows: readonly WallRow[];
  private revision = -1;

  /**
   * @param reactions With these, one for each species, `run` takes an Euler step. Without, it adds to its result.
   */
  constructor(
    arena: Arena,
    { model, lattice }: Problem,
    diffusion: SeparableDiffusion,
    private readonly parameters: Parameters,
    reactions?: readonly Expr[],
  ) {
    const nodeValues = new Map<string, NodeValue>(
      lattice.map((_, axis) => [AXES[axis], { kind: "coordinate", axis }]),
    );
    const results = model.species.flatMap(({ name }, species) => {
      nodeValues.set(name, { kind: "own", species }).set(`#result ${name}`, { kind: "result", species });
      for (const { axis } of diffusion[species])
        nodeValues.set(`#beside ${axis} ${name}`, { kind: "neighbours", species, axis });
      const change = add(
        laplacian(name, diffusion[species]),
        timesFactor(sym(FACTOR), reactions?.[species] ?? ZERO, parameters),
      );
      return reactions || !isZero(change)
        ? [{ species, formula: add(sym(reactions ? name : `#result ${name}`), change) }]
        : [];
    });
    const scalars = ["t", FACTOR, ...Object.keys(parameters.values)];
    this.kernel = compileStencil(arena, {
      lattice,
      results,
      nodeValues,
      scalars,
      functions: parameters.functions,
      checked: reactions !== undefined,
    });
    this.scalars = arena.vector(scalars.length);
    this.shape = shapeOf(lattice);
    this.wallRows = diffusion.flatMap((parts, species) =>
      parts.flatMap((part) => this.wallRowsOf(part, species)),
    );
  }

  /** After an Euler step, returns whether the result is finite. */
  run(t: number, factor: number, u: Vector, out: Vector): boolean {
    const scalars = this.scalars.values;
    scalars[0] = t;
    scalars[1] = factor;
    if (this.revision !== this.parameters.revision) scalars.set(Object.values(this.parameters.values), 2);
    this.revision = this.parameters.revision;
    let finite = this.kernel(u, out, this.scalars);
    for (const row of this.wallRows) finite = this.addWallRow(row, factor, u.values, out.values) && finite;
    return finite;
  }

  private wallRowsOf(part: AxisDiffusion, species: number): WallRow[] {
    const { line, axis, fixed } = part;
    const ends = ([0, 1] as const).filter((end) => fixed[end] || line.atCorners);
    if (ends.length === 0) return [];
    const rows = secondDifference(part);
    const stride = product(this.shape.slice(0, axis));
    const mirrored = 1 / line.spacing ** 2;
    // A single node has both walls in its one row.
    return ends.slice(0, line.size).map((end) => {
      const node = line.fromWall(end, 0);
      const step = line.size > 1 ? 1 - 2 * end : 0;
      const weights: [number, number] =
        step === 0 ? [rows[1], 0] : [rows[3 * node + 1] + mirrored, rows[3 * node + 1 + step] - mirrored];
      return { part, first: species * product(this.shape) + node * stride, inwards: step * stride, weights };
    });
  }

  private addWallRow(
    { part, first, inwards, weights }: WallRow,
    factor: number,
    u: Float64Array,
    out: Float64Array,
  ): boolean {
    const scale = factor * this.parameters.evaluate(part.diffusivity);
    const [own, next] = weights;
    const inner = product(this.shape.slice(0, part.axis));
    let witness = 0;
    for (let start = first, end = first + product(this.shape); start < end; start += inner * part.line.size) {
      for (let at = start; at < start + inner; at++)
        witness *= out[at] += scale * (own * u[at] + next * u[at + inwards]);
    }
    return witness === 0;
  }
}

/** The factor times the second differences. Axes with one coefficient share their product. */
function laplacian(name: string, parts: readonly AxisDiffusion[]): Expr {
  const alike = (a: AxisDiffusion, b: AxisDiffusion): boolean =>
    a.diffusivity === b.diffusivity && a.line.spacing === b.line.spacing;
  const leaders = parts.filter((part) => parts.find((other) => alike(part, other)) === part);
  return add(
    ...leaders.map((leader) => {
      const sums = parts
        .filter((part) => alike(part, leader))
        .map(({ axis }) => sym(`#beside ${axis} ${name}`));
      const coefficient = div(mul(sym(FACTOR), leader.diffusivity), leader.line.spacing ** 2);
      return mul(coefficient, sub(add(...sums), mul(2 * sums.length, sym(name))));
    }),
  );
}

/** Takes leading parameters of a product into the factor, which is computed outside the loop. */
function timesFactor(factor: Expr, formula: Expr, parameters: Parameters): Expr {
  const [first, rest] = formula.kind === "apply" && formula.operation === "*" ? formula.args : [];
  const isFixed = first && [...namesIn(first)].every((name) => Object.hasOwn(parameters.values, name));
  return isFixed ? timesFactor(mul(factor, first), rest, parameters) : mul(factor, formula);
}
