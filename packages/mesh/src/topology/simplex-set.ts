const EMPTY = -1;

/** Numbers distinct simplices in the order in which they are added. The order of their corners is ignored. */
export class SimplexSet {
  size = 0;
  private corners: Int32Array;
  private slots: Int32Array;
  private readonly key: Int32Array;

  /** @param width The number of corners of a simplex. */
  constructor(
    readonly width: number,
    expectedSize = 16,
  ) {
    const capacity = 2 ** Math.ceil(Math.log2(Math.max(expectedSize, 16)));
    this.corners = new Int32Array(capacity * width);
    this.slots = new Int32Array(2 * capacity).fill(EMPTY);
    this.key = new Int32Array(width);
  }

  static of(simplices: Int32Array, width: number): SimplexSet {
    const set = new SimplexSet(width, simplices.length / width);
    for (let first = 0; first < simplices.length; first += width) set.add(simplices, first);
    return set;
  }

  /** The corners of every simplex, ascending within each. */
  get simplices(): Int32Array {
    return this.corners.subarray(0, this.size * this.width);
  }

  /**
   * The number of the simplex with the corners `source[first + pick[i]]`, or −1.
   * Without `pick`, the corners are consecutive.
   */
  find(source: ArrayLike<number>, first = 0, pick?: readonly number[]): number {
    this.load(source, first, pick);
    return this.slots[this.slotOfKey()];
  }

  /** As `find`, but a new simplex gets the next number. */
  add(source: ArrayLike<number>, first = 0, pick?: readonly number[]): number {
    if (2 * this.size === this.slots.length) this.grow();
    this.load(source, first, pick);
    const slot = this.slotOfKey();
    if (this.slots[slot] === EMPTY) {
      for (let i = 0; i < this.width; i++) this.corners[this.size * this.width + i] = this.key[i];
      this.slots[slot] = this.size++;
    }
    return this.slots[slot];
  }

  private load(source: ArrayLike<number>, first: number, pick?: readonly number[]): void {
    const { key, width } = this;
    for (let i = 0; i < width; i++) {
      const vertex = source[first + (pick ? pick[i] : i)];
      let place = i;
      for (; place > 0 && key[place - 1] > vertex; place--) key[place] = key[place - 1];
      key[place] = vertex;
    }
  }

  private slotOfKey(): number {
    const { key, width, slots, corners } = this;
    let hash = 0;
    for (let i = 0; i < width; i++) {
      hash = Math.imul(hash ^ key[i], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const entry = slots[slot];
      if (entry === EMPTY) return slot;
      let equal = 0;
      while (equal < width && corners[entry * width + equal] === key[equal]) equal++;
      if (equal === width) return slot;
    }
  }

  private grow(): void {
    const old = this.corners;
    this.corners = new Int32Array(2 * old.length);
    this.corners.set(old);
    this.slots = new Int32Array(2 * this.slots.length).fill(EMPTY);
    for (let entry = 0; entry < this.size; entry++) {
      this.load(old, entry * this.width);
      this.slots[this.slotOfKey()] = entry;
    }
  }
}
