// The two ends of the interval. Each belongs to the phase that touches it.
import { picking, type BlockLayout, type Form } from "@morphogen/assembly";
import type { DiscretisationContext, InterfaceLaw } from "@morphogen/core";
import { apply, sym, type Expr } from "@morphogen/expr";
import type { Box } from "@morphogen/mesh";
import { blocksWithWalls, prescribedPatches } from "../flux/wall-values.js";
import { leftOf } from "../scheme/coefficients.js";
import { Layout } from "../scheme/layout.js";
import type { Patch } from "../scheme/patches.js";
import { WallPatch } from "../scheme/walls.js";
import { BoxVolumes } from "../volumes/box.js";
import { weighing } from "../volumes/samplings.js";
import { PHASES } from "./cut-mesh.js";

export interface Ends {
  /** Those with a prescribed composition, whose values follow the cells in each block. */
  readonly held: readonly Patch[];
  readonly blocks: readonly BlockLayout[];
  readonly influxes: readonly Form[];
}

function influxForm(layout: Layout, patch: Patch, law: InterfaceLaw<Expr>): Form {
  const { sites } = new WallPatch(layout, patch, law.left);
  const pair = Int32Array.of(patch.cell[0], patch.inner[0]);
  sites.unknown["#phase jump"] = { block: PHASES, sampling: weighing(pair, [1, -1]) };
  // The values at the wall are never extrapolated from beyond the interface.
  const isOnePhase = apply("<", apply("abs", sym("#phase jump")), 0.5);
  for (const { name } of layout.species)
    sites.redefine(`#inner ${name}`, (inner) => apply("if", isOnePhase, inner, leftOf(name)));
  const sampling = picking(patch.cell);
  const tests = layout.species.map(({ name }, index) => ({
    block: name,
    sampling,
    integrand: patch.conditions[index].formula,
  }));
  return { tag: "boundary", sites, tests };
}

export function endsOf(context: DiscretisationContext, box: Box, law: InterfaceLaw<Expr>): Ends {
  const layout = new Layout(new BoxVolumes(box), context.model.species);
  const held = prescribedPatches(layout, law.left);
  return {
    held,
    blocks: blocksWithWalls(context, layout, law.left, held),
    influxes: layout.patches.flatMap((patch) => (held.includes(patch) ? [] : influxForm(layout, patch, law))),
  };
}
