import { InputError, type Block, type Fields, type Operator, type System, type Term } from "@morphogen/core";
import type { SparseMatrix } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { controlledCapabilities } from "./controlled-capabilities.js";
import { Excerpt, Partition } from "./partition.js";

/** Writes the controls at a time into their places among the unknowns of the whole system. */
export type ControlLaw = (t: number, whole: Float64Array) => void;

export function jacobianOf(operator: Operator, t: number, u: Vector): SparseMatrix {
  if (operator.jacobian) return operator.jacobian(t, u);
  throw new InputError('This discretisation gives no Jacobians, and so has no adjoint. Use "fem".', {
    path: ["discretisation"],
  });
}

/** out += factor·(∂F/∂u)ᵀ·multiplier. */
export function pullBack(
  operator: Operator,
  at: { t: number; u: Vector },
  factor: number,
  multiplier: Vector,
  out: Vector,
): void {
  if (operator.pullBack) operator.pullBack(at.t, at.u, factor, multiplier, out);
  else jacobianOf(operator, at.t, at.u).multiplyTransposedAdd(factor, multiplier, out);
}

/**
 * A model is discretised with its controls as species. This makes of it a system of the state alone, in which
 * the controls follow a law, so that integrators, steady solvers and reports take it as any other.
 */
export class ControlledSystem {
  readonly system: System;
  readonly partition: Partition;
  /** Hears the derivative of the cost by the whole, from a step that the scheme transposes itself. */
  onOwnStep?: (t: number, slope: Vector) => void;
  private law: ControlLaw = () => {};
  private readonly origins = new Map<Operator, { readonly origin: Operator; readonly excerpt: Excerpt }>();
  private readonly restrictions = new Map<Operator, Operator>();
  private readonly joined: Vector;
  private joinedAt = NaN;
  private readonly image: Vector;

  constructor(
    readonly whole: System,
    isState: (block: Block) => boolean,
    private readonly transient: boolean,
  ) {
    const { arena, storage, capabilities } = whole;
    if (capabilities.stepHooks) {
      throw new InputError(
        `This discretisation (${whole.description}) alters its steps, and has no adjoint for that. Use "fem".`,
        {
          path: ["discretisation"],
        },
      );
    }
    const { size, blocks } = (this.partition = new Partition(whole, isState));
    [this.joined, this.image] = [arena.vector(whole.size), arena.vector(whole.size)];
    this.system = {
      arena,
      size,
      blocks,
      storage: this.restrict(storage, { identity: storage.identity }),
      terms: whole.terms.map((term) => this.restrictTerm(term)),
      fields: this.fields(),
      capabilities: controlledCapabilities(this),
      description: whole.description,
      initial: (t, out) => this.taking(out, (all) => whole.initial(t, all)),
      setParameters: (values) => whole.setParameters(values),
    };
  }

  /** A stepper must be reset after this. */
  follow(law: ControlLaw): void {
    [this.law, this.joinedAt] = [law, NaN];
  }

  /** The state and the controls as one vector of the whole system, good until the next evaluation. */
  join(t: number, u: Vector): Vector {
    this.partition.embed(u, this.joined);
    if (t !== this.joinedAt) this.law(t, this.joined.values);
    this.joinedAt = t;
    return this.joined;
  }

  /** The operator of the whole system behind one of `system`. */
  originOf(operator: Operator): Operator {
    return this.entryOf(operator).origin;
  }

  /** The rows of the state in which a control enters an operator of `system`. */
  controlledRows(operator: Operator, t: number, u: Vector): readonly number[] {
    const { origin, excerpt } = this.entryOf(operator);
    return excerpt.coupledRows(() => jacobianOf(origin, t, this.join(t, u)));
  }

  /** Whether a control enters a constraint, which makes the initial state depend on it. */
  controlsConstraints(t: number, u: Vector): boolean {
    const { blocks, terms } = this.system;
    const isIn = ({ start, size }: Block): boolean =>
      terms.some((term) => this.controlledRows(term, t, u).some((row) => row >= start && row < start + size));
    return blocks.some((block) => block.algebraic && isIn(block));
  }

  onState<Result>(use: (t: number, whole: Vector) => Result): (t: number, u: Vector) => Result {
    return (t, u) => use(t, this.join(t, u));
  }

  taking(state: Vector, fill: (whole: Vector) => void): void {
    fill(this.image);
    this.partition.extract(this.image, state);
  }

  restrictTerm(term: Term): Term {
    return this.restrict(term, { tag: term.tag });
  }

  private entryOf(operator: Operator): { readonly origin: Operator; readonly excerpt: Excerpt } {
    const entry = this.origins.get(operator);
    if (!entry) throw new Error("The operator belongs to another system");
    return entry;
  }

  private restrict<Keys>(origin: Operator, keys: Keys): Operator & Keys {
    const { partition, image } = this;
    const [excerpt, laggedExcerpt] = [new Excerpt(partition), new Excerpt(partition)];
    const [laggedJacobian, laggedChange] = [
      origin.laggedJacobian?.bind(origin),
      origin.laggedChange?.bind(origin),
    ];
    // Asking the Jacobian is worth while for a linear term, whose constant part can then be kept.
    const followsControls = (): boolean =>
      this.transient &&
      (!origin.linear || excerpt.coupledRows(() => jacobianOf(origin, 0, this.joined)).length > 0);
    const restricted: Operator & Keys = {
      ...keys,
      linear: origin.linear,
      get timeDependent() {
        return origin.timeDependent || followsControls();
      },
      constantJacobian: origin.constantJacobian,
      accumulate: (t, u, factor, out) => {
        partition.clear(image);
        origin.accumulate(t, this.join(t, u), 1, image);
        partition.accumulate(factor, image, out);
      },
      jacobian: (t, u) => excerpt.of(jacobianOf(origin, t, this.join(t, u))),
      laggedJacobian: laggedJacobian && this.onState((t, all) => laggedExcerpt.of(laggedJacobian(t, all))),
      laggedChange:
        laggedChange &&
        ((direction) => {
          image.values.fill(0);
          partition.embed(direction, image);
          const change = laggedChange(image);
          return this.restrictions.get(change) ?? this.restrict(change, {});
        }),
    };
    this.origins.set(restricted, { origin, excerpt });
    this.restrictions.set(origin, restricted);
    return restricted;
  }

  private fields(): Fields {
    const { fields } = this.whole;
    return {
      observe: (observation) => this.onState(fields.observe(observation)),
      display: this.onState((t, all) => fields.display(t, all)),
      represent: (formulas, t, out) => this.taking(out, (all) => fields.represent(formulas, t, all)),
    };
  }
}
