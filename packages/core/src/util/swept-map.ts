const LEAST_SWEPT_SIZE = 256;

/** A map that forgets its spent entries whenever it has doubled, so that keys which come and go do not pile up. */
export class SweptMap<V> extends Map<string, V> {
  private readonly isSpent: (value: V) => boolean;
  private sweepAt = LEAST_SWEPT_SIZE;

  /** Starts an empty map. `isSpent` says which values a sweep may drop. */
  constructor(isSpent: (value: V) => boolean) {
    super();
    this.isSpent = isSpent;
  }

  /** Stores a value, after a sweep if one is due. */
  override set(key: string, value: V): this {
    if (this.size >= this.sweepAt) {
      for (const [name, known] of this) if (this.isSpent(known)) this.delete(name);
      this.sweepAt = Math.max(LEAST_SWEPT_SIZE, 2 * this.size);
    }
    return super.set(key, value);
  }
}
