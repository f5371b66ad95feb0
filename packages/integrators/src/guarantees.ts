import { InputError, type TimeIntegrator } from "@morphogen/core";

/** These take ∂S/∂u·du/dt for dS/dt, or need S = u, and so would lose what a nonlinear storage conserves. */
const NEED_LINEAR_STORAGE: readonly string[] = ["linearly-implicit", "exponential-euler", "etdrk4", "adi"];

/** Refuses a method that cannot difference the storage, and warns of one that forfeits a scheme's guarantees. */
export function respectingGuarantees(integrator: TimeIntegrator): TimeIntegrator {
  const { name } = integrator;
  return {
    ...integrator,
    create(context, options) {
      const { storage, capabilities } = context.system;
      if (!storage.linear && NEED_LINEAR_STORAGE.includes(name)) {
        throw new InputError(
          `"${name}" cannot difference a nonlinear storage term, such as that of a moving interface, and would lose mass. Use "implicit-euler".`,
        );
      }
      const stepper = integrator.create(context, options);
      const guarantees = capabilities.stepHooks?.guarantees;
      if (guarantees && name !== "implicit-euler" && name !== "auto") {
        context.services.logger.warn(
          `With "${name}" the guarantees of ${guarantees} are lost: they are proved for "implicit-euler" only.`,
        );
      }
      return stepper;
    },
  };
}
