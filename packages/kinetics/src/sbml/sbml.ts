import { type KineticsDefinition, type Logger, type SlotContext } from "@morphogen/core";
import type { Expr } from "@morphogen/expr";
import { readDocument } from "./document.js";
import { Dynamics } from "./dynamics.js";
import { type Quantity, Symbols } from "./symbols.js";
import { initialValues } from "./values.js";
import { decodeXml } from "./xml.js";

const formulasOf = (
  quantities: readonly Quantity[],
  formula: (quantity: Quantity) => Expr,
): Record<string, Expr> =>
  Object.fromEntries(quantities.map((quantity) => [quantity.name, formula(quantity)]));

/** Whatever has a differential equation becomes a species, what is constant a parameter, the rest definitions. */
export function translateSbml(text: string, file: string, logger: Logger): KineticsDefinition {
  const model = readDocument(text, file);
  const symbols = new Symbols(model);
  const dynamics = new Dynamics(model, symbols);
  const [states, constants, definitions] = (["state", "constant", "definition"] as const).map((role) =>
    symbols.quantities.filter((quantity) => dynamics.role(quantity) === role),
  );
  if (states.length === 0)
    model.refuse("Nothing in this SBML model changes: it has no reacting species and no rate rule.");
  for (const [id, name] of symbols.renamed)
    logger.info(`The SBML identifier "${id}" is reserved here, so it is called ${name}.`);
  const initialValue = initialValues(symbols, (quantity) => dynamics.role(quantity) === "constant", logger);
  return {
    species: states.map(({ name }) => name),
    define: formulasOf(definitions, dynamics.expanded),
    parameters: formulasOf(constants, initialValue),
    initial: formulasOf(states, initialValue),
    rates: formulasOf(states, dynamics.rate),
    conserved: dynamics.conserved(),
  };
}

export async function loadSbml(path: string, context: SlotContext): Promise<KineticsDefinition> {
  const { files, logger } = context.services;
  const file = context.resolvePath(path);
  return translateSbml(decodeXml(await files.read(file), file), file, logger);
}
