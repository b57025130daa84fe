import { isLeft } from "fp-ts/lib/Either.js";
import type { Sink, Subscription } from "../contract/streams.js";
import { amendError, ExchangeError, isTransient } from "../errors.js";
import type { Refusal } from "../http/protocol.js";
import type { Scrub } from "../http/secrets.js";
import { type Clock, DETACHED, every } from "../time/clock.js";
import type { SleepWatch } from "../time/sleep-watch.js";
import type { Connection } from "./connection.js";
import { stepMs } from "./lifeline.js";
import type { SocketParts } from "./socket-parts.js";
import type { SocketProtocol, Topic } from "./socket-protocol.js";
import { TopicEntry } from "./topic-entry.js";
import { TopicRequests } from "./topic-requests.js";

/** How often in a row a topic may go unconfirmed before that is more than bad luck. */
const MAX_TRIES = 3;

/** The subscriptions of one socket: shared, confirmed, watched for silence and renewed. */
export class Topics {
  private readonly requests: TopicRequests;
  /** Set on a socket with a key, which a frame may repeat. */
  private readonly scrub: Scrub | undefined;
  private readonly connection: Connection;
  private readonly clock: Clock;
  private readonly sleeps: SleepWatch;
  /** Called when a subscriber has come or gone. */
  private readonly onChange: () => void;
  private readonly silenceMs: number;
  private readonly confirmMs: number;
  private readonly entries = new Map<string, TopicEntry>();
  private stopWatchdog: (() => void) | undefined;

  constructor(
    protocol: SocketProtocol,
    { config, lifetime, scrub }: SocketParts,
    connection: Connection,
    onChange: () => void,
    windowMs: number | undefined,
  ) {
    this.requests = new TopicRequests(protocol, connection, lifetime.clock, (entry, error) =>
      this.fail(entry, error),
    );
    this.scrub = protocol.key && scrub;
    this.connection = connection;
    this.clock = lifetime.clock;
    this.sleeps = lifetime.sleeps;
    this.onChange = onChange;
    const { silenceMs } = config.streams;
    // A lifeline's topic never speaks, and to renew it would be to let go of it for a moment.
    this.silenceMs = windowMs === undefined ? silenceMs : Number.POSITIVE_INFINITY;
    this.confirmMs = Math.min(config.timeoutMs, windowMs === undefined ? silenceMs : stepMs(windowMs));
  }

  isEmpty(): boolean {
    return this.entries.size === 0;
  }

  /** Whether no subscriber keeps the program running. */
  isDetached(): boolean {
    for (const { sinks } of this.entries.values()) for (const sink of sinks) if (!sink.detached) return false;
    return true;
  }

  add(topic: Topic<unknown>, sink: Sink<unknown>): Subscription {
    const known = this.entries.get(topic.name);
    const entry = known ?? new TopicEntry(topic, this.clock);
    if (!known) entry.joinedLate = this.connection.isReady;
    entry.sinks.add(sink);
    this.entries.set(topic.name, entry);
    this.stopWatchdog ??= every(this.clock, this.confirmMs / 4, () => this.patrol());
    this.onChange();
    if (!known) this.requests.subscribe(entry);
    else if (entry.isLive) {
      sink.live();
      if (entry.state !== undefined) sink.next(entry.state);
    }
    return {
      stop: () => entry.sinks.delete(sink) && (entry.sinks.size === 0 ? this.remove(entry) : this.onChange()),
      renew: () => entry.isLive && this.restart(entry, "REST had events that were never pushed"),
    };
  }

  onReady(): void {
    for (const entry of this.entries.values()) this.requests.subscribe(entry);
  }

  onLost(): void {
    for (const entry of this.entries.values()) {
      entry.tries = 0;
      entry.joinedLate = entry.isRequested = false;
      entry.halt();
      entry.interrupt();
    }
  }

  /** Calls off the retries and snapshots that are under way. */
  halt(): void {
    for (const entry of this.entries.values()) entry.halt();
  }

  onFailed(error: ExchangeError): void {
    for (const entry of this.entries.values()) this.fail(entry, error);
  }

  onData(name: string, frame: unknown): void {
    const entry = this.entries.get(name);
    const read = entry?.read(frame);
    if (!entry || !read) return;
    if (isLeft(read)) this.onUnreadable(entry, read.left);
    else if (read.right !== undefined) entry.deliver(read.right);
  }

