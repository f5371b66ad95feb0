// The Lagrange–Galerkin method (Douglas and Russell, 1982): backward Euler along the flow, with no step limit.
import { assembleSystem, type Form } from "@morphogen/assembly";
import { blockOf, dependenciesOf, InputError, type Step, type System } from "@morphogen/core";
import { mul, namesIn, neg, sym } from "@morphogen/expr";
import { axpy, copy, maxNorm, Newton, type Factorisation, type NonlinearProblem } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { auxiliaryScheme, jacobianOf } from "../auxiliary.js";
import { gradientOf } from "../forms/fluxes.js";
import { convectionForms, wallFlowForms } from "../forms/transport.js";
import { dot } from "../sites/vectors.js";
import { SpeciesFrame } from "../space/species-frame.js";
import { Carrier } from "./carrier.js";
import { MassDrift } from "./mass-drift.js";
import { followsState, type Flow, type Problem } from "./problem.js";

const STEP = "#step";
/** Of Newton's method, relative to each species' size. */
const TOLERANCE = 1e-10;

export function withCharacteristics(problem: Problem, flows: readonly Flow[]): System {
  const { context, galerkin, options } = problem;
  const refuse = (reason: string): InputError =>
    new InputError(`The method of characteristics ${reason}`, { path: ["discretisation", "stabilisation"] });
  if (!context.time) throw refuse('steps through time. Give "time", or use supg for a steady problem.');
  if (options.mass === "lumped")
    throw refuse('would blur at every step with a lumped mass. Leave out "mass".');
  if (context.domain.periodic && !context.domain.box)
    throw refuse("follows periodic sides on boxes only. Use supg.");

  const system = assembleSystem(context, {
    ...galerkin,
    description: `${galerkin.description}, characteristics`,
  });
  let parameters = context.model.parameters;
  let stepper: CharacteristicStep | undefined;
  const stepping = (): CharacteristicStep =>
    (stepper ??= new CharacteristicStep(problem, flows, system, parameters));
  return {
    ...system,
    capabilities: {
      ownStep: (t, dt, u, next) => stepping().take(t, dt, u, next),
      ownStepTranspose: (step, costate, multiplier) => stepping().transpose(step, costate, multiplier),
    },
    setParameters(values) {
      system.setParameters(values);
      parameters = { ...parameters, ...values };
      stepper?.setParameters(values);
    },
  };
}

/** What is left of convection once the characteristics have taken b·∇u: compression, and flow through walls. */
function remainderForms({ layout }: Problem, { resident, velocity }: Flow): Form[] {
  if (resident.species.form === "advective") return wallFlowForms(layout, resident, "influx");
  // Adding b·∇u back gives −u ∇·b in a weak form, which needs no derivative of b.
  const carried = dot(velocity, gradientOf(resident.species, velocity.length));
  const sites = SpeciesFrame.integrating(layout, resident.region, [carried], layout.order);
  return [
    ...convectionForms(layout, resident),
    { tag: "convection", sites, tests: sites.fieldOf(resident).test(carried) },
  ];
}

/** A system whose storage is S − dt·F, so that one Jacobian serves the whole implicit step. */
function implicitSystem(
  problem: Problem,
  flows: readonly Flow[],
  parameters: Readonly<Record<string, number>>,
): System {
  const { context, galerkin } = problem;
  const forms = [
    ...galerkin.forms.filter(({ tag }) => tag !== "convection"),
    ...flows.flatMap((flow) => remainderForms(problem, flow)),
  ];
  const stepped = forms.map(({ tag, sites, tests }): Form => {
    const factor = tag === "storage" ? 1 : neg(sym(STEP));
    return {
      tag: "storage",
      sites,
      tests: tests.map((test) => ({ ...test, integrand: mul(factor, test.integrand) })),
    };
  });
  const model = { ...context.model, parameters: { ...parameters, [STEP]: 0 } };
  return assembleSystem({ ...context, model }, auxiliaryScheme(galerkin.blocks, stepped));
}

class CharacteristicStep {
  private readonly implicit: System;
  private readonly load: Vector;
  private readonly newton: Newton;
  private readonly drift?: MassDrift;
  private carriers?: readonly Carrier[];
  private factors?: Factorisation;
  private factorsAreCurrent = false;
  /** The step that the feet and the matrix were made for. */
  private dt = NaN;

