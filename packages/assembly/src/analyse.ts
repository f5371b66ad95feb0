import { differentiate, isAffine, isZero, namesIn, type Expr } from "@morphogen/expr";
import { expand } from "./expand.js";
import type { Sites, Test, Unknown } from "./form.js";

/** Tests with their formulas written out, and what those depend on. */
export interface AnalysedForm {
  readonly sites: Sites;
  /** None of them is zero. */
  readonly tests: readonly Test[];
  readonly names: ReadonlySet<string>;
  /** The blocks that it reads. */
  readonly blocks: ReadonlySet<string>;
  readonly linear: boolean;
  /** Whether every sampling that it uses is the identity. */
  readonly nodal: boolean;
}

/** ∂(a test's integrand)/∂(an unknown name). */
export interface Slope {
  readonly test: Test;
  readonly trial: Unknown;
  readonly formula: Expr;
}

export function analyse(sites: Sites, given: readonly Test[]): AnalysedForm {
  const tests = given
    .map((test) => ({ test, integrand: expand(sites, test.integrand) }))
    .filter(({ integrand }) => !isZero(integrand))
    // A scheme may build its samplings on first use, so they are not read here.
    .map(({ test, integrand }) => ({
      block: test.block,
      integrand,
      get sampling() {
        return test.sampling;
      },
    }));
  const names = namesIn(...tests.map((test) => test.integrand));
  const isUnknown = (name: string): boolean => Object.hasOwn(sites.unknown, name);
  const unknownNames = [...names].filter(isUnknown);
  return {
    sites,
    tests,
    names,
    blocks: new Set(unknownNames.map((name) => sites.unknown[name].block)),
    linear: tests.every((test) => isAffine(test.integrand, isUnknown)),
    get nodal() {
      const known = [...names]
        .filter((name) => Object.hasOwn(sites.known, name))
        .map((name) => sites.known[name]);
      const used = [...tests, ...known, ...unknownNames.map((name) => sites.unknown[name])];
      return used.every(({ sampling }) => sampling.kind === "identity");
    },
  };
}

export function slopesOf({ sites, tests }: AnalysedForm, holdLagged = false): Slope[] {
  return tests.flatMap((test) =>
    [...namesIn(test.integrand)]
      .filter((name) => Object.hasOwn(sites.unknown, name))
      .map((name) => ({
        test,
        trial: sites.unknown[name],
        formula: differentiate(test.integrand, name, { holdLagged }),
      }))
      .filter(({ formula }) => !isZero(formula)),
  );
}
