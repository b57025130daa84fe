import type { ExchangeError } from "../errors.js";
import type { Clock } from "../time/clock.js";
import { CatchUp } from "./catch-up.js";
import type { Connection } from "./connection.js";
import type { SocketProtocol } from "./socket-protocol.js";
import type { TopicEntry } from "./topic-entry.js";

/** Sends one socket's subscriptions and unsubscriptions, each in its turn, and readies a topic for its frames. */
export class TopicRequests {
  private readonly protocol: SocketProtocol;
  private readonly connection: Connection;
  private readonly clock: Clock;
  private readonly onFailed: (entry: TopicEntry, error: ExchangeError) => void;
  private count = 0;

  constructor(
    protocol: SocketProtocol,
    connection: Connection,
    clock: Clock,
    onFailed: (entry: TopicEntry, error: ExchangeError) => void,
  ) {
    this.protocol = protocol;
    this.connection = connection;
    this.clock = clock;
    this.onFailed = onFailed;
  }

  subscribe(entry: TopicEntry): void {
    entry.halt();
    const requestId = String(++this.count);
    if (!this.connection.isReady) return;
    const frame = this.protocol.subscribe(entry.topic.name, requestId);
    const send = (): void => this.begin(entry, requestId, frame);
    const { pacer } = this.connection;
    entry.withdraw = () => pacer.withdraw(send);
    if (frame === undefined) send();
    else pacer.add(send);
  }

  /** Sends nothing for a topic whose request never left. */
  unsubscribe(entry: TopicEntry): void {
    entry.halt();
    if (!entry.isRequested || !this.connection.isReady) return;
    entry.isRequested = false;
    const frame = this.protocol.unsubscribe(entry.topic.name);
    if (frame !== undefined) this.connection.pacer.add(() => this.connection.send(frame));
  }

  /** Takes in that the venue has accepted a topic. */
  acknowledge(entry: TopicEntry): void {
    entry.isAcknowledged = true;
    if (entry.topic.mayBeQuiet) entry.catchUp?.startAnyway();
    if (entry.topic.kind !== "events") return;
    // Data that came before this may belong to the old subscription, with a gap after it.
    entry.isLive = false;
    entry.confirm();
  }

  private begin(entry: TopicEntry, requestId: string, frame: string | undefined): void {
    entry.withdraw = undefined;
    entry.requestId = requestId;
    entry.catchUp = entry.topic.snapshot && this.catchUp(entry);
    entry.read = entry.catchUp?.hold ?? entry.topic.reader();
    entry.activeAt = this.clock.monotonic();
    entry.isRequested = true;
    entry.isImplicit = frame === undefined;
    if (frame !== undefined && !this.connection.send(frame)) return;
    entry.tries++;
    if (entry.topic.kind === "unacknowledged") entry.confirm();
    else if (entry.isImplicit) this.acknowledge(entry);
  }

  private catchUp(entry: TopicEntry): CatchUp {
    return new CatchUp(entry.topic, this.clock, {
      onCaughtUp: (read, values) => {
        entry.catchUp = undefined;
        entry.read = read;
        entry.activeAt = this.clock.monotonic();
        for (const value of entry.topic.kind === "state" ? values.slice(-1) : values)
          if (entry.read === read) entry.deliver(value);
      },
      onFailed: (error) => this.onFailed(entry, error),
    });
  }
}