  constructor(
    private readonly problem: Problem,
    private readonly flows: readonly Flow[],
    private readonly system: ReturnType<typeof assembleSystem>,
    parameters: Readonly<Record<string, number>>,
  ) {
    this.implicit = implicitSystem(problem, flows, parameters);
    this.load = system.arena.vector(system.size);
    this.newton = new Newton(system.arena, system.size);
    // Steps that follow a tolerance bound this error already.
    if (problem.context.time?.step !== undefined) this.drift = new MassDrift(problem, flows, system);
  }

  setParameters(values: Readonly<Record<string, number>>): void {
    this.implicit.setParameters(values);
    this.dt = NaN;
  }

  take(t: number, dt: number, u: Vector, next: Vector): void {
    const { system, load } = this;
    const carriers = this.prepare(t, dt, u);
    load.values.fill(0);
    system.storage.accumulate(t, u, 1, load);
    // The species that flow take their old storage at the feet.
    for (const carrier of carriers) {
      const old = system.evaluator(t, u).block(carrier.flow.resident.species.name);
      carrier.addLoad(old, this.partOf(load, carrier).fill(0));
    }
    copy(u, next);
    this.newton.solve(this.equations(t + dt), next);
    this.drift?.record({ t, dt, u, next });
  }

  transpose({ t, dt, u, next }: Step, costate: Vector, multiplier: Vector): void {
    const { system, problem, load } = this;
    if (this.flows.some(({ velocity }) => dependenciesOf(problem.context.model, velocity).solution)) {
      throw new InputError(
        "The method of characteristics has no adjoint for a velocity that depends on a species or a control. Use supg.",
        { path: ["discretisation", "stabilisation"] },
      );
    }
    const carriers = this.prepare(t, dt, u);
    this.factorise(t + dt, next).solveTransposed(costate, multiplier);
    copy(multiplier, load);
    for (const carrier of carriers) this.partOf(load, carrier).fill(0);
    costate.values.fill(0);
    jacobianOf(system.storage, t, u).multiplyTransposedAdd(1, load, costate);
    for (const carrier of carriers)
      carrier.addTransposed(this.partOf(multiplier, carrier), this.partOf(costate, carrier));
  }

  /** Sets the length of the step, and finds its feet. */
  private prepare(t: number, dt: number, u: Vector): readonly Carrier[] {
    const { system, problem } = this;
    // Equal steps differ by the rounding of the times that they lie between.
    const changed = !(Math.abs(dt - this.dt) <= 1e-12 * dt);
    this.dt = NaN;
    if (changed) {
      this.implicit.setParameters({ [STEP]: dt });
      this.factorsAreCurrent = false;
    }
    this.carriers ??= this.flows.map((flow) => new Carrier(problem, flow, system.evaluator(t, u)));
    for (const carrier of this.carriers) {
      const { velocity } = carrier.flow;
      if (changed || namesIn(...velocity).has("t") || followsState(problem, velocity))
        carrier.trace(system.evaluator(t + dt, u), dt);
    }
    this.dt = dt;
    return this.carriers;
  }

  private partOf(vector: Vector, { flow }: Carrier): Float64Array {
    return blockOf(vector, this.system.blocks[this.problem.layout.residents.indexOf(flow.resident)]).values;
  }

  private factorise(t: number, u: Vector): Factorisation {
    const { storage, blocks, arena } = this.implicit;
    const matrix = jacobianOf(storage, t, u);
    const blockSizes = blocks.map(({ size }) => size);
    this.factors ??= this.problem.context.services.linearSolver.analyse(arena, matrix.pattern, {
      blockSizes,
    });
    if (!this.factorsAreCurrent) this.factors.factorise(matrix);
    this.factorsAreCurrent = storage.constantJacobian;
    return this.factors;
  }

  private equations(t: number): NonlinearProblem {
    const { storage, blocks } = this.implicit;
    return {
      residual: (u, out) => {
        out.values.fill(0);
        storage.accumulate(t, u, 1, out);
        axpy(-1, this.load, out);
      },
      linearise: (u) => this.factorise(t, u),
      norm(change, u) {
        const sizes = blocks.map(({ start, size }) =>
          [change, u].map((vector) => maxNorm(vector.part(start, size))),
        );
        // One step solves linear equations, and a species that starts from nothing has only its change to go by.
        if (storage.linear) return Math.max(...sizes.map(([step]) => 0 * step));
        return Math.max(...sizes.map(([step, own]) => (step === 0 ? 0 : step / (TOLERANCE * (own || step)))));
      },
    };
  }
}
