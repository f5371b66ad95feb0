import { add, checkArity, evaluator, mul, substitution, sym, ZERO, type Expr } from "@morphogen/expr";
import { tissueDomain, WALLS, WHOLE_DOMAIN, type Domain, type TissueRule } from "@morphogen/mesh";
import { AXES, otherName, TISSUE_QUANTITIES, tissueName, type Species } from "../contracts/index.js";
import { InputError } from "../errors.js";
import type { CheckedFile, CheckedSpecies } from "../schema/model-file.js";
import { atKeySync } from "../source/format-error.js";
import { checkRegion } from "./domain.js";
import type { Resolver } from "./resolver.js";
import { ON_WALLS, type Vocabulary } from "./vocabulary.js";

const PATH = ["tissue"];
const QUANTITIES: readonly string[] = [...TISSUE_QUANTITIES.cells, ...TISSUE_QUANTITIES.walls];

/** The same formula, as the other side of a wall sees it. */
function across(vocabulary: Vocabulary, formula: Expr): Expr {
  return substitution((name) => {
    const kind = vocabulary.kindOf(name);
    if (kind === "across") return sym(name.slice(otherName("").length - 1, -1));
    const isSided =
      kind === "species" || kind === "gradient" || QUANTITIES.some((own) => tissueName(own) === name);
    return isSided
      ? vocabulary.symbol(otherName(name), "across", otherName(vocabulary.labelOf(name)))
      : undefined;
  })(formula);
}

function ruleOf(
  { vocabulary }: Resolver,
  given: NonNullable<CheckedFile["tissue"]>,
  domain: Domain,
): TissueRule {
  const { cells, regions, label } = given;
  if ([cells, regions, label].filter((key) => key !== undefined).length !== 1)
    throw new InputError('A tissue has exactly one of "cells", "regions" and "label".', { path: PATH });
  if (cells) return { cells };
  if (regions === "all") {
    const subdomains = [...domain.regions].filter(
      ([name, dimension]) => name !== WHOLE_DOMAIN && dimension === domain.dimension,
    );
    return { regions: subdomains.map(([name]) => name) };
  }
  if (regions)
    return { regions: regions.map((name, index) => checkRegion(domain, name, [...PATH, "regions", index])) };
  const formula = vocabulary.formula(label ?? 0, ["parameter", "axis"], { path: [...PATH, "label"] });
  const at = evaluator(vocabulary.freeze(formula), AXES);
  return { label: ([x, y, z]) => at(x, y, z) };
}

/** Cuts the domain into cells, and gives formulas the names that go with them. */
export function resolveTissue(resolver: Resolver, given: CheckedFile["tissue"], domain: Domain): Domain {
  const { vocabulary } = resolver;
  if (!given) return domain;
  for (const name of QUANTITIES)
    vocabulary.builtins.set(name, {
      role: "a quantity of the tissue",
      value: () => vocabulary.symbol(tissueName(name), "input", name),
    });
  vocabulary.builtins.set("other", {
    role: "a function",
    call(call, bind) {
      checkArity(call, 1);
      return across(vocabulary, bind(call.args[0]));
    },
  });
  return atKeySync(PATH, () => tissueDomain(domain, ruleOf(resolver, given, domain)));
}

export function regionOfSpecies(keys: CheckedSpecies | null): string | undefined {
  return keys?.region ?? (keys?.uniform === "wall" ? WALLS : undefined);
}

/** What the walls of a tissue mean to one species. */
export function resolveWalls(
  { vocabulary }: Resolver,
  domain: Domain,
  name: string,
  keys: CheckedSpecies,
): Pick<Species, "partition" | "efflux"> {
  const pathOf = (key: string): string[] => ["species", name, key];
  const { uniform, continuous, permeability, efflux } = keys;
  const crossing = permeability !== undefined ? "permeability" : efflux !== undefined ? "efflux" : undefined;
  if (!domain.tissue) {
    const stray =
      crossing ?? (continuous ? "continuous" : typeof uniform === "string" ? "uniform" : undefined);
    if (stray)
      throw new InputError('This needs a "tissue", and the model has none.', { path: pathOf(stray) });
    return {};
  }
  if (continuous && uniform)
    throw new InputError('Give either "continuous" or "uniform".', { path: pathOf("continuous") });
  if (continuous || uniform === true) {
    if (crossing)
      throw new InputError(`${name} does not jump at walls, so it has no ${crossing}.`, {
        path: pathOf(crossing),
      });
    return {};
  }
  const partition = uniform === "wall" ? "walls" : "cells";
  if (!crossing) return { partition };
  const [passing, pumped] = (["permeability", "efflux"] as const).map((key) =>
    keys[key] === undefined ? ZERO : vocabulary.formula(keys[key], ON_WALLS, { path: pathOf(key) }),
  );
  // Where the two sides of a wall disagree on its permeability, it has their mean.
  return { partition, efflux: add(mul(0.5, add(passing, across(vocabulary, passing)), sym(name)), pumped) };
}
