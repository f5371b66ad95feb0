import { InputError, type Diagnostic } from "@morphogen/core";
import { formatExpr } from "@morphogen/expr";
import { whyNotLinear } from "./network.js";

function ofNetwork(name: string, arity: number, description: string): Diagnostic {
  return {
    name,
    arity,
    description,
    create({ system, model }, args) {
      const { quantities } = system.capabilities;
      const value = quantities?.[arity === 0 ? name : `${name}(${formatExpr(args[0])})`];
      if (value) return { value };
      if (quantities?.dissipation) throw new InputError(`${name} takes the name of a species.`);
      const reason =
        whyNotLinear(model) ??
        (model.exchanges.length > 0
          ? 'only "fem", "dg" and "mixed" give its reports'
          : "this model has none");
      throw new InputError(`"${name}" needs a closed network of linear exchanges, but ${reason}.`);
    },
  };
}

export const networkDiagnostics: readonly Diagnostic[] = [
  ofNetwork("equilibrium", 1, "equilibrium(u): the level that u tends to in a linear exchange network"),
  ofNetwork("dissipation", 0, "How fast the entropy of a linear exchange network is falling"),
  ofNetwork("decayRate", 0, "The least rate at which the entropy of a linear exchange network decays"),
];
