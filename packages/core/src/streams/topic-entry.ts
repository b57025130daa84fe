import type { Sink } from "../contract/streams.js";
import type { Clock } from "../time/clock.js";
import { Patience } from "./patience.js";
import type { Topic } from "./socket-protocol.js";

/** One subscription of a socket, and all who share it. */
export class TopicEntry {
  readonly topic: Topic<unknown>;
  readonly sinks: Set<Sink<unknown>> = new Set();
  /** Count the requests that the venue has refused, and the frames that could not be used. */
  readonly acceptance: Patience;
  readonly readability: Patience;
  read: ReturnType<Topic<unknown>["reader"]>;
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

  constructor(topic: Topic<unknown>, clock: Clock) {
    this.topic = topic;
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

  interrupt(): void {
    this.isLive = false;
    this.state = undefined;
    for (const sink of this.sinks) sink.stale();
  }
}
