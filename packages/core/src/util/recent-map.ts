/** A map that holds at least its newest `capacity` entries, and at most twice as many. */
export class RecentMap<V> {
  private readonly capacity: number;
  private newer = new Map<string, V>();
  private older = new Map<string, V>();

  /** Starts an empty map that keeps at least `capacity` entries. */
  constructor(capacity: number) {
    this.capacity = capacity;
  }

  /** A key's value, unless it has been forgotten. Reading does not renew it. */
  get(key: string): V | undefined {
    return this.newer.get(key) ?? this.older.get(key);
  }

  /** Stores a value as the newest entry, which may push old ones out. */
  set(key: string, value: V): void {
    if (this.newer.size >= this.capacity) {
      this.older = this.newer;
      this.newer = new Map();
    }
    this.newer.set(key, value);
  }

  /** Forgets a key now. */
  delete(key: string): void {
    this.newer.delete(key);
    this.older.delete(key);
  }
}
