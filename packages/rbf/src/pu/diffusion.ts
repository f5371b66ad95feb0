import {
  crossTerms,
  IDENTITY,
  picking,
  type Evaluator,
  type Form,
  type Known,
  type Sampling,
  type Sites,
  type Test,
  type Unknown,
} from "@morphogen/assembly";
import {
  AXES,
  dependenciesOf,
  hashFormula,
  InputError,
  type DiscretisationContext,
  type KeyPath,
  type Species,
} from "@morphogen/core";
import { add, mul, sub, sym, type Expr } from "@morphogen/expr";
import { counting } from "@morphogen/mesh";
import { knownTriples, NORMAL, tangentialTensor } from "../support.js";
import { laplacianName } from "./forms.js";
import { AXIS_PAIRS, type Partition } from "./partition.js";
import { rowOfEntries, zeroRowSums } from "./rows.js";

const secondName = ([a, b]: readonly number[]): string => `#second ${a} ${b}`;

/** `species` gains ∇·(D∇driver), for a scalar D or the rows of a tensor. */
interface Spreading {
  readonly species: string;
  readonly driver: string;
  readonly scalar?: Expr;
  readonly rows?: readonly (readonly Expr[])[];
  readonly path: KeyPath;
}

function spreadingsOf({ bindings }: DiscretisationContext, { name, diffusion }: Species): Spreading[] {
  const cross = crossTerms(bindings.transport, name).map(({ driver, coefficient }) => ({
    species: name,
    driver,
    scalar: coefficient,
    path: ["transport"],
  }));
  if (!diffusion) return cross;
  const own = diffusion.kind === "scalar" ? { scalar: diffusion.value } : { rows: diffusion.rows };
  return [{ species: name, driver: name, ...own, path: ["species", name, "diffusion"] }, ...cross];
}

/** Whether its coefficient is a scalar that is the same everywhere. Refuses what the pairs of nodes cannot give. */
function isEven({ model }: DiscretisationContext, { scalar, rows = [], path }: Spreading): boolean {
  const { gradients, solution, place } = dependenciesOf(model, scalar ? [scalar] : rows.flat());
  if (gradients)
    throw new InputError('Under rbf-pu, a diffusivity that depends on a gradient is not built. Use "fem".', {
      path,
    });
  if (rows.some((row, a) => row.some((entry, b) => hashFormula(entry) !== hashFormula(rows[b][a])))) {
    throw new InputError(
      'rbf-pu needs a symmetric tensor: any other is not built. Write the same formulas on both sides of the diagonal, or use "fem".',
      { path },
    );
  }
  return scalar !== undefined && !solution && !place;
}

/** D:H for the entry H of the second derivatives that belongs to a pair of nodes. */
function pairWeight({ scalar, rows = [] }: Spreading): Expr {
  if (scalar) return mul(sym("#entry"), scalar);
  const tensor = tangentialTensor(rows);
  return add(...AXIS_PAIRS.map(([a, b]) => mul(a === b ? 1 : 2, sym(secondName([a, b])), tensor[a][b])));
}

/** One element for each entry of the rows, whose species and places are those of the node `end`. */
function pairSites(
  { model }: DiscretisationContext,
  partition: Partition,
  [from, to]: readonly Sampling[],
  end: Sampling,
): Sites {
  const { nodes, laplacian } = partition;
  const seconds = AXIS_PAIRS.map((pair, at): [string, Known] => [
    secondName(pair),
    {
      sampling: IDENTITY,
      get values() {
        return partition.secondDerivatives()[at];
      },
    },
  ]);
  return {
    elements: laplacian.length,
    pointsPerElement: 1,
    known: {
      ...knownTriples(AXES, nodes.points, end),
      ...knownTriples(NORMAL, nodes.normals, end),
      ...Object.fromEntries(seconds),
      "#entry": { values: laplacian, sampling: IDENTITY },
    },
    unknown: Object.fromEntries(
      model.species.flatMap(({ name }): [string, Unknown][] => [
        [name, { block: name, sampling: end }],
        [`#from ${name}`, { block: name, sampling: from }],
        [`#to ${name}`, { block: name, sampling: to }],
      ]),
    ),
  };
}

const endsOf = ({ rows }: Partition): Sampling[] => [picking(rowOfEntries(rows)), picking(rows.column)];

/**
 * ∇·(D∇u) at node i as Σⱼ Hᵢⱼ : (Dᵢ + Dⱼ)/2 · (uⱼ − uᵢ), where H holds the second derivatives, or the Laplacian for
 * a scalar. It needs no derivative of D, and keeps constants. There is one form for each end of the pairs, at
 * which it takes D.
 */
function pairForms(
  context: DiscretisationContext,
  partition: Partition,
  uneven: readonly Spreading[],
): Form[] {
  const ends = endsOf(partition);
  const tests = uneven.map((one) => ({
    block: one.species,
    sampling: ends[0],
    integrand: mul(0.5, pairWeight(one), sub(sym(`#to ${one.driver}`), sym(`#from ${one.driver}`))),
  }));
  return ends.map((end) => ({ tag: "diffusion", tests, sites: pairSites(context, partition, ends, end) }));
}

/** The matrix of a species' own diffusion on the rows, with its tensor frozen at a state. */
export function tensorEntries(
  context: DiscretisationContext,
  partition: Partition,
  species: Species,
  evaluator: Evaluator,
): Float64Array {
  const weight = pairWeight(spreadingsOf(context, species)[0]);
  const ends = endsOf(partition);
  const [atFrom, atTo] = ends.map((end) =>
    evaluator.sample(pairSites(context, partition, ends, end), weight),
  );
  const entries = atFrom.map((value, entry) => (value + atTo[entry]) / 2);
  zeroRowSums(partition.rows, entries, counting(partition.nodes.count));
  return entries;
}

/** Each species' own diffusion, and what a transport law adds. */
export function diffusionForms(context: DiscretisationContext, partition: Partition, sites: Sites): Form[] {
  const all = context.model.species.flatMap((species) => spreadingsOf(context, species));
  const uneven = all.filter((one) => !isEven(context, one));
  const tests = all.flatMap((one): Test[] =>
    one.scalar && !uneven.includes(one)
      ? [
          {
            block: one.species,
            sampling: IDENTITY,
            integrand: mul(one.scalar, sym(laplacianName(one.driver))),
          },
        ]
      : [],
  );
  return [
    { tag: "diffusion", sites, tests },
    ...(uneven.length > 0 ? pairForms(context, partition, uneven) : []),
  ];
}
