// Products with the derivatives of forms, and second derivatives. Each is itself a form, derived symbolically.
import { add, differentiate, differentiateAlong, mul, namesIn, sym, ZERO, type Expr } from "@morphogen/expr";
import { copy } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { analyse, type AnalysedForm } from "./analyse.js";
import { expand } from "./expand.js";
import type { Known, Sites, Unknown } from "./form.js";
import { countOf, type Assembly } from "./state.js";

/** The derivative of a sum over sites by the state: each sampled name is tested with the slope of the summand. */
export function gradientForm(sites: Sites, summand: Expr): AnalysedForm {
  const expanded = expand(sites, summand);
  const tests = [...namesIn(expanded)]
    .filter((name) => Object.hasOwn(sites.unknown, name))
    .map((name) => ({
      block: sites.unknown[name].block,
      sampling: sites.unknown[name].sampling,
      integrand: differentiate(expanded, name),
    }));
  return analyse(sites, tests);
}

export function isPresent({ sites, tests }: AnalysedForm): boolean {
  return sites.elements > 0 && tests.length > 0;
}

/** A second vector beside the state, which formulas can sample. It is 0 at fixed entries. */
export class Companion {
  private readonly arrays = new Map<string, Float64Array>();

  constructor(private readonly assembly: Assembly) {}

  load(vector: Vector): void {
    const { environment, store } = this.assembly;
    for (const [block, array] of this.arrays) {
      const { start, size } = environment.block(block);
      copy(vector.part(start, size), store.vectorOf(array));
    }
  }

  /** The form of (∂F/∂u)ᵀ·this. */
  pulledBack({ sites, tests }: AnalysedForm): AnalysedForm {
    const { extended, nameFor } = this.on(sites);
    return gradientForm(extended, add(...tests.map((test) => mul(nameFor(test), test.integrand))));
  }

  /** The form of (∂F/∂u)·this, with whatever is marked `lagged` held fixed. */
  laggedChange({ sites, tests }: AnalysedForm): AnalysedForm {
    const { extended, nameFor } = this.on(sites);
    const slopeOf = (name: string): Expr =>
      Object.hasOwn(sites.unknown, name) ? nameFor(sites.unknown[name]) : ZERO;
    const changes = tests.map(({ block, sampling, integrand }) => ({
      block,
      sampling,
      integrand: differentiateAlong(integrand, slopeOf, { holdLagged: true }),
    }));
    // An operator keeps what is linear, which would miss a change of this vector.
    return { ...analyse(extended, changes), linear: false };
  }

  /** The same sites, to which names for samples of this vector are added as they are asked for. */
  private on(sites: Sites): { extended: Sites; nameFor: (source: Unknown) => Expr } {
    const known = Object.defineProperties<Record<string, Known>>(
      {},
      Object.getOwnPropertyDescriptors(sites.known),
    );
    const { elements, pointsPerElement, unknown, derived } = sites;
    return {
      extended: { elements, pointsPerElement, known, unknown, derived },
      nameFor: ({ block, sampling }) => {
        const name = `#companion${Object.keys(known).length}`;
        known[name] = { values: this.arrayOf(block), sampling };
        return sym(name);
      },
    };
  }

  private arrayOf(block: string): Float64Array {
    const { environment, layouts } = this.assembly;
    const fixed = layouts.find(({ name }) => name === block)?.fixed ?? [];
    const length = fixed.reduce((sum, entries) => sum + countOf(entries), environment.block(block).size);
    const array = this.arrays.get(block) ?? new Float64Array(length);
    this.arrays.set(block, array);
    return array;
  }
}
