import {
  InputError,
  type Awaitable,
  type Capabilities,
  type DiscretisationContext,
  type Model,
  type System,
} from "@morphogen/core";
import { add, neg } from "@morphogen/expr";
import { WHOLE_DOMAIN } from "@morphogen/mesh";
import { pooled } from "./pooled.js";
import { withWallExchange } from "./wall-exchange.js";

type Discretise = (context: DiscretisationContext) => Awaitable<System>;

/**
 * Gives `uniform-species` and `exchanges` to a scheme whose species all fill the domain. That scheme sees a uniform
 * species as a field at rest, an exchange in the volume as reactions, and one at the boundary as influxes.
 */
export async function withCompartments(
  context: DiscretisationContext,
  discretise: Discretise,
): Promise<System> {
  const { model, domain, bindings, services } = context;
  const pools = model.species.filter(({ uniform }) => uniform).map(({ name }) => name);
  if (pools.length === 0 && model.exchanges.length === 0) return discretise(context);
  if (bindings.transport && bindings.transport.kind !== "matrix") {
    throw new InputError(
      "Exchanges and uniform species beside a law of two-point fluxes are not built. State the exchanges as reactions, and the uniform species as parameters.",
      { path: ["transport"] },
    );
  }

  let plain: Model = {
    ...model,
    exchanges: [],
    species: model.species.map((one) => (one.uniform ? { ...one, uniform: false, values: "cells" } : one)),
  };
  const inVolume = model.exchanges.filter(({ region = WHOLE_DOMAIN }) => region === WHOLE_DOMAIN);
  model.exchanges.forEach((exchange, index) => {
    const path = ["exchanges", index];
    if (exchange.from === exchange.to)
      throw new InputError(`${exchange.from} cannot exchange with itself. Name two species.`, { path });
    if (!inVolume.includes(exchange)) plain = withWallExchange(plain, domain, exchange, path);
  });

  const whole = await discretise({ ...context, model: plain });
  const parts = [whole];
  const terms = [...whole.terms];
  if (inVolume.length > 0) {
    // They are a term of their own, because IMEX methods take them implicitly.
    const gainOf = (name: string): Model["species"][number]["reaction"] =>
      add(
        ...inVolume.flatMap(({ from, to, rate }) =>
          to === name ? [rate] : from === name ? [neg(rate)] : [],
        ),
      );
    const species = plain.species.map((one) => ({ ...one, reaction: gainOf(one.name) }));
    const logger = { info() {}, warn() {} };
    const exchanging = await discretise({
      ...context,
      model: { ...plain, species },
      services: { ...services, logger },
    });
    parts.push(exchanging);
    const term = exchanging.terms.find(({ tag }) => tag === "reaction");
    if (term) terms.push({ ...term, tag: "exchange" });
  }

  const { arena, size, blocks, storage, fields, description, capabilities } = whole;
  // The others, such as a fused step or a transfer, would not know of the exchanges.
  const kept: Capabilities = {
    linearSolver: capabilities.linearSolver,
    stepHooks: capabilities.stepHooks,
    preconditioner: capabilities.preconditioner?.bind(capabilities),
    shiftedSolve: capabilities.shiftedSolve?.bind(capabilities),
    axisTerms: capabilities.axisTerms?.bind(capabilities),
  };
  const joined: System = {
    ...{ arena, size, blocks, storage, fields, description, terms },
    initial: (t, out) => whole.initial(t, out),
    capabilities: kept,
    setParameters: (values) => parts.forEach((part) => part.setParameters(values)),
  };
  return pools.length > 0 ? pooled(joined, pools) : joined;
}
