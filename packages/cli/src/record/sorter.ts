import type { Entry } from "./recording.js";

/** Trades and books travel apart, and one overtakes the other. Held for a moment, they can be put in order. */
export class Sorter {
  #held: { readonly entry: Entry; readonly place: number; readonly arrivedAt: number }[] = [];
  readonly #latest = { trade: 0, book: 0 };

  add(entry: Entry, arrivedAt: number): void {
    // Within one stream the order of arrival is the true one, whatever the times say.
    const stream = "trade" in entry ? "trade" : "book";
    this.#latest[stream] = Math.max(this.#latest[stream], entry.time);
    this.#held.push({ entry, place: this.#latest[stream], arrivedAt });
  }

  /** Gives up, in order, all that had arrived by some moment and all that belongs before it. */
  take(arrivedBy: number = Number.POSITIVE_INFINITY): Entry[] {
    const sorted = this.#held.toSorted((a, b) => a.place - b.place);
    const due = sorted.findLastIndex(({ arrivedAt }) => arrivedAt <= arrivedBy) + 1;
    this.#held = sorted.slice(due);
    return sorted.slice(0, due).map(({ entry }) => entry);
  }
}
