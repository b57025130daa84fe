export interface Appointment {
  readonly at: number;
  readonly order: number;
  readonly callback: () => void;
  readonly detached: boolean;
  /** Its place in the heap, or -1 once it has left. */
  index: number;
}

function precedes(a: Appointment, b: Appointment): boolean {
  return a.at < b.at || (a.at === b.at && a.order < b.order);
}

/** Timers by due time, and among equals in the order set. A binary heap, which a canceled timer leaves at once. */
export class Agenda {
  /** How many of the timers are not detached. */
  attached = 0;
  readonly #heap: Appointment[] = [];
  #added = 0;

  get next(): Appointment | undefined {
    return this.#heap[0];
  }

  add(at: number, callback: () => void, detached: boolean): Appointment {
    const entry = { at, order: this.#added++, callback, detached, index: this.#heap.length };
    if (!detached) this.attached++;
    this.#heap.push(entry);
    this.#settle(entry);
    return entry;
  }

  remove(entry: Appointment): void {
    if (entry.index < 0) return;
    if (!entry.detached) this.attached--;
    const last = this.#heap.at(-1) as Appointment;
    this.#swap(entry, last);
    this.#heap.pop();
    entry.index = -1;
    if (last !== entry) this.#settle(last);
  }

  #settle(entry: Appointment): void {
    const heap = this.#heap;
    for (;;) {
      const parent = entry.index > 0 ? heap[(entry.index - 1) >> 1] : undefined;
      const left = heap[2 * entry.index + 1];
      const right = heap[2 * entry.index + 2];
      const child = left && right && precedes(right, left) ? right : left;
      if (parent && precedes(entry, parent)) this.#swap(entry, parent);
      else if (child && precedes(child, entry)) this.#swap(entry, child);
      else return;
    }
  }

  #swap(a: Appointment, b: Appointment): void {
    const { index } = a;
    a.index = b.index;
    b.index = index;
    this.#heap[a.index] = a;
    this.#heap[b.index] = b;
  }
}
