import { dependenciesOf, type DiscretisationContext, type Species, type Term } from "@morphogen/core";
import { namesIn, type Expr } from "@morphogen/expr";
import { axpy, multiplyEntries } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import type { Bridge } from "./bridge.js";
import { coefficientName, velocityNames } from "./pointwise.js";
import { pullsOn, type Pull } from "./pulls.js";

/** Adds a multiple of a term for one species, whose coefficients are in the bridge's output. */
type Action = (bridge: Bridge, species: Species, state: Vector, factor: number, out: Vector) => void;

const react: Action = (bridge, species, _, factor, out) => axpy(factor, bridge.resultOf(species), out);

function diffusionBy(pulls: ReadonlyMap<Species, readonly Pull[]>): Action {
  return (bridge, species, state, factor, out) => {
    const { calculus, components, fluxes, scratch, output } = bridge;
    for (const flux of fluxes) flux.values.fill(0);
    let sloped: Species | undefined;
    pulls.get(species)?.forEach(({ driver, axes }, at) => {
      if (driver !== sloped) calculus.gradient(bridge.fieldOf(state, (sloped = driver)), components);
      for (const [row, column] of axes) {
        multiplyEntries(
          components[column],
          bridge.blockOf(output, coefficientName(species.name, at)),
          scratch,
        );
        axpy(1, scratch, fluxes[row]);
      }
    });
    calculus.addDivergence(fluxes, factor, out);
  };
}

const convect: Action = (bridge, species, state, factor, out) => {
  const { calculus, components, output } = bridge;
  const [{ name, form }, field] = [species, bridge.fieldOf(state, species)];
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
export function termsOf(context: DiscretisationContext, bridge: Bridge, viscosity: number): Term[] {
  const { species, pointwise, output } = bridge;
  const pulls = new Map(species.map((own) => [own, pullsOn(context, own, viscosity)]));
  const coefficientsOf = (own: Species): Expr[] =>
    (pulls.get(own) ?? []).map(({ coefficient }) => coefficient);
  return pointwise.terms.map((local) => {
    const isReaction = local.tag === "reaction";
    const action = isReaction ? react : local.tag === "diffusion" ? diffusionBy(pulls) : convect;
    const affected = species.filter((own) =>
      local.tag === "diffusion" ? coefficientsOf(own).length > 0 : isReaction || own.velocity,
    );
    const formulas = species.flatMap((own) =>
      isReaction ? own.reaction : local.tag === "diffusion" ? coefficientsOf(own) : (own.velocity ?? []),
    );
    const names = namesIn(...formulas);
    // Transport multiplies its coefficients by the field once more.
    const linear = isReaction ? local.linear : !dependenciesOf(context.model, formulas).solution;
    return {
      tag: local.tag,
      linear,
      timeDependent: local.timeDependent,
      constantJacobian: isReaction ? local.constantJacobian : linear && !local.timeDependent,
      accumulate(t, u, factor, out) {
        output.values.fill(0);
        local.accumulate(t, bridge.load(u, names), 1, output);
        for (const own of affected) action(bridge, own, u, factor, bridge.fieldOf(out, own));
      },
    };
  });
}