  onSubscribed(requestId: string, refusal: Refusal | undefined): void {
    const entry = this.withRequest(requestId);
    if (!entry) return;
    if (refusal)
      this.onRefused(entry, this.connection.errorOf(`The subscription to ${entry.topic.name}`, refusal));
    else this.requests.acknowledge(entry);
  }

  onEnded(name: string, refusal: Refusal | undefined): void {
    const entry = this.entries.get(name);
    if (!entry?.isRequested || entry.hasEnded) return;
    const error = refusal && this.connection.errorOf(`The subscription to ${name}`, refusal);
    const reason = error?.message ?? "the venue ended it";
    if (error && !isTransient(error)) this.fail(entry, error);
    else if (entry.isImplicit) this.restart(entry, reason);
    else {
      entry.isRequested = false;
      this.renewAfter(entry.noteEnding(), entry, reason);
      entry.hasEnded = true;
    }
  }

  private onRefused(entry: TopicEntry, error: ExchangeError): void {
    if (entry.acceptance.noteRefusal() && !isTransient(error)) this.fail(entry, error);
    else this.renewAfter(entry.acceptance.pauseMs(), entry, error.message);
  }

  /** One lost delta is common, and is made good at once. */
  private onUnreadable(entry: TopicEntry, error: ExchangeError): void {
    const { readability } = entry;
    if (readability.noteRefusal()) this.fail(entry, error);
    else if (readability.refusals === 1) this.renew(entry, error.message);
    else this.renewAfter(readability.pauseMs(), entry, error.message);
  }

  private renewAfter(ms: number, entry: TopicEntry, reason: string): void {
    entry.tries = 0;
    entry.halt();
    entry.interrupt();
    const retry = (): unknown => this.connection.isReady && this.renew(entry, reason);
    entry.cancelRetry = this.clock.after(ms, retry, DETACHED);
  }

  private withRequest(requestId: string): TopicEntry | undefined {
    for (const entry of this.entries.values()) if (entry.requestId === requestId) return entry;
    return undefined;
  }

  /** Only a new connection can restart a topic that flows without being asked for. */
  private restart(entry: TopicEntry, reason: string): void {
    if (entry.isImplicit) this.connection.drop(`${entry.topic.name}: ${reason}`);
    else this.renew(entry, reason);
  }

  private renew(entry: TopicEntry, reason: string): void {
    entry.interrupt();
    this.requests.unsubscribe(entry);
    this.requests.subscribe(entry);
    this.connection.report("resubscribing", `${entry.topic.name}: ${reason}`);
  }

  private patrol(): void {
    this.sleeps.notice();
    const now = this.clock.monotonic();
    for (const entry of this.entries.values()) {
      // Frame limits are per connection, so a new one is quicker than a wait for an hourly limit.
      if (entry.withdraw && this.connection.pacer.isUsedUp(this.silenceMs, this.entries.size + 1))
        this.connection.drop("its allowance of subscriptions is used up");
      const patienceMs = entry.patienceMs(this.confirmMs, this.silenceMs);
      if (!this.connection.isReady || now - entry.activeAt <= patienceMs) continue;
      if (entry.tries >= MAX_TRIES) this.escalate(entry);
      else this.renew(entry, `${entry.isLive ? "silent" : "unconfirmed"} for ${patienceMs} ms`);
    }
  }

  /** One new connection, and then an error, so that a dead topic cannot cut off its neighbours for ever. */
  private escalate(entry: TopicEntry): void {
    const reason = `The subscription to ${entry.topic.name} was neither confirmed nor refused in ${MAX_TRIES} tries`;
    if (entry.mayReconnect || (entry.joinedLate && !this.connection.hasHeardSince(entry.activeAt))) {
      entry.mayReconnect = false;
      this.connection.drop(reason);
    } else this.fail(entry, new ExchangeError("timeout", `${reason}. Check that the market is trading.`));
  }

  private fail(entry: TopicEntry, error: ExchangeError): void {
    const sinks = [...entry.sinks];
    entry.sinks.clear();
    this.remove(entry);
    const shown = this.scrub ? amendError(error, { message: this.scrub(error.message) }) : error;
    for (const sink of sinks) sink.fail(shown);
  }

  private remove(entry: TopicEntry): void {
    entry.isLive = false;
    this.entries.delete(entry.topic.name);
    this.requests.unsubscribe(entry);
    if (this.isEmpty()) {
      this.stopWatchdog?.();
      this.stopWatchdog = undefined;
    }
    this.onChange();
  }
}
