import { brief } from "@morphogen/core";
import type { Misfit } from "../misfit.js";
import type { Visit } from "../stopping.js";
import { refusal } from "./retreat.js";

/** Shares of the slope and of the cost, which allow for the errors of the solves. */
const SLACK = { slope: 1e-4, cost: 1e-10 };

/**
 * A stepper's adjoint may be exact in the state and still miss a way in which a parameter enters its step. So the
 * first gradient of a fit must lie between the two one-sided differences of the cost, or very near them.
 */
export async function verifyGradient(misfit: Misfit, { point, cost, gradient }: Visit): Promise<void> {
  for (const [i, unknown] of misfit.unknowns.entries()) {
    const reach = unknown.difference * unknown.sizeAt(point[i]);
    if (point[i] - reach < unknown.lower || point[i] + reach > unknown.upper) continue;
    const slopes: number[] = [];
    for (const step of [-reach, reach])
      slopes.push((((await misfit.evaluate(point.with(i, point[i] + step)))?.cost ?? NaN) - cost) / step);
    const [central, spread] = [(slopes[0] + slopes[1]) / 2, Math.abs(slopes[1] - slopes[0])];
    const slack = spread + SLACK.slope * Math.abs(central) + (SLACK.cost * Math.abs(cost)) / reach;
    if (Math.abs(gradient[i] - central) > slack) {
      throw refusal(
        `The adjoint of this integrator does not follow ${unknown.name}: it gives the slope ${brief(gradient[i])}, and differences give ${brief(central)}.`,
      );
    }
  }
}
