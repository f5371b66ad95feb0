// Controls that are constant in the cells of a mesh of their own (Lu, 2016). The state feels their mean in its cells.
import {
  Pauses,
  type AdaptSettings,
  type ErrorEstimate,
  type InputField,
  type IntegralCost,
  type Json,
  type System,
} from "@morphogen/core";
import { div, namesIn, pow, sub, substitute, substitution, sym, ZERO, type Expr } from "@morphogen/expr";
import { forEachOverlap, WHOLE_DOMAIN, type Domain } from "@morphogen/mesh";
import { fill } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { blocksOf, placeBlocks } from "../control/blocks.js";
import { minimise } from "../control/by-sweeps.js";
import { namesOf } from "../control/check.js";
import { blockNamed, controlFields } from "../control/control-field.js";
import { ControlSpace } from "../control/control-space.js";
import { integralSlope, type CostIntegral } from "../control/cost-integral.js";
import { compileCost } from "../control/cost.js";
import { activeName, isBounded } from "../control/models.js";
import { plantOf } from "../control/plant.js";
import { ControlCost, ReducedCost, type Derivative } from "../control/reduced-cost.js";
import type { Stage } from "../control/stage.js";
import { fieldNamed, inputOf } from "../results/mesh-field.js";
import type { Optimum, Shown } from "../results/optimum.js";
import { Presentation } from "../results/presentation.js";
import { Lagrangian } from "./lagrangian.js";
import { recoveryOf } from "./recovery.js";

/** For each piece of the common refinement: its cell in each mesh, and its share of the state's. */
function piecesOf(...domains: [state: Domain, control: Domain]): (readonly [number, number, number])[] {
  const [a, b] = domains
    .flatMap((domain) => domain.mesh?.() ?? [])
    .map(({ dimension, cells, spaceDimension, points, straightPoints }) => ({
      dimension,
      simplices: cells,
      spaceDimension,
      points: straightPoints ?? points,
    }));
  const pieces: [number, number, number][] = [];
  forEachOverlap(a, b, ({ first, second, share }) => void pieces.push([first, second, share]));
  return pieces;
}

/** What the controls add to a cost by themselves, which is taken on their mesh, and the rest. */
function splitCosts({ costs, roles }: Stage): Record<"own" | "rest", Stage["costs"]> {
  const without = (species: typeof roles.states): ((formula: Expr) => Expr) => {
    const names = species.flatMap(({ name }) => namesOf(name));
    return substitution((name) => (names.includes(name) ? ZERO : undefined));
  };
  const ownPart = ({ integrand }: IntegralCost): Expr => {
    const alone = without(roles.states)(integrand);
    const base = without(roles.controls)(alone);
    return base === alone ? ZERO : sub(alone, base);
  };
  const parts = (of: (cost: IntegralCost) => Expr): Stage["costs"] =>
    costs.map((term) => term.map((cost) => ({ ...cost, integrand: of(cost) })));
  return { own: parts(ownPart), rest: parts((cost) => sub(cost.integrand, ownPart(cost))) };
}

/** A point holds the controls one after another, as `system` does. */
class OwnMeshCost extends ControlCost {
  readonly u: Vector;
  private readonly slope: Vector;
  private readonly integrals: readonly CostIntegral[];
  private readonly pieces: ReturnType<typeof piecesOf>;

  constructor(
    private readonly inner: ReducedCost,
    private readonly system: System,
    domain: Domain,
  ) {
    const { stage, levels } = inner.plant;
    const fields = controlFields(stage, { ...stage.problem, domain }, system, stage.roles.controls);
    super(
      new ControlSpace(fields, levels, [1]),
      new Pauses(stage.context.signal, "Interrupted before the search on a finer mesh began."),
    );
    [this.u, this.slope] = [system.arena.vector(system.size), system.arena.vector(system.size)];
    this.integrals = compileCost(stage, splitCosts(stage).own, system);
    this.pieces = piecesOf(stage.problem.domain, domain);
  }

  negligible(): number {
    return this.inner.negligible();
  }

  /** The point of the inner cost. */
  meansOf(point: Float64Array): Float64Array {
    const means = new Float64Array(this.inner.weights.length);
    this.eachPiece((coarse, own, share) => (means[coarse] += share * point[own]));
    return means;
  }

  async differentiate(point: Float64Array, wanted: readonly number[]): Promise<Derivative> {
    const { u, slope, integrals } = this;
    const inner = await this.inner.differentiate(this.meansOf(point), wanted);
    u.values.set(point);
    fill(0, slope);
    const cost = integrals.reduce(
      (sum, integral) => sum + integral.differentiate(0, u, 1, slope),
      inner.cost,
    );
    const derivative = slope.values.slice(0, point.length);
    this.eachPiece((coarse, own, share) => (derivative[own] += share * inner.derivative[coarse]));
    return {
      ...inner,
      derivative,
      cost,
    };
  }

