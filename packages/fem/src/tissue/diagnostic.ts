import { InputError, type Diagnostic } from "@morphogen/core";

export const sweeps: Diagnostic = {
  name: "sweeps",
  description: "How many sweeps over the cells of a tissue the last solve took",
  arity: 0,
  create({ system }) {
    const count = system.capabilities.quantities?.sweeps;
    if (!count)
      throw new InputError('"sweeps" needs a tissue, and a "coupling" of fem that is not monolithic.');
    const memory = new Float64Array(1);
    return { memory, value: () => memory[0], accept: ({ t, u }) => void (memory[0] = count(t, u)) };
  },
};
