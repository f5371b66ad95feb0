// The records of the multifrontal method. src/direct/plan.ts and src/direct/factor-part.ts fill them field by field.

@unmanaged
export class FrontPlan {
  firstStep: i32;
  pivots: i32;
  boundaryStart: i32;
  boundarySize: i32;
  entryEnd: i32;
  lastChild: i32;
  sibling: i32;
}

/** What became of a front. Its row labels are followed by its column labels, unless it is symmetric. */
@unmanaged
export class Front {
  size: i32;
  eliminated: i32;
  labels: usize;
  /** Where its Schur complement waits for the parent. */
  complement: usize;
}

/** The factors of one part of the tree: a branch, or the trunk. */
@unmanaged
export class Factors {
  /** Results: the least pivot, the largest entry of D·U, and the step of the least pivot. */
  leastPivot: f64;
  growth: f64;
  weakestStep: i32;
  /** How many entries each triangular factor has. */
  used: i32;
  outcome: i32;

  symmetric: i32;
  /** The first front and the end of each run of this part's fronts, and how many integers that makes. */
  runs: usize;
  runBounds: i32;
  /** The records of the branches that hang from it. */
  branches: usize;
  branchCount: i32;
  plans: usize;
  order: usize;
  boundary: usize;
  placeInParent: usize;
  entries: usize;

  fronts: usize;
  lower: usize;
  /** Uᵀ, laid out like L. */
  upper: usize;
  factorRoom: i32;
  labels: usize;
  labelRoom: i32;
  stack: usize;
  stackRoom: i32;
  dense: usize;
  largestFront: i32;
  places: usize;
  scratch: usize;
  /** Vectors by step: this part's own right side, and the solution of all. */
  right: usize;
  solution: usize;

  plan(node: i32): FrontPlan {
    return changetype<FrontPlan>(this.plans + (node as usize) * offsetof<FrontPlan>());
  }

  front(node: i32): Front {
    return changetype<Front>(this.fronts + (node as usize) * offsetof<Front>());
  }
}

export function columnLabels(f: Factors, front: Front): usize {
  return f.symmetric ? front.labels : front.labels + ((front.size as usize) << 2);
}