  private eachPiece(visit: (inner: number, own: number, share: number) => void): void {
    this.inner.plant.fields.forEach(({ block: { size } }, k) => {
      const { start } = this.system.blocks[k];
      for (const [coarse, own, share] of this.pieces) visit(k * size + coarse, start + own, share);
    });
  }
}

/** Reports on the controls alone, and their pictures, come from their own mesh. */
function withOwnControls({ roles }: Stage, shown: Shown, own: System, u: Vector): Shown {
  const { fields } = shown.system;
  const others = [...roles.states, ...roles.adjoints].flatMap(({ name }) => namesOf(name));
  const isOwn = (name: string): boolean => own.blocks.some((block) => block.name === name);
  const observe: typeof fields.observe = (observation) => {
    const names = [...namesIn(observation.formula)];
    if (!names.some(isOwn) || names.some((name) => others.includes(name))) return fields.observe(observation);
    const measure = own.fields.observe(observation);
    return (t) => measure(t, u);
  };
  const display: typeof fields.display = (t, state) => [
    ...fields
      .display(t, state)
      .map((piece) => ({ ...piece, fields: piece.fields.filter(({ name }) => !isOwn(name)) })),
    ...own.fields.display(t, u).map((piece) => ({ ...piece, region: "controls" })),
  ];
  return { ...shown, system: { ...shown.system, fields: { ...fields, observe, display } } };
}

/** With the state's mesh fixed, refines that of the controls where they differ most from their pointwise values. */
export async function solveOnControlMesh(
  stage: Stage,
  base: Domain,
  settings: AdaptSettings,
): Promise<{ optimum: Optimum; results: Record<string, Json> }> {
  const { context, problem, roles, options } = stage;
  const lagrangian = new Lagrangian(stage);
  const recoveries = roles.controls.map((control) => recoveryOf(lagrangian, control));
  const inner = await ReducedCost.of(await plantOf(stage, splitCosts(stage).rest));
  const presentation = await Presentation.of(stage);
  const sources = [...roles.states, ...roles.adjoints].map(({ name }) => name);
  const asInputs = Object.fromEntries(sources.map((name) => [name, sym(`field ${name}`)]));
  const loaded: Record<string, InputField> = {};
  const fieldInputs = sources.map((name): [string, InputField] => [
    `field ${name}`,
    { timeDependent: false, sample: (points, t, out) => loaded[name].sample(points, t, out) },
  ]);
  const inputs = { ...problem.bindings.inputs, ...lagrangian.inputs, ...Object.fromEntries(fieldInputs) };
  const actives = roles.controls
    .filter(({ name }) => isBounded(options.controls[name] ?? {}))
    .map((one) => ({ ...one, name: activeName(one.name) }));
  const model = { ...problem.model, species: [...roles.controls, ...actives], inputs: Object.keys(inputs) };

  const start = { domain: base, settings, judged: roles.controls.map(({ name }) => name) };
  const { last, findings } = await context.services.adaptiveDriver.search(context, start, async (domain) => {
    const system = await stage.discretise({ model, domain, bindings: { ...problem.bindings, inputs } });
    const objective = new OwnMeshCost(inner, system, domain);
    const descent = await minimise(stage, objective);
    const { point, stop } = descent.search;
    const { solution } = await objective.solve(point, [0]);
    const blocks = {
      ...solution.state,
      ...solution.adjointsAt(0),
      ...inner.space.blocksAt(objective.meansOf(point), 0),
    };
    const pieces = presentation.system.fields.display(0, presentation.compose(0, blocks));
    for (const name of sources) loaded[name] = inputOf(fieldNamed(pieces, name));
    placeBlocks(system, objective.space.blocksAt(point, 0), objective.u);

    const estimates = recoveries.map(({ control: { name }, formula }): ErrorEstimate => {
      // The slope of a cube by the value in a cell is the integral of the square over that cell.
      const cube = div(pow(sub(sym(name), substitute(formula, asInputs)), 3), 3);
      const squares = system.arena.vector(system.size);
      integralSlope(system, cube, WHOLE_DOMAIN).accumulate(0, objective.u, 1, squares);
      return {
        species: name,
        squares: blocksOf({ blocks: [blockNamed(system, name)] }, squares.values)[name],
        norm: 0,
      };
    });
    const shown = withOwnControls(
      stage,
      presentation.showing(() => presentation.compose(0, blocks)),
      system,
      objective.u,
    );
    return { system, optimum: { ...descent, ...shown }, estimates: stop === "tolerance" ? estimates : [] };
  });
  return { optimum: last.optimum, results: { controlCells: findings.results?.cells ?? null } };
}
