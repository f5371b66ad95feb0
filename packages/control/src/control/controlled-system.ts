import { InputError, type Fields, type Operator, type System } from "@morphogen/core";
import { axpy } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { Partition, PartitionedJacobian } from "./partition.js";

/** Writes the controls at a time into their places among the unknowns of the whole system. */
export type ControlLaw = (t: number, whole: Float64Array) => void;

/**
 * A model is discretised with its controls as species. This makes of it a system of the state alone, in which
 * the controls follow `law`, so that integrators, steady solvers and reports take it as any other.
 */
export class ControlledSystem {
  readonly system: System;
  readonly partition: Partition;
  /** A stepper must be reset when this changes. */
  law: ControlLaw = () => {};
  private readonly jacobians = new Map<Operator, PartitionedJacobian>();
  private readonly joined: Vector;
  private readonly image: Vector;
  private readonly stateImage: Vector;

  constructor(
    readonly whole: System,
    controls: readonly string[],
    private readonly transient: boolean,
  ) {
    const { arena, storage, capabilities } = whole;
    if (capabilities.ownStep || capabilities.stepHooks) {
      throw new InputError(
        `This discretisation (${whole.description}) takes or alters steps itself, and has no adjoint for that. Use "fem" with "supg", "vms" or no stabilisation.`,
        {
          path: ["discretisation"],
        },
      );
    }
    const { size, blocks } = (this.partition = new Partition(whole, controls));
    [this.joined, this.image, this.stateImage] = [whole.size, whole.size, size].map((length) =>
      arena.vector(length),
    );
    const quantities = Object.entries(capabilities.quantities ?? {}).map(
      ([name, measure]) => [name, this.onState(measure)] as const,
    );
    this.system = {
      arena,
      size,
      blocks,
      storage: this.restrict(storage, { identity: storage.identity }),
      terms: whole.terms.map((term) => this.restrict(term, { tag: term.tag })),
      fields: this.fields(),
      capabilities: { quantities: Object.fromEntries(quantities) },
      description: whole.description,
      initial: (t, out) => this.taking(out, (all) => whole.initial(t, all)),
      setParameters: (values) => whole.setParameters(values),
    };
  }

  /** The state and the controls as one vector of the whole system, good until the next evaluation. */
  join(t: number, u: Vector): Vector {
    this.partition.embed(u, this.joined);
    this.law(t, this.joined.values);
    return this.joined;
  }

  /** Of the storage or a term of `system`. */
  jacobianOf(operator: Operator): PartitionedJacobian {
    const jacobian = this.jacobians.get(operator);
    if (!jacobian) throw new Error("The operator belongs to another system");
    return jacobian;
  }

  /** Whether a control enters a constraint, which makes the initial state depend on it. */
  controlsConstraints(t: number, u: Vector): boolean {
    const constraints = this.system.blocks.filter(({ algebraic }) => algebraic);
    return constraints.some(({ start, size }) =>
      [...this.jacobians.values()].some((jacobian) =>
        jacobian.controlledRows(t, this.join(t, u)).some((row) => row >= start && row < start + size),
      ),
    );
  }

  private onState<Result>(use: (t: number, whole: Vector) => Result): (t: number, u: Vector) => Result {
    return (t, u) => use(t, this.join(t, u));
  }

  private taking(state: Vector, fill: (whole: Vector) => void): void {
    fill(this.image);
    this.partition.extract(this.image, state);
  }

  private restrict<Keys>(operator: Operator, keys: Keys): Operator & Keys {
    const jacobian = new PartitionedJacobian(this.partition, operator);
    const restricted: Operator & Keys = {
      ...keys,
      linear: operator.linear,
      timeDependent: this.transient || operator.timeDependent,
      constantJacobian: operator.constantJacobian,
      accumulate: (t, u, factor, out) => {
        this.image.values.fill(0);
        this.taking(this.stateImage, (all) => operator.accumulate(t, this.join(t, u), 1, all));
        axpy(factor, this.stateImage, out);
      },
      jacobian: (t, u) => jacobian.byState(t, this.join(t, u)),
    };
    this.jacobians.set(restricted, jacobian);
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
