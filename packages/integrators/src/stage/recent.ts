/** Keeps what was prepared for the last step size, or for the last two where step doubling alternates them. */
export class Recent<Slot extends { key: number }> {
  /** The one used last comes first. */
  readonly slots: Slot[] = [];

  constructor(
    private readonly capacity: number,
    private readonly create: () => Slot,
  ) {}

  /** The slot with this key. Failing that, one for the caller to fill, whose key is NaN. */
  take(key: number): Slot {
    const { slots } = this;
    if (slots[0]?.key === key) return slots[0];
    const index = slots.findIndex((slot) => slot.key === key);
    const slot = index < 0 && slots.length < this.capacity ? this.create() : slots.splice(index, 1)[0];
    if (index < 0) slot.key = NaN;
    slots.unshift(slot);
    return slot;
  }

  forget(): void {
    for (const slot of this.slots) slot.key = NaN;
  }
}
