import type { FluxLaw, Transport } from "@morphogen/core";
import * as z from "zod";
import { refuse } from "./pairs.js";

/** A phase that is thinner than this share of the interval has vanished. */
export const THINNEST = 1e-7;

const phase = z.union([z.string(), z.looseObject({ type: z.string() })]);
const options = z.strictObject({
  position: z.number().describe("Where the interface starts"),
  left: phase.describe("The law of the mixture on the left, with its potentials"),
  right: phase.describe("The law of the mixture on the right, with its potentials"),
});

export const twoPhase: Transport<z.output<typeof options>> = {
  name: "two-phase",
  description: "Two mixtures on an interval, with a moving interface and Butler–Volmer exchange",
  options,
  create(given, context) {
    const { species, domain } = context;
    if (domain.dimension > 1)
      refuse(
        context,
        ["type"],
        `An interface moves in one dimension only, but the domain has ${domain.dimension}.`,
      );
    const [axis] = domain.box?.axes ?? [];
    if (!axis || axis.periodic || axis.cells < 2)
      refuse(context, ["type"], "A moving interface needs a box of two cells or more that is not periodic.");
    const { position } = given;
    if (Math.min(position - axis.from, axis.to - position) <= THINNEST * (axis.to - axis.from))
      refuse(
        context,
        ["position"],
        `The interface at ${position} must lie inside the domain, between ${axis.from} and ${axis.to}.`,
      );

    const [left, right] = (["left", "right"] as const).map((side): FluxLaw => {
      const law = context.law(given[side], [side]);
      if (law.kind === "flux" && law.mixture && law.species.join() === species.join()) return law;
      return refuse(
        context,
        [side],
        `A phase must be a mixture of ${species.join(", ")} in that order, such as "size-exclusion" or "stefan-maxwell".`,
      );
    });
    return { kind: "interface", species, position, left, right };
  },
};
