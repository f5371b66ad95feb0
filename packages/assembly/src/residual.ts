import type { Block } from "@morphogen/core";
import type { Vector } from "@morphogen/wasm";
import type { Environment } from "./environment.js";
import type { Sites, Test } from "./form.js";
import { checkSampling, fromPoints, indicesOf, LocalValues } from "./sampler.js";
import { compileOnSites, SiteFormulas } from "./site-formulas.js";
import type { Store } from "./store.js";

/** out += factor · Σ samplingᵀ · integrand, at the state that the environment holds. */
export type Residual = (factor: number, out: Vector) => void;

/** One pass straight from the state to the result. It needs every name and test to be nodal. */
function nodalResidual(
  environment: Environment,
  store: Store,
  sites: Sites,
  tests: readonly Test[],
): Residual {
  const integrands = tests.map((test) => test.integrand);
  const { kernel, sources } = compileOnSites(environment, store, sites, integrands, true);
  const starts = tests.map((test) => environment.block(test.block).start);
  return (factor, out) => {
    const offsets = kernel.offsets.values;
    for (let index = 0; index < sources.length; index++) offsets[index] = sources[index].offset();
    for (let index = 0; index < starts.length; index++)
      offsets[sources.length + index] = out.offset + 8 * starts[index];
    kernel.run(sites.elements, environment.scalars, factor);
  };
}

function batchedResidual(
  environment: Environment,
  store: Store,
  sites: Sites,
  tests: readonly Test[],
): Residual {
  const formulas = new SiteFormulas(
    environment,
    store,
    sites,
    tests.map((test) => test.integrand),
  );
  const targets: { block: Block; indices?: Int32Array; local: LocalValues }[] = [];
  const steps = tests.map(({ block: name, sampling }) => {
    const block = environment.block(name);
    const indices = indicesOf(sampling);
    let target = targets.find((other) => other.block === block && other.indices === indices);
    if (!target)
      targets.push((target = { block, indices, local: new LocalValues(store, sampling, formulas.capacity) }));
    return { map: fromPoints(store, sampling, sites.pointsPerElement), local: target.local.buffer.offset };
  });

  return (factor, out) =>
    formulas.forEachBatch((batch) => {
      for (const { local } of targets) local.clear(batch);
      steps.forEach(({ map, local }, index) => map(batch, formulas.offsetOf(index, batch), local));
      for (const { block, local } of targets)
        local.scatter(batch, block.size, factor, out.offset + 8 * block.start);
    });
}

export function compileResidual(
  environment: Environment,
  store: Store,
  form: { readonly sites: Sites; readonly tests: readonly Test[]; readonly nodal: boolean },
): Residual {
  const { sites, tests, nodal } = form;
  for (const test of tests) checkSampling(test.sampling, sites.elements, sites.pointsPerElement);
  const direct = nodal && tests.every((test) => sites.elements <= environment.block(test.block).size);
  return (direct ? nodalResidual : batchedResidual)(environment, store, sites, tests);
}
