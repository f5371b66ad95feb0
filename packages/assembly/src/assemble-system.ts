import type { DiscretisationContext, Fields, System, Term, TermTag } from "@morphogen/core";
import type { Vector } from "@morphogen/wasm";
import { analyse, type AnalysedForm } from "./analyse.js";
import { Environment } from "./environment.js";
import type { Evaluator, Form, Scheme } from "./form.js";
import { compileGradient, slopeOperator, compileObservationGradient } from "./observation-gradient.js";
import { compileObservation } from "./observe.js";
import { identityStorage, operatorOf } from "./operator.js";
import { compileResidual } from "./residual.js";
import { sampleOnSites } from "./site-formulas.js";
import { assemblyOf, type Assembly } from "./state.js";
import { Store } from "./store.js";

const TERM_TAGS: readonly TermTag[] = ["diffusion", "convection", "exchange", "boundary", "reaction"];

function evaluatorAt({ environment, store, state }: Assembly, t: number, u: Vector): Evaluator {
  state.load(t, u);
  return {
    sample: (sites, formula) => sampleOnSites(environment, store, sites, formula),
    block: (name) => state.copyOf(name, u),
    integrate: (sites, tests) =>
      store.withScratch((scratch) => {
        if (tests.length === 0 || tests.some((test) => test.block !== tests[0].block)) {
          throw new Error("integrate needs tests of exactly one block");
        }
        const { start, size } = environment.block(tests[0].block);
        const out = scratch.arena.vector(environment.size);
        compileResidual(environment, scratch, analyse(sites, tests))(1, out);
        return out.values.slice(start, start + size);
      }),
  };
}

function fieldsOf(assembly: Assembly, scheme: Scheme): Fields {
  return {
    observe: (observation) => compileObservation(assembly, observation, scheme.sitesFor(observation)),
    integralGradient: (formula, region) =>
      compileGradient(assembly, formula, scheme.sitesFor({ kind: "integral", formula, region })),
    observationGradient: (observation) =>
      compileObservationGradient(assembly, observation, scheme.sitesFor(observation)),
    integralSlope: (formula, region) =>
      slopeOperator(assembly, formula, scheme.sitesFor({ kind: "integral", formula, region })),
    display: (t, u) => scheme.display(evaluatorAt(assembly, t, u)),
    represent(formulas, t, out) {
      // With the unknowns at zero, the evaluator shows a projection the fixed entries alone.
      out.values.fill(0);
      for (const [name, values] of Object.entries(
        scheme.represent(formulas, evaluatorAt(assembly, t, out)),
      )) {
        const { start, size } = assembly.environment.block(name);
        if (values.length < size)
          throw new Error(`Block "${name}" needs ${size} values, not ${values.length}`);
        out.values.set(values.subarray(0, size), start);
      }
    },
  };
}

export interface AssembledSystem extends System {
  /** Evaluates formulas on a state. It is good until the system next evaluates anything else. */
  evaluator(t: number, u: Vector): Evaluator;
}

/** Turns a scheme's forms into a system with exact Jacobians, reports and pictures. */
export function assembleSystem(context: DiscretisationContext, scheme: Scheme): AssembledSystem {
  const { arena, model } = context;
  const environment = Environment.of(context, scheme.blocks);
  const assembly = assemblyOf(environment, new Store(arena), scheme.blocks);

  const formsOf = (tag: Form["tag"]): AnalysedForm[] =>
    scheme.forms
      .filter((form) => form.tag === tag && form.sites.elements > 0)
      .map((form) => analyse(form.sites, form.tests))
      .filter((form) => form.tests.length > 0);
  const terms = TERM_TAGS.flatMap((tag): Term[] => {
    const forms = formsOf(tag);
    return forms.length > 0 ? [{ tag, ...operatorOf(assembly, forms) }] : [];
  });
  const storage = scheme.forms.some((form) => form.tag === "storage")
    ? { identity: false, ...operatorOf(assembly, formsOf("storage")) }
    : identityStorage(arena, environment.size);

  const fields = fieldsOf(assembly, scheme);
  const initial = Object.fromEntries(model.species.map((species) => [species.name, species.initial]));
  return {
    arena,
    size: environment.size,
    blocks: environment.blocks,
    storage,
    terms,
    fields,
    evaluator: (t, u) => evaluatorAt(assembly, t, u),
    capabilities: {},
    description: scheme.description,
    initial: (t, out) => fields.represent(initial, t, out),
    setParameters: (values) => environment.setParameters(values),
  };
}
