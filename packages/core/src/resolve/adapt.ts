import type { AdaptSettings, Problem } from "../contracts/index.js";
import { InputError } from "../errors.js";
import type { CheckedFile } from "../schema/model-file.js";
import type { Resolver } from "./resolver.js";

const DEFAULT_INTERVALS = 10;
const DEFAULT_RELATIVE = 0.1;

type Given = NonNullable<CheckedFile["adapt"]>;

function refusal(message: string, ...key: string[]): InputError {
  return new InputError(message, { path: ["adapt", ...key] });
}

function intervalEnds(given: Given["times"], time: Problem["time"]): number[] {
  if (!time && given !== undefined)
    throw refusal('A steady problem has no times. Add "time", or remove this.', "times");
  if (!time) return [];
  const { start, end } = time;
  const times = given ?? DEFAULT_INTERVALS;
  if (typeof times === "number") {
    const inner = Array.from({ length: times - 1 }, (_, k) => start + ((k + 1) * (end - start)) / times);
    return [...inner.map((t) => Number(t.toPrecision(15))), end];
  }
  if (times.some((t, index) => t <= (times[index - 1] ?? start)))
    throw refusal(`These must ascend, and come after the start, ${start}.`, "times");
  return [...times.filter((t) => t < end), end];
}

export function resolveAdapt(
  resolver: Resolver,
  given: Given,
  { domain, time, discretisation, study }: Pick<Problem, "domain" | "time" | "discretisation" | "study">,
): AdaptSettings {
  if (domain.tissue)
    throw refusal(
      'A tissue cannot adapt its mesh: that is not built. Remove "adapt", and use "refine" in the domain.',
    );
  if (domain.dimension === 0) throw refusal('A well-mixed model has no mesh. Remove "adapt".');
  if (!domain.refinedLocally)
    throw refusal('This domain cannot be refined locally. Remove "adapt", and use "refine" in the domain.');
  if (!study.contribution.adapts)
    throw refusal(
      `The study "${study.contribution.name}" works on one mesh: adapting under it is not built. Remove "adapt", or the study.`,
    );
  const { tolerance = 0, relative = given.tolerance === undefined ? DEFAULT_RELATIVE : 0 } = given;
  if (tolerance === 0 && relative === 0)
    throw refusal('No mesh can meet this. Raise "tolerance" or "relative".');

  const scheme = discretisation.contribution.name;
  const known = resolver.scope.list("estimators");
  const slot = given.estimator ?? known.find(({ suits }) => suits.includes(scheme))?.name;
  if (slot === undefined) {
    const able = [...new Set(known.flatMap(({ suits }) => suits))].map((name) => `"${name}"`);
    const reason = discretisation.contribution.reasons?.adapt;
    const fault = reason
      ? `The discretisation "${scheme}" cannot adapt its mesh: ${reason}`
      : `No estimator suits the discretisation "${scheme}": one is not built`;
    throw refusal(`${fault}. Try ${able.join(" or ") || "a plugin"}.`);
  }
  const estimator = resolver.choose("estimators", slot, ["adapt", "estimator"]);
  const { name, suits } = estimator.contribution;
  if (!suits.includes(scheme))
    throw refusal(`"${name}" is an estimator for ${suits.join(" and ")}, not for ${scheme}.`, "estimator");
  const isOnce = study.contribution.adapts === "once";
  if (isOnce && given.times !== undefined)
    throw refusal(`Under "${study.contribution.name}" one mesh serves all times. Remove this.`, "times");
  const marking = given.marking ?? (time && !isOnce ? "equidistribution" : "dorfler");
  return { ...given, tolerance, relative, times: intervalEnds(given.times, time), estimator, marking };
}
