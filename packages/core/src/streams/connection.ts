import { isLeft } from "fp-ts/lib/Either.js";
import { parseJson } from "../codecs/json.js";
import { ExchangeError } from "../errors.js";
import type { ConnectionEvent } from "../events.js";
import type { Refusal } from "../http/protocol.js";
import { explain } from "../http/verdict.js";
import { Alarm } from "../time/alarm.js";
import { backoffMs } from "../time/backoff.js";
import { type Clock, DETACHED } from "../time/clock.js";
import { shield } from "../util/shield.js";
import { frameText } from "./frames.js";
import { startHeartbeat, startQuickHeartbeat } from "./heartbeat.js";
import { pauseMs, stepMs } from "./lifeline.js";
import { Login } from "./login.js";
import type { RawSocket } from "./raw-socket.js";
import type { SocketParts } from "./socket-parts.js";
import type { Inbound, SocketProtocol } from "./socket-protocol.js";
import { builtInOpener, reasonOf } from "./web-socket.js";

/** Who a connection reports to. */
export interface ConnectionOwner {
  /** Set on a lifeline: how long the venue lets it be down. */
  readonly windowMs: number | undefined;
  /** It is open and logged in. */
  onReady(): void;
  onFrame(inbound: Inbound, frame: unknown, text: string): void;
  /** It is down, and will be opened again. */
  onLost(): void;
  /** It has given up. */
  onFailed(error: ExchangeError): void;
}

/** A socket that has never opened probably has a wrong address. One that has is tried for ever. */
const MAX_FIRST_ATTEMPTS = 5;
const MAX_FIRST_BACKOFF_MS = 2000;
const MAX_BACKOFF_MS = 15_000;
/** A socket that drops sooner than this is still failing, and keeps backing off, as venues count connections. */
const STABLE_MS = 3000;
const SOCKET = "A socket from openSocket";

/** One WebSocket, kept open and logged in between `start` and `stop`. */
export class Connection {
  isReady = false;
  private readonly protocol: SocketProtocol;
  private readonly parts: SocketParts;
  private readonly clock: Clock;
  private readonly owner: ConnectionOwner;
  private readonly login: Login;
  private socket: RawSocket | undefined;
  /** Rises whenever a socket is given up, which silences that socket's late events. */
  private generation = 0;
  private running = false;
  private failures = 0;
  private hasAnswered = false;
  private graceUntil = 0;
  private readyAt = 0;
  private heardAt = 0;
  /** Until when, on the monotonic clock, a lifeline that is down may still be back in time. */
  private hurryUntil = Number.NEGATIVE_INFINITY;
  private detached = false;
  /** By turns the pause before a new attempt, and the deadline for opening and logging in. */
  private readonly alarm: Alarm;
  private stopHeartbeat: (() => void) | undefined;

  constructor(protocol: SocketProtocol, parts: SocketParts, owner: ConnectionOwner) {
    this.protocol = protocol;
    this.parts = parts;
    this.clock = parts.lifetime.clock;
    this.owner = owner;
    this.alarm = new Alarm(this.clock);
    this.login = new Login(parts.config, this.clock, parts.venueClock);
    // The venue may have closed a socket during a sleep, and word of that never arrives.
    parts.venueClock.onWake(() => {
      this.failures = 0;
      if (this.running) this.drop("the machine has slept");
    });
  }

  /** Says whether the socket, and the attempts to open it, let a finished program end. */
  setDetached(detached: boolean): void {
    this.detached = detached;
    this.alarm.setDetached(detached);
    shield(SOCKET, () => (detached ? this.socket?.unref?.() : this.socket?.ref?.()));
  }

  /** A socket that has never opened is tried five times, and for at least `graceMs`. */
  start(graceMs = 0): void {
    if (this.running) return;
    if (this.protocol.login && this.parts.config.apiKey === undefined) {
      const message = `The ${this.protocol.name} socket needs apiKey and apiSecret in the config.`;
      this.owner.onFailed(new ExchangeError("auth", message));
      return;
    }
    this.running = true;
    this.graceUntil = this.clock.monotonic() + graceMs;
    this.failures = 0;
    this.connect();
  }

  stop(reason?: string): void {
    if (!this.running) return;
    this.running = false;
    this.discard();
    this.report("closed", reason);
  }

  /** Sends now, if the socket is ready. Nothing is ever kept for a later connection. */
  send(frame: string): boolean {
    if (this.isReady) this.write(frame);
    return this.isReady;
  }

  /** Gives up the current socket and opens another. */
  drop(reason: string): void {
    const wasStable = this.isReady && this.clock.monotonic() - this.readyAt >= STABLE_MS;
    this.failures = wasStable ? 1 : this.failures + 1;
    const { windowMs } = this.owner;
    if (this.isReady && windowMs !== undefined) this.hurryUntil = this.clock.monotonic() + windowMs;
    this.discard();
    if (
      !this.hasAnswered &&
      this.failures >= MAX_FIRST_ATTEMPTS &&
      this.clock.monotonic() >= this.graceUntil
    ) {
      const message = `The ${this.protocol.name} socket could not be opened: ${reason}. Check streamUrl, the network and any proxy.`;
      this.giveUp(new ExchangeError("unavailable", message));
      return;
    }
    const maxPauseMs = Math.min(
      this.hasAnswered ? MAX_BACKOFF_MS : MAX_FIRST_BACKOFF_MS,
      this.parts.config.streams.silenceMs / 2,
      windowMs === undefined ? MAX_BACKOFF_MS : pauseMs(windowMs, this.isHurried()),
    );
    this.alarm.set(backoffMs(this.clock, this.failures, maxPauseMs), () => this.connect());
    this.owner.onLost();
    this.report("lost", reason);
  }

