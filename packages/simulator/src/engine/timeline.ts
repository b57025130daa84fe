import type { Query } from "./inputs.js";

interface Row {
  readonly id: string;
  readonly symbol: string | undefined;
}

/** The first index that passes a test which, once passed, passes for every later item. */
export function firstIndex<A>(items: readonly A[], passes: (item: A) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(items[middle] as A)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Orders two ids, which are whole numbers without leading zeros. */
export function compareIds(a: string, b: string): number {
  return a.length - b.length || (a < b ? -1 : a > b ? 1 : 0);
}

/** Runs a query over rows in id order, looking only between two indexes. */
export function select<A extends Row>(
  rows: readonly A[],
  query: Query<A>,
  timeOf: (row: A) => number,
  from = 0,
  to: number = rows.length,
): A[] {
  const { afterId, beforeId, since = -Infinity, until = Infinity, limit = Infinity, where } = query;
  const first = afterId === undefined ? 0 : firstIndex(rows, ({ id }) => compareIds(id, afterId) > 0);
  const last = beforeId === undefined ? to : firstIndex(rows, ({ id }) => compareIds(id, beforeId) >= 0);
  const [start, end] = [Math.max(from, first), Math.min(to, last)];
  const found: A[] = [];
  for (let offset = 0; offset < end - start && found.length < limit; offset++) {
    const row = rows[query.newestFirst ? end - 1 - offset : start + offset] as A;
    const time = timeOf(row);
    if (time >= since && time < until && (!where || where(row))) found.push(row);
  }
  return found;
}

/** Rows in the order added, and for each the latest time so far, which is sorted even if the clock is not. */
interface Track<A> {
  readonly rows: A[];
  readonly latest: number[];
}

/** An append-only history that is searched by symbol, time and id without a scan. */
export class Timeline<A extends Row> {
  readonly #tracks = new Map<string | undefined, Track<A>>();
  readonly #timeOf: (row: A) => number;
  /** The furthest that the clock has ever been set back. */
  #setback = 0;

  constructor(timeOf: (row: A) => number) {
    this.#timeOf = timeOf;
  }

  add(row: A): void {
    this.#append(undefined, row);
    if (row.symbol !== undefined) this.#append(row.symbol, row);
  }

  select(query: Query<A>): A[] {
    const track = this.#tracks.get(query.symbol);
    if (!track) return [];
    const { since = -Infinity, until = Infinity } = query;
    const from = firstIndex(track.latest, (time) => time >= since);
    const to = firstIndex(track.latest, (time) => time >= until + this.#setback);
    return select(track.rows, query, this.#timeOf, from, to);
  }

  #append(key: string | undefined, row: A): void {
    const track = this.#tracks.get(key) ?? { rows: [], latest: [] };
    const time = this.#timeOf(row);
    const latest = Math.max(time, track.latest.at(-1) ?? time);
    this.#setback = Math.max(this.#setback, latest - time);
    track.rows.push(row);
    track.latest.push(latest);
    this.#tracks.set(key, track);
  }
}
