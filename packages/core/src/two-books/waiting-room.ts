import { isLeft } from "fp-ts/lib/Either.js";
import { thrown } from "../account/reads.js";
import type { Call } from "../contract/call.js";
import type { AsyncResult } from "../result.js";
import { withDeadline } from "../time/deadline.js";
import type { Origin } from "./links.js";
import type { Books } from "./parts.js";

const MAX_HELD = 10_000;
const MAX_WAIT_MS = 10_000;

/** How to pass on one kind of pushed row. */
export interface Passage<A> {
  /** How long to wait for another push to tell a row's origin, before asking the venue. */
  readonly graceMs: number;
  readonly detached: boolean | undefined;
  /** Rows in one lane keep their order. */
  laneOf(row: A): string;
  originOf(row: A): Origin | undefined;
  trace(rows: readonly A[], call: Call): AsyncResult<unknown>;
  show(row: A, origin: Origin): A;
  deliver(rows: A[]): void;
  /** Rows were given up, and must be fetched instead. */
  onGap(): void;
}

/** Holds a pushed row until it is known whose id it should bear. Under the wrong one, a trade would count twice. */
export class WaitingRoom<A> {
  private readonly books: Books;
  private readonly passage: Passage<A>;
  private readonly controller = new AbortController();
  private held: A[] = [];
  private isAsking = false;
  private isDue = false;

  constructor(books: Books, passage: Passage<A>) {
    this.books = books;
    this.passage = passage;
    books.links.listeners.add(this.recheck);
  }

  add(rows: readonly A[]): void {
    this.held = this.held.concat(rows);
    this.release();
    if (this.held.length > MAX_HELD) this.giveUp(this.held);
    if (this.held.length > 0 && !this.isAsking) void this.ask();
  }

  close(): void {
    this.held = [];
    this.books.links.listeners.delete(this.recheck);
    this.controller.abort();
  }

  /** Deferred, as the links are in the middle of a change when they call it. */
  private readonly recheck = (): void => {
    if (this.held.length === 0 || this.isDue) return;
    this.isDue = true;
    queueMicrotask(() => {
      this.isDue = false;
      this.release();
    });
  };

  private release(): void {
    const { laneOf, originOf, show, deliver } = this.passage;
    const blocked = new Set<string>();
    const ready: A[] = [];
    this.held = this.held.filter((row) => {
      const origin = blocked.size > 0 && blocked.has(laneOf(row)) ? undefined : originOf(row);
      if (origin) ready.push(show(row, origin));
      else blocked.add(laneOf(row));
      return !origin;
    });
    if (ready.length > 0) deliver(ready);
  }

  private async ask(): Promise<void> {
    const { lifetime } = this.books;
    const { graceMs, detached, trace, originOf } = this.passage;
    const call = { signal: this.controller.signal, detached };
    this.isAsking = true;
    while (this.held.length > 0) {
      const rows = this.held;
      const alive = graceMs > 0 ? await lifetime.sleep(graceMs, call) : lifetime.check(call.signal);
      if (isLeft(alive)) return;
      await withDeadline(lifetime, call, MAX_WAIT_MS, (bounded) => trace(rows, bounded).catch(thrown));
      if (isLeft(lifetime.check(call.signal))) return;
      this.giveUp(rows.filter((row) => !originOf(row)));
    }
    this.isAsking = false;
  }

  private giveUp(rows: readonly A[]): void {
    const lost = new Set(rows);
    this.held = this.held.filter((row) => !lost.has(row));
    this.release();
    if (lost.size > 0) this.passage.onGap();
  }
}