  /** Whether anything has come since a moment on the monotonic clock. */
  hasHeardSince(moment: number): boolean {
    return this.heardAt > moment;
  }

  report(state: ConnectionEvent["state"], reason?: string): void {
    this.parts.emit({ type: "connection", name: this.protocol.name, state, reason });
  }

  /** A venue's refusal as an error that is safe to show. */
  errorOf(subject: string, refusal: Refusal): ExchangeError {
    const words = explain({ ...refusal, message: this.parts.scrub(refusal.message) });
    return new ExchangeError(refusal.kind, `${subject} was refused: ${words}`, { code: refusal.code });
  }

  private isHurried(): boolean {
    return this.clock.monotonic() < this.hurryUntil;
  }

  private connect(): void {
    this.open().catch(() => {
      const message = `The address of the ${this.protocol.name} socket is not valid. Check streamUrl.`;
      if (this.parts.config.openSocket) this.drop("openSocket threw");
      else this.giveUp(new ExchangeError("config", message));
    });
  }

  private async open(): Promise<void> {
    const { generation } = this;
    const { config, network, venueClock } = this.parts;
    const isCurrent = (): boolean => generation === this.generation;
    const openSocket = await (config.openSocket ?? builtInOpener(network));
    venueClock.notice();
    if (!isCurrent()) return;
    const { windowMs } = this.owner;
    const limitMs = Math.min(config.timeoutMs, windowMs && this.isHurried() ? stepMs(windowMs) : Infinity);
    this.alarm.set(limitMs, () => this.drop(`not ready within ${limitMs} ms`));
    if (this.protocol.login) await venueClock.beforeSigning(DETACHED);
    if (!isCurrent()) return;
    const socket = openSocket(this.protocol.url);
    const whileCurrent =
      <A>(listener: (value: A) => void) =>
      (value: A): void => {
        if (isCurrent()) venueClock.notice();
        if (isCurrent()) listener(value);
      };
    this.socket = socket;
    socket.on(
      "open",
      whileCurrent<void>(() => this.logIn()),
    );
    socket.on(
      "message",
      whileCurrent<Buffer>((data) => this.receive(data)),
    );
    socket.on(
      "error",
      whileCurrent<Error>((error) => this.drop(reasonOf(error))),
    );
    socket.on(
      "close",
      whileCurrent<number>((code) => this.drop(`closed with code ${code}`)),
    );
    this.setDetached(this.detached);
    this.report("connecting");
  }

  private logIn(): void {
    if (this.protocol.login) this.write(this.protocol.login(this.login.signer()));
    else this.becomeReady();
  }

  /** A frame that could not be written counts as one that was lost on the way. */
  private write(frame: string): void {
    shield(SOCKET, () => this.socket?.send(frame));
  }

  private receive(data: Buffer): void {
    this.heardAt = this.clock.monotonic();
    const text = frameText(data);
    const frame = isLeft(text) ? text : parseJson(text.right, this.protocol.json);
    // There is no telling which topic an unreadable frame was for, so all start again.
    if (isLeft(frame)) this.drop(`a frame was unreadable: ${frame.left.message}`);
    else if (!isLeft(text)) this.dispatch(frame.right, text.right);
  }

  private dispatch(frame: unknown, text: string): void {
    const inbound = this.protocol.route(frame);
    if (inbound.kind === "ping") this.send(inbound.frame);
    else if (inbound.kind === "login") this.onLogin(inbound.refusal, inbound.mayBeLate);
    else if (this.isReady) this.owner.onFrame(inbound, frame, text);
  }

  private onLogin(refusal: Refusal | undefined, mayBeLate = false): void {
    if (this.isReady) return;
    this.hasAnswered = true;
    const error = refusal && this.errorOf(`The login on the ${this.protocol.name} socket`, refusal);
    if (!error) this.becomeReady();
    else if (this.login.noteRefusal(error, mayBeLate)) this.giveUp(error);
    else this.drop(error.message);
  }

  private becomeReady(): void {
    this.isReady = this.hasAnswered = true;
    this.readyAt = this.heardAt = this.clock.monotonic();
    this.login.noteSuccess();
    this.alarm.clear();
    const { protocol, parts, owner } = this;
    this.stopHeartbeat =
      owner.windowMs === undefined
        ? startHeartbeat(protocol, parts, this)
        : startQuickHeartbeat(protocol, parts, this, owner.windowMs);
    owner.onReady();
    this.report("open");
  }

  private giveUp(error: ExchangeError): void {
    this.stop(error.message);
    this.owner.onFailed(error);
  }

  private discard(): void {
    this.generation++;
    this.isReady = false;
    this.alarm.clear();
    this.stopHeartbeat?.();
    shield(SOCKET, () => this.socket?.terminate());
    this.socket = undefined;
  }
}
