import type { BoundaryCondition, Diffusivity, Species } from "@morphogen/core";
import { neg, ZERO, type Expr } from "@morphogen/expr";
import { adjointName } from "../control/models.js";
import type { Lagrangian } from "./lagrangian.js";

const FIXED: BoundaryCondition = { kind: "value", formula: ZERO };

function transposed(diffusion?: Diffusivity): Diffusivity | undefined {
  if (diffusion?.kind !== "tensor") return diffusion;
  return { kind: "tensor", rows: diffusion.rows.map((row, i) => row.map((_, j) => diffusion.rows[j][i])) };
}

/**
 * The adjoint of a state, as a species that runs backwards in time. The flow is turned round, which swaps the
 * conservative form with the advective one, and the total flux with the diffusive one.
 */
export function adjointSpecies(lagrangian: Lagrangian, state: Species): Species {
  const conditionOn = (wall?: string): BoundaryCondition => {
    const { kind } = lagrangian.conditionOn(state, wall);
    if (kind === "value") return FIXED;
    const swapped = kind === "influx" ? "diffusiveInflux" : "influx";
    return { kind: state.velocity ? swapped : "influx", formula: lagrangian.wallSlope(state.name, wall) };
  };
  const walls = lagrangian.wallsFor(state);
  const inner = state.boundary.regions.filter(({ region }) => !walls.includes(region));
  return {
    name: adjointName(state.name),
    region: state.region,
    uniform: false,
    diffusion: transposed(state.diffusion),
    velocity: state.velocity?.map(neg),
    form: state.form === "conservative" ? "advective" : "conservative",
    drive: lagrangian.drive(state),
    reaction: lagrangian.bulkSlope(state),
    exactReaction: true,
    initial: ZERO,
    boundary: {
      elsewhere: conditionOn(),
      regions: [
        ...walls.map((region) => ({ region, condition: conditionOn(region) })),
        ...inner.map(({ region }) => ({ region, condition: FIXED })),
      ],
    },
  };
}

/** The same species with every formula rewritten. */
export function rewritten(species: Species, rewrite: (formula: Expr) => Expr): Species {
  const { diffusion, velocity, reaction, splitReaction, initial, boundary } = species;
  const condition = ({ kind, formula }: BoundaryCondition): BoundaryCondition => ({
    kind,
    formula: rewrite(formula),
  });
  return {
    ...species,
    diffusion:
      diffusion?.kind === "tensor"
        ? { kind: "tensor", rows: diffusion.rows.map((row) => row.map((entry) => rewrite(entry))) }
        : diffusion && { kind: "scalar", value: rewrite(diffusion.value) },
    velocity: velocity?.map((entry) => rewrite(entry)),
    drive: species.drive?.map((entry) => rewrite(entry)),
    reaction: rewrite(reaction),
    splitReaction: splitReaction && rewrite(splitReaction),
    initial: rewrite(initial),
    boundary: {
      elsewhere: condition(boundary.elsewhere),
      regions: boundary.regions.map((entry) => ({ ...entry, condition: condition(entry.condition) })),
    },
  };
}
