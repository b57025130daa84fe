import type { Sink } from "../contract/streams.js";
import { ok } from "../result.js";
import { backoffMs } from "../time/backoff.js";
import type { Clock } from "../time/clock.js";
import type { CatchUp, Reader } from "./catch-up.js";
import { Patience } from "./patience.js";
import type { Topic } from "./socket-protocol.js";

/** Events can be rare without anything being wrong, so their topics get this many times the patience. */
const QUIET_FACTOR = 10;
/** Venues count subscriptions, so a topic that keeps being ended is asked for ever more rarely. */
const MAX_ENDED_PAUSE_MS = 60_000;

/** One subscription of a socket, and all who share it. */
export class TopicEntry {
  readonly topic: Topic<unknown>;
  readonly sinks: Set<Sink<unknown>> = new Set();
  /** Count the requests that the venue has refused, and the frames that could not be used. */
  readonly acceptance: Patience;
  readonly readability: Patience;
  read: Reader;
  requestId: string | undefined;
  isLive = false;
  /** Whether a new connection is worth trying: it has worked, and none has been tried for it since. */
  mayReconnect = false;
  /** Set while it is on a connection that was opened before it, and which may have been dead by then. */
  joinedLate = false;
  /** When it was subscribed or last gave a value, on the monotonic clock. */
  activeAt = 0;
  /** How many requests in a row have had no answer. */
  tries = 0;
  /** The current value of a state topic, for those who join later. */
  state: unknown;
  /** Ends the pause after a refusal. */
  cancelRetry: (() => void) | undefined;
  /** Set while its request waits for room under the frame limits, and takes it back. */
  withdraw: (() => void) | undefined;
  catchUp: CatchUp | undefined;
  /** Whether a request has gone out on this connection, and no unsubscription is on its way after it. */
  isRequested = false;
  isAcknowledged = false;
  /** Set if it flows without being asked for. */
  isImplicit = false;
  /** Set during the pause after the venue has ended it. */
  hasEnded = false;
  private readonly clock: Clock;
  private endings = 0;
  private endedAt = Number.NEGATIVE_INFINITY;

  constructor(topic: Topic<unknown>, clock: Clock) {
    this.topic = topic;
    this.clock = clock;
    this.read = topic.reader();
    this.acceptance = new Patience(clock);
    this.readability = new Patience(clock);
  }

  confirm(): void {
    if (this.isLive) return;
    this.isLive = this.mayReconnect = true;
    this.tries = 0;
    this.acceptance.noteSuccess();
    for (const sink of this.sinks) sink.live();
  }

  deliver(value: unknown): void {
    this.readability.noteSuccess();
    this.activeAt = this.clock.monotonic();
    if (this.topic.kind === "state") this.state = value;
    this.confirm();
    for (const sink of this.sinks) sink.next(value);
  }

  /** How long it may go without a confirmation or, once it is live, without a value. */
  patienceMs(confirmMs: number, silenceMs: number): number {
    const { kind, mayBeQuiet, snapshot } = this.topic;
    if (this.withdraw || this.hasEnded || this.catchUp?.hasStarted) return Infinity;
    // Changes that have stopped coming look like a quiet market, so a value that can be fetched is fetched again.
    if (mayBeQuiet && (this.isLive ? !snapshot : this.isAcknowledged)) return Infinity;
    if (!this.isLive) return confirmMs;
    if (kind === "state") return silenceMs;
    return this.isImplicit ? Infinity : silenceMs * QUIET_FACTOR;
  }

  /** Counts an ending by the venue, and returns how long to wait before subscribing again. */
  noteEnding(): number {
    const now = this.clock.monotonic();
    this.endings = now - this.endedAt > 2 * MAX_ENDED_PAUSE_MS ? 1 : this.endings + 1;
    this.endedAt = now;
    return backoffMs(this.clock, this.endings, MAX_ENDED_PAUSE_MS);
  }

  /** Calls off whatever is under way for it, and ignores its frames until it is requested again. */
  halt(): void {
    this.cancelRetry?.();
    this.withdraw?.();
    this.catchUp?.stop();
    this.requestId = this.withdraw = this.catchUp = undefined;
    this.isAcknowledged = this.hasEnded = false;
    this.read = () => ok(undefined);
  }

  interrupt(): void {
    this.isLive = false;
    this.state = undefined;
    for (const sink of this.sinks) sink.stale();
  }
}
