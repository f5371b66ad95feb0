import { check } from "../library.js";
import { printable } from "../printable.js";
import { columns } from "./columns.js";
import { findModel } from "./examples.js";
import { parseSettings } from "./settings.js";

export interface CheckFlags {
  readonly set?: readonly string[];
  readonly json?: boolean;
}

export async function checkModel(name: string, flags: CheckFlags): Promise<void> {
  const findings = await check(findModel(name), { set: parseSettings(flags.set) });
  for (const warning of findings.warnings) console.error(`warning: ${printable(warning)}`);
  if (flags.json) return console.log(JSON.stringify(findings, null, 2));
  const listed = (names: readonly string[]): string => names.join(", ");
  const facts = {
    plugins: listed(findings.plugins),
    kinetics: listed(findings.kinetics),
    species: listed(findings.species),
    domain: findings.domain,
    ...findings.choices,
    unknowns: String(findings.unknowns),
  };
  const rows = Object.entries(facts).filter(([, text]) => text !== "");
  console.log(printable(`${name} is valid.\n${columns(rows, "  ")}`));
}
