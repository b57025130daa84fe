import { isLeft } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import type { ExchangeError } from "../errors.js";
import { type AsyncResult, ok, type Result } from "../result.js";
import { backoffMs } from "../time/backoff.js";
import { type Clock, DETACHED } from "../time/clock.js";
import { sideCall, willPass } from "./side-call.js";
import type { Topic } from "./socket-protocol.js";

export type Reader = ReturnType<Topic<unknown>["reader"]>;

/** Who a catch-up reports to, once. */
export interface CatchUpOwner {
  /** `read` has taken the snapshot and the frames that were held, and has given `values`. */
  onCaughtUp(read: Reader, values: readonly unknown[]): void;
  onFailed(error: ExchangeError): void;
}

/** The oldest go first. A snapshot that would need them is outdated, as the reader will say. */
const MAX_HELD_FRAMES = 1000;
const MAX_PAUSE_MS = 15_000;
/** So many snapshots that are refused or do not fit take some ten seconds, which no lag explains. */
const MAX_MISSES = 8;
/** How long a topic that may be quiet is given to send its first frame. */
const QUIET_MS = 1000;

/** The start of one subscription to changes: holds its frames back until a snapshot fits them. */
export class CatchUp {
  hasStarted = false;
  private readonly topic: Topic<unknown>;
  private readonly clock: Clock;
  private readonly owner: CatchUpOwner;
  private readonly held: unknown[] = [];
  private readonly ending = new AbortController();
  private cancelTimer: (() => void) | undefined;
  private misses = 0;

  constructor(topic: Topic<unknown>, clock: Clock, owner: CatchUpOwner) {
    this.topic = topic;
    this.clock = clock;
    this.owner = owner;
  }

  /** Stands in for the topic's reader. */
  readonly hold: Reader = (frame) => {
    if (this.held.push(frame) > MAX_HELD_FRAMES) this.held.shift();
    this.start();
    return ok(undefined);
  };

  /** Starts shortly, even if no frame comes. */
  startAnyway(): void {
    if (!this.hasStarted) this.cancelTimer ??= this.clock.after(QUIET_MS, () => this.start(), DETACHED);
  }

  stop(): void {
    this.cancelTimer?.();
    this.ending.abort();
  }

  private start(): void {
    if (this.hasStarted) return;
    this.hasStarted = true;
    this.cancelTimer?.();
    void this.attempt(1);
  }

  private async attempt(count: number): Promise<void> {
    const { topic, ending } = this;
    const fetch = async (call: Call): AsyncResult<unknown> => topic.snapshot?.(call) ?? ok(undefined);
    const snapshot = await sideCall(`The snapshot of ${topic.name}`, fetch, ending.signal);
    if (ending.signal.aborted) return;
    const read = topic.reader();
    const values = isLeft(snapshot) ? snapshot : readAll(read, [snapshot.right, ...this.held]);
    if (!isLeft(values)) return this.owner.onCaughtUp(read, values.right);
    const isOutage = isLeft(snapshot) && willPass(snapshot.left);
    if (!isOutage && ++this.misses >= MAX_MISSES) return this.owner.onFailed(values.left);
    const pauseMs = backoffMs(this.clock, count, MAX_PAUSE_MS);
    this.cancelTimer = this.clock.after(pauseMs, () => this.attempt(count + 1), DETACHED);
  }
}

function readAll(read: Reader, frames: readonly unknown[]): Result<unknown[]> {
  const values: unknown[] = [];
  for (const frame of frames) {
    const value = read(frame);
    if (isLeft(value)) return value;
    if (value.right !== undefined) values.push(value.right);
  }
  return ok(values);
}
