import type { Block } from "@morphogen/core";
import { sym } from "@morphogen/expr";
import type { AnalysedForm } from "./analyse.js";
import type { BlockLayout, FixedEntries, Known, Sampling, Sites, Test } from "./form.js";
import { pointByPoint } from "./sources.js";
import { indicesOf, widthOf } from "./sampler.js";
import { sampleOnSites } from "./site-formulas.js";
import type { Assembly } from "./state.js";

/** Some forms on just the elements that reach some rows, and the unknowns that those elements touch. */
export interface Excerpt {
  /** In ascending order. */
  readonly unknowns: Int32Array;
  readonly layouts: readonly BlockLayout[];
  readonly forms: readonly { readonly sites: Sites; readonly tests: readonly Test[] }[];
}

function entriesOf(sampling: Sampling, element: number): ArrayLike<number> & Iterable<number> {
  const width = widthOf(sampling);
  return indicesOf(sampling)?.subarray(element * width, (element + 1) * width) ?? [element];
}

function rowsOf(array: Float64Array, width: number, elements: readonly number[]): Float64Array {
  return Float64Array.from(
    elements.flatMap((element) => [...array.subarray(element * width, (element + 1) * width)]),
  );
}

/** A sampling on some of its elements, with new indices for them. */
function narrowed(sampling: Sampling, elements: readonly number[], indices: Int32Array): Sampling {
  if (sampling.kind === "rows")
    return { ...sampling, indices, weights: rowsOf(sampling.weights, sampling.width, elements) };
  if (sampling.kind === "table") return { ...sampling, indices };
  return indices.every((index, at) => index === at)
    ? sampling
    : { kind: "table", width: 1, indices, table: Float64Array.of(1) };
}

/** Narrows samplings to some elements. Those that shared their indices still do. */
function narrower(
  elements: readonly number[],
): (sampling: Sampling, target: unknown, place: (index: number) => number) => Sampling {
  const made: { from?: Int32Array; target: unknown; indices: Int32Array }[] = [];
  return (sampling, target, place) => {
    const from = indicesOf(sampling);
    let entry = made.find((other) => other.from === from && other.target === target);
    if (!entry)
      made.push(
        (entry = {
          from,
          target,
          indices: Int32Array.from(
            elements.flatMap((element) => [...entriesOf(sampling, element)].map(place)),
          ),
        }),
      );
    return narrowed(sampling, elements, entry.indices);
  };
}

/** What some sites know, on some of their elements. Inputs that do not change keep the values that they have there. */
function knownOn(
  { environment, store }: Assembly,
  sites: Sites,
  names: Iterable<string>,
  elements: readonly number[],
): Record<string, Known> {
  const narrow = narrower(elements);
  const known: Record<string, Known> = {};
  for (const name of names) {
    if (Object.hasOwn(sites.known, name)) {
      const { values, sampling } = sites.known[name];
      known[name] =
        sampling.kind === "identity"
          ? { values: rowsOf(values, 1, elements), sampling }
          : { values, sampling: narrow(sampling, "known", (index) => index) };
    } else if (environment.isInput(name) && !environment.changesWithTime(name)) {
      const values = rowsOf(
        sampleOnSites(environment, store, sites, sym(name)),
        sites.pointsPerElement,
        elements,
      );
      known[name] = { values, sampling: pointByPoint({ ...sites, elements: elements.length }) };
    }
  }
  return known;
}

