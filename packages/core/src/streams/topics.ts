import { isLeft } from "fp-ts/lib/Either.js";
import type { Sink, Subscription } from "../contract/streams.js";
import { ExchangeError, isTransient } from "../errors.js";
import type { Refusal } from "../http/protocol.js";
import { ok } from "../result.js";
import { type Clock, DETACHED, every } from "../time/clock.js";
import type { SleepWatch } from "../time/sleep-watch.js";
import type { Connection } from "./connection.js";
import { stepMs } from "./lifeline.js";
import type { SocketParts } from "./socket-parts.js";
import type { SocketProtocol, Topic } from "./socket-protocol.js";
import { TopicEntry } from "./topic-entry.js";

/** How often in a row a topic may go unconfirmed before that is more than bad luck. */
const MAX_TRIES = 3;
/** Events can be rare without anything being wrong, so their topics get this many times the patience. */
const QUIET_FACTOR = 10;

/** The subscriptions of one socket: shared, confirmed, watched for silence and renewed. */
export class Topics {
  private readonly protocol: SocketProtocol;
  private readonly connection: Connection;
  private readonly clock: Clock;
  private readonly sleeps: SleepWatch;
  /** Called when a subscriber has come or gone. */
  private readonly onChange: () => void;
  private readonly silenceMs: number;
  private readonly confirmMs: number;
  private readonly entries = new Map<string, TopicEntry>();
  private requestCount = 0;
  private stopWatchdog: (() => void) | undefined;

  constructor(
    protocol: SocketProtocol,
    { config, lifetime }: SocketParts,
    connection: Connection,
    onChange: () => void,
    windowMs: number | undefined,
  ) {
    this.protocol = protocol;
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
    if (!known) this.request(entry);
    else if (entry.isLive) {
      sink.live();
      if (entry.state !== undefined) sink.next(entry.state);
    }
    return {
      stop: () => entry.sinks.delete(sink) && (entry.sinks.size === 0 ? this.remove(entry) : this.onChange()),
      renew: () => entry.isLive && this.renew(entry, "REST had events that were never pushed"),
    };
  }

  onReady(): void {
    for (const entry of this.entries.values()) this.request(entry);
  }

  onLost(): void {
    for (const entry of this.entries.values()) {
      entry.tries = 0;
      entry.joinedLate = false;
      entry.interrupt();
    }
  }

  onFailed(error: ExchangeError): void {
    for (const entry of this.entries.values()) this.fail(entry, error);
  }

  onData(name: string, frame: unknown): void {
    const entry = this.entries.get(name);
    const read = entry?.read(frame);
    if (!entry || !read) return;
    if (isLeft(read)) this.onUnreadable(entry, read.left);
    else if (read.right !== undefined) {
      entry.readability.noteSuccess();
      entry.activeAt = this.clock.monotonic();
      if (entry.topic.kind === "state") entry.state = read.right;
      entry.confirm();
      for (const sink of entry.sinks) sink.next(read.right);
    }
  }

  onSubscribed(requestId: string, refusal: Refusal | undefined): void {
    const entry = this.withRequest(requestId);
    if (!entry) return;
    if (refusal)
      this.onRefused(entry, this.connection.errorOf(`The subscription to ${entry.topic.name}`, refusal));
    else if (entry.topic.kind === "events") {
      // Data that came before this may belong to the old subscription, with a gap after it.
      entry.isLive = false;
      entry.confirm();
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
    entry.requestId = undefined;
    entry.read = () => ok(undefined);
    entry.interrupt();
    const retry = (): unknown => this.connection.isReady && this.renew(entry, reason);
    entry.cancelRetry = this.clock.after(ms, retry, DETACHED);
  }

  private withRequest(requestId: string): TopicEntry | undefined {
    for (const entry of this.entries.values()) if (entry.requestId === requestId) return entry;
    return undefined;
  }

  private request(entry: TopicEntry): void {
    entry.cancelRetry?.();
    entry.requestId = String(++this.requestCount);
    entry.read = entry.topic.reader();
    entry.activeAt = this.clock.monotonic();
    if (!this.connection.send(this.protocol.subscribe(entry.topic.name, entry.requestId))) return;
    entry.tries++;
    if (entry.topic.kind === "unacknowledged") entry.confirm();
  }

  private renew(entry: TopicEntry, reason: string): void {
    entry.interrupt();
    this.connection.send(this.protocol.unsubscribe(entry.topic.name));
    this.request(entry);
    this.connection.report("resubscribing", `${entry.topic.name}: ${reason}`);
  }

  private patrol(): void {
    this.sleeps.notice();
    const now = this.clock.monotonic();
    for (const entry of this.entries.values()) {
      const liveMs = this.silenceMs * (entry.topic.kind === "state" ? 1 : QUIET_FACTOR);
      const patienceMs = entry.isLive ? liveMs : this.confirmMs;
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
    for (const sink of sinks) sink.fail(error);
  }

  private remove(entry: TopicEntry): void {
    entry.isLive = false;
    entry.cancelRetry?.();
    this.entries.delete(entry.topic.name);
    this.connection.send(this.protocol.unsubscribe(entry.topic.name));
    if (this.isEmpty()) {
      this.stopWatchdog?.();
      this.stopWatchdog = undefined;
    }
    this.onChange();
  }
}
