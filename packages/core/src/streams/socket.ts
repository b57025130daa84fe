import { isLeft, left, right } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import type { Sink, Subscription } from "../contract/streams.js";
import { ABORTED, type Sent, timedOut } from "../http/transport.js";
import { type AsyncResult, done, fail, type Result } from "../result.js";
import { DETACHED } from "../time/clock.js";
import { ASKED_TO_LEAVE, Connection } from "./connection.js";
import type { Lifeline } from "./lifeline.js";
import { LEAST_SPAN_MS } from "./patience.js";
import type { SocketParts } from "./socket-parts.js";
import type { Inbound, Socket, SocketProtocol, Topic } from "./socket-protocol.js";
import { Topics } from "./topics.js";

const NOT_READY: Sent = left({
  kind: "unavailable",
  message: "The socket is down, so nothing was sent.",
  sent: false,
});
const CUT_OFF: Sent = left({
  kind: "unavailable",
  message: "The socket closed before the reply.",
  sent: true,
});

/** A self-healing socket that carries subscriptions, requests or both. */
export class TopicSocket implements Socket {
  private readonly name: string;
  private readonly parts: SocketParts;
  private readonly connection: Connection;
  private readonly topics: Topics;
  private readonly awaitingReady = new Set<(result: Result<void>) => void>();
  private readonly awaitingReply = new Map<string, (sent: Sent) => void>();
  private carriesRequests = false;
  private isHeldByRequests = false;
  /** Set while a connection that the venue will close is kept for the replies that are due on it. */
  private cancelLeaving: (() => void) | undefined;

  constructor(protocol: SocketProtocol, parts: SocketParts, lifeline?: Lifeline) {
    this.name = protocol.name;
    this.parts = parts;
    this.connection = new Connection(protocol, parts, {
      windowMs: lifeline?.windowMs,
      onReady: () => {
        this.topics.onReady();
        for (const settle of this.awaitingReady) settle(done);
      },
      onFrame: (inbound, frame, text) => {
        this.receive(inbound, frame, text);
        lifeline?.onHeard?.();
      },
      onLost: () => {
        this.cancelLeaving?.();
        this.cancelLeaving = undefined;
        this.topics.onLost();
        for (const settle of this.awaitingReply.values()) settle(CUT_OFF);
      },
      onFailed: (error) => {
        this.topics.onFailed(error);
        for (const settle of this.awaitingReady) settle(left(error));
      },
    });
    this.topics = new Topics(protocol, parts, this.connection, () => this.review(), lifeline?.windowMs);
    parts.lifetime.onEnd(undefined, () => {
      this.connection.stop();
      this.topics.halt();
    });
  }

  subscribe<A>(topic: Topic<A>, sink: Sink<A>): Subscription {
    this.parts.venueClock.notice();
    const subscription = this.topics.add(topic, sink);
    this.connection.start(Math.min(LEAST_SPAN_MS, this.parts.config.streams.silenceMs));
    return subscription;
  }

  async ready({ signal, detached }: Call): AsyncResult<void> {
    const { lifetime, config } = this.parts;
    const alive = lifetime.check(signal);
    this.carriesRequests = true;
    this.isHeldByRequests ||= !detached;
    this.review();
    if (isLeft(alive) || this.connection.isReady) return alive;
    return new Promise((resolve) => {
      const settle = (result: Result<void>): void => {
        cancelTimer();
        stopListening();
        this.awaitingReady.delete(settle);
        resolve(result);
      };
      const message = `The ${this.name} socket was not ready within ${config.timeoutMs} ms, so nothing was sent.`;
      const cancelTimer = lifetime.clock.after(config.timeoutMs, () => settle(fail("unavailable", message)), {
        detached,
      });
      const stopListening = lifetime.onEnd(signal, () => settle(lifetime.check(signal)));
      this.awaitingReady.add(settle);
      this.connection.start();
    });
  }

  async request(requestId: string, frame: string, { signal, detached }: Call): Promise<Sent> {
    const { lifetime, config } = this.parts;
    const sentAt = lifetime.clock.monotonic();
    if (!this.connection.send(frame)) return NOT_READY;
    return new Promise((resolve) => {
      const settle = (sent: Sent): void => {
        cancelTimer();
        stopListening();
        this.awaitingReply.delete(requestId);
        resolve(sent);
      };
      const expire = (): void => {
        settle(timedOut(config.timeoutMs));
        // Waiting for the heartbeat to notice would send the next cancels into the same void.
        if (!this.connection.hasHeardSince(sentAt)) this.connection.drop("a request went unanswered");
      };
      const cancelTimer = lifetime.clock.after(config.timeoutMs, expire, { detached });
      const stopListening = lifetime.onEnd(signal, () => settle(ABORTED));
      this.awaitingReply.set(requestId, settle);
    });
  }

  /** The connection lasts while anyone uses it, and keeps the program running while anyone waits for it. */
  private review(): void {
    if (this.topics.isEmpty() && !this.carriesRequests) this.connection.stop();
    else this.connection.setDetached(!this.isHeldByRequests && this.topics.isDetached());
  }

  private receive(inbound: Inbound, frame: unknown, body: string): void {
    if (inbound.kind === "data") this.topics.onData(inbound.topic, frame);
    else if (inbound.kind === "subscribed") this.topics.onSubscribed(inbound.requestId, inbound.refusal);
    else if (inbound.kind === "ended") this.topics.onEnded(inbound.topic, inbound.refusal);
    else if (inbound.kind === "reconnect") this.leave();
    else if (inbound.kind === "reply") {
      const header = (name: string): string | undefined => {
        const [, value] = Object.entries(inbound.headers).find(([key]) => key.toLowerCase() === name) ?? [];
        return typeof value === "string" ? value : undefined;
      };
      this.awaitingReply.get(inbound.requestId)?.(right({ status: inbound.status ?? 200, body, header }));
      if (inbound.isLast) this.connection.drop(ASKED_TO_LEAVE);
      else if (this.cancelLeaving) this.leave();
    }
  }

  /** To cut a request off would leave its outcome unknown, so replies are waited for, but not for ever. */
  private leave(): void {
    const { lifetime, config } = this.parts;
    const drop = (): unknown => this.connection.isReady && this.connection.drop(ASKED_TO_LEAVE);
    if (this.awaitingReply.size === 0) drop();
    else this.cancelLeaving ??= lifetime.clock.after(config.timeoutMs, drop, DETACHED);
  }
}