/** The fixed entries with these numbers, counted from the block's first fixed one, and where each now stands. */
function fixedAmong(
  assembly: Assembly,
  fixed: readonly FixedEntries[],
  wanted: ReadonlySet<number>,
): { fixed: FixedEntries[]; kept: number[] } {
  const kept: number[] = [];
  let first = 0;
  const parts = fixed.map(({ sites, formula }) => {
    const points = (element: number): number[] =>
      Array.from({ length: sites.pointsPerElement }, (_, q) => first + element * sites.pointsPerElement + q);
    const elements = Array.from({ length: sites.elements }, (_, element) => element).filter((element) =>
      points(element).some((at) => wanted.has(at)),
    );
    kept.push(...elements.flatMap(points));
    first += sites.elements * sites.pointsPerElement;
    const names = [...Object.keys(sites.known), ...Object.keys(assembly.environment.bindings.inputs)];
    return {
      formula,
      sites: { ...sites, elements: elements.length, known: knownOn(assembly, sites, names, elements) },
    };
  });
  return { fixed: parts.filter(({ sites }) => sites.elements > 0), kept };
}

function elementsReaching(
  { sites, tests }: AnalysedForm,
  isWanted: (block: string, index: number) => boolean,
): number[] {
  const reaches = new Uint8Array(sites.elements);
  for (const { block, sampling } of tests) {
    const [indices, width] = [indicesOf(sampling), widthOf(sampling)];
    for (let at = 0; at < sites.elements * width; at++) {
      if (isWanted(block, indices ? indices[at] : at)) reaches[Math.floor(at / width)] = 1;
    }
  }
  return [...reaches.keys()].filter((element) => reaches[element] === 1);
}

export function excerptOf(assembly: Assembly, forms: readonly AnalysedForm[], rows: Int32Array): Excerpt {
  const { environment, layouts } = assembly;
  const wanted = new Set(rows);
  const isWanted = (name: string, index: number, block: Block = environment.block(name)): boolean =>
    index < block.size && wanted.has(block.start + index);
  const touched = new Map(
    environment.blocks.map(({ name, start, size }) => [
      name,
      new Set(rows.filter((row) => row >= start && row < start + size).map((row) => row - start)),
    ]),
  );

  const parts = forms
    .map((form) => ({
      form,
      elements: elementsReaching(form, isWanted),
      unknown: [...form.names].filter((name) => Object.hasOwn(form.sites.unknown, name)),
    }))
    .filter(({ elements }) => elements.length > 0);
  for (const { form, elements, unknown } of parts) {
    for (const { block, sampling } of [...form.tests, ...unknown.map((name) => form.sites.unknown[name])]) {
      for (const element of elements)
        for (const index of entriesOf(sampling, element)) touched.get(block)?.add(index);
    }
  }

  const blocks = layouts.map((layout) => {
    const all = [...(touched.get(layout.name) ?? [])].sort((a, b) => a - b);
    const free = all.filter((index) => index < layout.size);
    const { fixed, kept } = fixedAmong(
      assembly,
      layout.fixed ?? [],
      new Set(all.slice(free.length).map((index) => index - layout.size)),
    );
    const places = new Map(
      [...free, ...kept.map((at) => at + layout.size)].map((index, place) => [index, place]),
    );
    return {
      layout: { ...layout, size: free.length, fixed },
      places,
      unknowns: free.map((index) => environment.block(layout.name).start + index),
    };
  });

  return {
    unknowns: Int32Array.from(blocks.flatMap(({ unknowns }) => unknowns)),
    layouts: blocks.map(({ layout }) => layout),
    forms: parts.map(({ form: { sites, tests, names }, elements, unknown }) => {
      const narrow = narrower(elements);
      const moved = <Use extends Test | Sites["unknown"][string]>(use: Use): Use => {
        const places = blocks.find(({ layout }) => layout.name === use.block)?.places;
        return { ...use, sampling: narrow(use.sampling, places, (index) => places?.get(index) ?? 0) };
      };
      // An input that changes is sampled at the coordinates, which may be derived from anything that is known.
      const needed = [...names].some((name) => name !== "t" && environment.changesWithTime(name))
        ? [...names, ...Object.keys(sites.known)]
        : names;
      const known = knownOn(assembly, sites, needed, elements);
      const own = Object.fromEntries(unknown.map((name) => [name, moved(sites.unknown[name])]));
      return { sites: { ...sites, elements: elements.length, known, unknown: own }, tests: tests.map(moved) };
    }),
  };
}
