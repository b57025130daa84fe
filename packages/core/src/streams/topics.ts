import { isLeft } from "fp-ts/lib/Either.js";
import type { Sink, Subscription } from "../contract/streams.js";
import { ExchangeError, isTransient } from "../errors.js";
import type { Refusal } from "../http/protocol.js";
import { type Clock, every } from "../time/clock.js";
import type { Connection, SocketParts } from "./connection.js";
import type { SocketProtocol, Topic } from "./socket-protocol.js";

/** How often in a row a topic may go unconfirmed, or unreadable, before that is more than bad luck. */
const MAX_TRIES = 3;
const MAX_UNREADABLE = 5;
/** Events can be rare without anything being wrong, so their topics get this many times the patience. */
const QUIET_FACTOR = 10;

interface Entry {
  readonly topic: Topic<unknown>;
  readonly sinks: Set<Sink<unknown>>;
  read: ReturnType<Topic<unknown>["reader"]>;
  requestId: string | undefined;
  isLive: boolean;
  /** Whether a new connection is worth trying: it has worked, and none has been tried for it since. */
  mayReconnect: boolean;
  /** When it was subscribed or last gave a value, on the monotonic clock. */
  activeAt: number;
  tries: number;
  unreadable: number;
  /** The current value of a state topic, for those who join later. */
  state: unknown;
}

/** The subscriptions of one socket: shared, confirmed, watched for silence and renewed. */
export class Topics {
  private readonly protocol: SocketProtocol;
  private readonly connection: Connection;
  private readonly clock: Clock;
  /** Called when a subscriber has come or gone. */
  private readonly onChange: () => void;
  private readonly silenceMs: number;
  private readonly confirmMs: number;
  private readonly entries = new Map<string, Entry>();
  private requestCount = 0;
  private stopWatchdog: (() => void) | undefined;

  constructor(
    protocol: SocketProtocol,
    { config, lifetime }: SocketParts,
    connection: Connection,
    onChange: () => void,
  ) {
    this.protocol = protocol;
    this.connection = connection;
    this.clock = lifetime.clock;
    this.onChange = onChange;
    this.silenceMs = config.streams.silenceMs;
    this.confirmMs = Math.min(config.timeoutMs, this.silenceMs);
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
    const entry = known ?? newEntry(topic);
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
      interrupt(entry);
    }
  }

  onFailed(error: ExchangeError): void {
    for (const entry of this.entries.values()) this.fail(entry, error);
  }

  onData(name: string, frame: unknown): void {
    const entry = this.entries.get(name);
    const read = entry?.read(frame);
    if (!entry || !read) return;
    if (isLeft(read)) {
      if (++entry.unreadable === MAX_UNREADABLE) this.fail(entry, read.left);
      else this.renew(entry, read.left.message);
    } else if (read.right !== undefined) {
      entry.unreadable = 0;
      entry.activeAt = this.clock.monotonic();
      if (entry.topic.kind === "state") entry.state = read.right;
      confirm(entry);
      for (const sink of entry.sinks) sink.next(read.right);
    }
  }

  onSubscribed(requestId: string, refusal: Refusal | undefined): void {
    const entry = this.withRequest(requestId);
    if (!entry) return;
    const error = refusal && this.connection.errorOf(`The subscription to ${entry.topic.name}`, refusal);
    if (error && !isTransient(error)) this.fail(entry, error);
    else if (!error && entry.topic.kind === "events") {
      // Data that came before this may belong to the old subscription, with a gap after it.
      entry.isLive = false;
      confirm(entry);
    }
  }

  private withRequest(requestId: string): Entry | undefined {
    for (const entry of this.entries.values()) if (entry.requestId === requestId) return entry;
    return undefined;
  }

  private request(entry: Entry): void {
    entry.requestId = String(++this.requestCount);
    entry.read = entry.topic.reader();
    entry.activeAt = this.clock.monotonic();
    if (!this.connection.send(this.protocol.subscribe(entry.topic.name, entry.requestId))) return;
    entry.tries++;
    if (entry.topic.kind === "unacknowledged") confirm(entry);
  }

  private renew(entry: Entry, reason: string): void {
    interrupt(entry);
    this.connection.send(this.protocol.unsubscribe(entry.topic.name));
    this.request(entry);
    this.connection.report("resubscribing", `${entry.topic.name}: ${reason}`);
  }

  private patrol(): void {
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
  private escalate(entry: Entry): void {
    const reason = `The subscription to ${entry.topic.name} was neither confirmed nor refused in ${MAX_TRIES} tries`;
    if (entry.mayReconnect) {
      entry.mayReconnect = false;
      this.connection.drop(reason);
    } else this.fail(entry, new ExchangeError("timeout", `${reason}. Check that the market is trading.`));
  }

  private fail(entry: Entry, error: ExchangeError): void {
    const sinks = [...entry.sinks];
    entry.sinks.clear();
    this.remove(entry);
    for (const sink of sinks) sink.fail(error);
  }

  private remove(entry: Entry): void {
    entry.isLive = false;
    this.entries.delete(entry.topic.name);
    this.connection.send(this.protocol.unsubscribe(entry.topic.name));
    if (this.isEmpty()) {
      this.stopWatchdog?.();
      this.stopWatchdog = undefined;
    }
    this.onChange();
  }
}

function newEntry(topic: Topic<unknown>): Entry {
  return {
    topic,
    sinks: new Set(),
    read: topic.reader(),
    requestId: undefined,
    isLive: false,
    mayReconnect: false,
    activeAt: 0,
    tries: 0,
    unreadable: 0,
    state: undefined,
  };
}

function confirm(entry: Entry): void {
  if (entry.isLive) return;
  entry.isLive = entry.mayReconnect = true;
  entry.tries = 0;
  for (const sink of entry.sinks) sink.live();
}

function interrupt(entry: Entry): void {
  entry.isLive = false;
  entry.state = undefined;
  for (const sink of entry.sinks) sink.stale();
}
