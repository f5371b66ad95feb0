/** A binary heap of vertices, the largest gain first. Gains only rise. */
export class GainQueue {
  private readonly heap: Int32Array;
  private readonly gains: Int32Array;
  /** One more than each vertex's place in the heap, or 0. */
  private readonly place: Int32Array;
  length = 0;

  constructor(capacity: number) {
    this.heap = new Int32Array(capacity);
    this.gains = new Int32Array(capacity);
    this.place = new Int32Array(capacity);
  }

  clear(): void {
    while (this.length > 0) this.place[this.heap[--this.length]] = 0;
  }

  push(vertex: number, gain: number): void {
    this.siftUp(this.length++, vertex, gain);
  }

  raise(vertex: number, amount: number): void {
    const at = this.place[vertex] - 1;
    if (at >= 0) this.siftUp(at, vertex, this.gains[at] + amount);
  }

  pop(): number {
    const { heap, gains } = this;
    const top = heap[0];
    const length = --this.length;
    const gain = gains[length];
    let at = 0;
    for (let child = 1; child < length; child = 2 * at + 1) {
      if (child + 1 < length && gains[child + 1] > gains[child]) child++;
      if (gains[child] <= gain) break;
      this.put(at, heap[child], gains[child]);
      at = child;
    }
    this.put(at, heap[length], gain);
    this.place[top] = 0;
    return top;
  }

  private siftUp(from: number, vertex: number, gain: number): void {
    let at = from;
    while (at > 0) {
      const parent = (at - 1) >> 1;
      if (this.gains[parent] >= gain) break;
      this.put(at, this.heap[parent], this.gains[parent]);
      at = parent;
    }
    this.put(at, vertex, gain);
  }

  private put(at: number, vertex: number, gain: number): void {
    this.heap[at] = vertex;
    this.gains[at] = gain;
    this.place[vertex] = at + 1;
  }
}
