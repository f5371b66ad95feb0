import { InputError, type CostSample, type ObservationGradient } from "@morphogen/core";
import type { Vector } from "@morphogen/wasm";
import type { Appointment, Misfit } from "../misfit.js";
import { dotProduct } from "../normal-equations.js";
import type { FitTerm } from "../terms.js";
import type { Lagrangian } from "./lagrangian.js";

/** Residuals are as a rule affine in what is observed, so any step is exact. */
const DIFFERENCE = 1e-4;

/** The derivatives of the cost by the state, which drive the adjoint. */
export class Sources {
  private readonly gradients = new Map<FitTerm, ObservationGradient>();

  /** @param continuous A running cost is a source of the adjoint equation, and not a jump at each step. */
  constructor(
    private readonly misfit: Misfit,
    private readonly continuous: boolean,
  ) {
    const { system, terms } = misfit.cost;
    for (const term of terms) {
      const { integral } = term;
      const gradient = integral && system.fields.integralGradient?.(integral.integrand, integral.region);
      if (gradient) this.gradients.set(term, gradient);
      else if (!term.observesOnly || "overall" in term)
        throw new InputError('This term has no adjoint here. Use "gradient: differences".', {
          path: term.path,
        });
    }
  }

  /** out += weight·∂L/∂u, for the running costs L that are continuous sources. */
  running(t: number, u: Vector, weight: number, out: Vector): void {
    for (const [term, gradient] of this.gradients) if (this.isSource(term)) gradient(t, u, weight, out);
  }

  /** Adds one sample's derivative by the state to the costate, and its own dependence on the parameters to the Lagrangian. */
  jump(
    appointment: Appointment,
    at: Omit<CostSample, "t" | "observed">,
    costate: Vector,
    lagrangian: Lagrangian,
  ): void {
    const { misfit } = this;
    const { t, term, index } = appointment;
    const { integral } = term;
    if (integral) {
      if (!this.isSource(term)) this.gradients.get(term)?.(t, at.u, integral.weights[index], costate);
      return lagrangian.add(at.u, (u) => integral.weights[index] * integral.value(t, u));
    }
    const residualsOf = (sample: Omit<CostSample, "t">): number[] =>
      Array.from(term.residuals?.({ ...sample, t }, index) ?? []);
    const observed = misfit.observe(appointment, at.u, at.parameters);
    const residuals = residualsOf({ ...at, observed });
    const weights = term.reports.map(([own, report]) => {
      const reach = DIFFERENCE * (Math.hypot(observed[own], ...residuals) || 1);
      const [low, high] = [-reach, reach].map((step) =>
        residualsOf({ ...at, observed: { ...observed, [own]: observed[own] + step } }),
      );
      return [
        report,
        dotProduct(
          residuals,
          high.map((value, i) => value - low[i]),
        ) / reach,
      ] as const;
    });
    misfit.context.addReportGradient(misfit.cost.system, { ...at, t }, Object.fromEntries(weights), costate);
    lagrangian.add(at.u, (u, setting) => {
      const moved = residualsOf({
        ...setting,
        u,
        observed: misfit.observe(appointment, u, setting.parameters),
      });
      return 2 * dotProduct(residuals, moved);
    });
  }

  private isSource({ integral }: FitTerm): boolean {
    return this.continuous && integral?.when === "running";
  }
}
