// Finds the columns that each row of a matrix has, from the elements that touch its unknown.

/** The local matrices of some elements. src/pattern.ts fills it field by field. `indices` = 0 stands for 0, 1, 2, … */
@unmanaged
class Coupling {
  elements: usize;
  height: usize;
  rowIndices: usize;
  width: usize;
  columnIndices: usize;
  columnLimit: usize;
  firstColumn: usize;
  /** An integer for each local entry, which is 0 if the pattern leaves it out. */
  present: usize;
  /** For each row, where its places in `rowIndices` start in `positions`. */
  starts: usize;
  positions: usize;
}

function word(array: usize, index: usize): usize {
  return load<usize>(array + (index << 2));
}

function setWord(array: usize, index: usize, value: usize): void {
  store<usize>(array + (index << 2), value);
}

/** Counts go two places on, so that `placeRows` leaves each start in its own place. */
export function countRows(first: usize, last: usize, coupling: Coupling): void {
  const indices = coupling.rowIndices;
  const starts = coupling.starts;
  for (let position: usize = 0, end = coupling.elements * coupling.height; position < end; position++) {
    const row = indices ? word(indices, position) : position;
    if (row - first < last - first) setWord(starts, row + 2, word(starts, row + 2) + 1);
  }
}

export function sumCounts(rows: usize, coupling: Coupling): void {
  const starts = coupling.starts;
  for (let at: usize = 2; at < rows + 2; at++) setWord(starts, at, word(starts, at) + word(starts, at - 1));
}

export function placeRows(first: usize, last: usize, coupling: Coupling): void {
  const indices = coupling.rowIndices;
  const starts = coupling.starts;
  const positions = coupling.positions;
  for (let position: usize = 0, end = coupling.elements * coupling.height; position < end; position++) {
    const row = indices ? word(indices, position) : position;
    if (row - first >= last - first) continue;
    const place = word(starts, row + 1);
    setWord(positions, place, position);
    setWord(starts, row + 1, place + 1);
  }
}

/** Appends the columns that `marks` does not yet show under this `mark`, and returns the new end. */
function appendColumns(coupling: Coupling, row: usize, mark: usize, marks: usize, to: usize): usize {
  const height = coupling.height;
  const width = coupling.width;
  const indices = coupling.columnIndices;
  const limit = coupling.columnLimit;
  const firstColumn = coupling.firstColumn;
  for (let k = word(coupling.starts, row), end = word(coupling.starts, row + 1); k < end; k++) {
    const position = word(coupling.positions, k);
    const element = position / height;
    const flags = coupling.present + (((position - element * height) * width) << 2);
    for (let j: usize = 0; j < width; j++) {
      const index = indices ? word(indices, element * width + j) : element;
      if (index >= limit || word(flags, j) == 0) continue;
      // Whether a column is new cannot be predicted, so it is written in any case and kept if it is.
      const column = firstColumn + index;
      store<usize>(to, column);
      to += select<usize>(4, 0, word(marks, column) != mark);
      setWord(marks, column, mark);
    }
  }
  return to;
}

function sort(from: usize, to: usize): void {
  for (let next = from + 4; next < to; next += 4) {
    const column = load<usize>(next);
    let at = next;
    for (; at > from && load<usize>(at - 4) > column; at -= 4) store<usize>(at, load<usize>(at - 4));
    store<usize>(at, column);
  }
}

/**
 * Writes the sorted columns of the rows `first` up to `last` of a block that starts at `firstRow`, and the length
 * of each at its place in `lengths`. Returns their number. `marks` has an integer for each column, at first 0.
 */
export function collectRows(
  first: usize,
  last: usize,
  firstRow: usize,
  couplings: usize,
  count: usize,
  lengths: usize,
  marks: usize,
  columns: usize,
): usize {
  let to = columns;
  for (let row = first; row < last; row++) {
    const from = to;
    for (let index: usize = 0; index < count; index++)
      to = appendColumns(changetype<Coupling>(word(couplings, index)), row, firstRow + row + 1, marks, to);
    sort(from, to);
    setWord(lengths, firstRow + row, (to - from) >> 2);
  }
  return (to - columns) >> 2;
}
