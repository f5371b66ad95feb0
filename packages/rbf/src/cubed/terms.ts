import { dependenciesOf, diffusionFormulas, type Model, type Species, type Term } from "@morphogen/core";
import { namesIn } from "@morphogen/expr";
import { axpy, multiplyEntries } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import type { Bridge } from "./bridge.js";
import { diffusivityName, velocityNames } from "./pointwise.js";

/** Adds a multiple of a term for one species, whose coefficients are in the bridge's output. */
type Action = (bridge: Bridge, species: Species, field: Vector, factor: number, out: Vector) => void;

const react: Action = (bridge, { name }, _, factor, out) =>
  axpy(factor, bridge.blockOf(bridge.output, name), out);

const diffuse: Action = (bridge, { name }, field, factor, out) => {
  const { calculus, components, output } = bridge;
  calculus.gradient(field, components);
  for (const flux of components) multiplyEntries(flux, bridge.blockOf(output, diffusivityName(name)), flux);
  calculus.addDivergence(components, factor, out);
};

const convect: Action = (bridge, { name, form }, field, factor, out) => {
  const { calculus, components, output } = bridge;
  const velocity = velocityNames(name).map((block) => bridge.blockOf(output, block));
  if (form === "conservative")
    return calculus.addFluxDivergence(velocity, field, -factor, out, components[0]);
  calculus.gradient(field, components);
  components.forEach((slope, axis) => {
    multiplyEntries(slope, velocity[axis], slope);
    axpy(-factor, slope, out);
  });
};

/** The terms of the windowed fields. They are dense, so they have no Jacobian matrices. */
export function termsOf(model: Model, bridge: Bridge, viscosity: number): Term[] {
  const { species, pointwise, output } = bridge;
  return pointwise.terms.map((local) => {
    const isReaction = local.tag === "reaction";
    const action = isReaction ? react : local.tag === "diffusion" ? diffuse : convect;
    const affected = species.filter(({ diffusion, velocity }) =>
      local.tag === "diffusion" ? (diffusion ?? (viscosity > 0 && velocity)) : isReaction || velocity,
    );
    const formulas = species.flatMap((own) =>
      isReaction ? own.reaction : local.tag === "diffusion" ? diffusionFormulas(own) : (own.velocity ?? []),
    );
    const names = namesIn(...formulas);
    // Transport multiplies its coefficients by the field once more.
    const linear = isReaction ? local.linear : !dependenciesOf(model, formulas).solution;
    return {
      tag: local.tag,
      linear,
      timeDependent: local.timeDependent,
      constantJacobian: isReaction ? local.constantJacobian : linear && !local.timeDependent,
      accumulate(t, u, factor, out) {
        output.values.fill(0);
        local.accumulate(t, bridge.load(u, names), 1, output);
        for (const own of affected)
          action(bridge, own, bridge.fieldOf(u, own), factor, bridge.fieldOf(out, own));
      },
    };
  });
}
