import { matrixFromTriplets } from "@morphogen/linalg";

export function randomNumbers(seed) {
  let state = seed >>> 0;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 31 - 1;
  };
}

/** A square matrix from a function that is handed `add(row, column, value)`. */
export function build(arena, size, fill) {
  const triplets = { row: [], column: [], value: [] };
  fill((row, column, value) => {
    triplets.row.push(row);
    triplets.column.push(column);
    triplets.value.push(value);
  });
  return matrixFromTriplets(arena, size, size, triplets);
}

/** Calls `visit(i, j)` for each pair of neighbours in a box of cells. */
export function forEachEdge(shape, visit) {
  const size = shape.reduce((a, b) => a * b);
  for (let axis = 0, stride = 1; axis < shape.length; stride *= shape[axis++]) {
    for (let i = 0; i < size; i++) if (Math.floor(i / stride) % shape[axis] > 0) visit(i - stride, i);
  }
}

/** shift·I minus the Laplacian with closed walls. */
export function addLaplacian(add, shape, shift, conductance = () => 1) {
  for (let i = 0; i < shape.reduce((a, b) => a * b); i++) add(i, i, shift);
  forEachEdge(shape, (i, j) => {
    const value = conductance(i, j);
    add(i, i, value);
    add(j, j, value);
    add(i, j, -value);
    add(j, i, -value);
  });
}

export function laplacian(arena, shape, shift, conductance) {
  return build(
    arena,
    shape.reduce((a, b) => a * b),
    (add) => addLaplacian(add, shape, shift, conductance),
  );
}

export function largestDifference(a, b) {
  return a.reduce((largest, value, i) => Math.max(largest, Math.abs(value - b[i])), 0);
}

/** The error in a known solution, whose entries have the sizes `unit`, with the matrix and its transpose. */
export function solutionError(arena, matrix, inverse, unit = () => 1, transposedUnit = unit) {
  const size = matrix.pattern.rows;
  const random = randomNumbers(size);
  const errors = [
    ["multiplyAdd", "solve", unit],
    ["multiplyTransposedAdd", "solveTransposed", transposedUnit],
  ].map(([multiply, solve, sizeOf]) => {
    const exact = Array.from({ length: size }, random);
    const x = arena.vector(size);
    matrix[multiply](1, arena.vectorOf(exact.map((value, i) => value * sizeOf(i))), x);
    inverse[solve](x, x);
    return largestDifference(
      exact,
      x.values.map((value, i) => value / sizeOf(i)),
    );
  });
  return Math.max(...errors);
}
