import { InputError, type Diagnostic } from "@morphogen/core";
import { WHOLE_DOMAIN } from "@morphogen/mesh";

const entropy: Diagnostic = {
  name: "entropy",
  description: "The entropy of the transport law; for a mixture, ∫Σ u (ln u − potential)",
  arity: 0,
  create({ system, bindings }) {
    const formula = bindings.transport?.entropy;
    const value = formula
      ? system.fields.observe({ kind: "integral", formula, region: WHOLE_DOMAIN })
      : system.capabilities.quantities?.entropy;
    if (value) return { value };
    throw new InputError(
      "This model has no transport law or kinetics that states an entropy. Write it out, as in integral(u*ln(u)).",
    );
  },
};

function ofInterface(name: string, description: string): Diagnostic {
  return {
    name,
    description,
    arity: 0,
    create({ system }) {
      const value = system.capabilities.quantities?.[name];
      if (value) return { value };
      throw new InputError(`"${name}" needs a moving interface, from the transport law "two-phase".`);
    },
  };
}

export const diagnostics: readonly Diagnostic[] = [
  entropy,
  ofInterface(
    "interface",
    "Where the interface between two phases is; an end of the interval once one has vanished",
  ),
  ofInterface(
    "equilibriumInterface",
    "Where the interface is in equilibrium; an end if two phases cannot coexist",
  ),
];
