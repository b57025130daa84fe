import { isLeft } from "fp-ts/lib/Either.js";
import { parseJson } from "../codecs/json.js";
import { ExchangeError } from "../errors.js";
import type { ConnectionEvent } from "../events.js";
import type { Refusal } from "../http/protocol.js";
import { explain } from "../http/verdict.js";
import { Alarm } from "../time/alarm.js";
import { type Clock, DETACHED } from "../time/clock.js";
import { shield } from "../util/shield.js";
import { Attempts } from "./attempts.js";
import { frameText } from "./frames.js";
import { startHeartbeat, startQuickHeartbeat } from "./heartbeat.js";
import { KeyKeeper } from "./key-keeper.js";
import { listen } from "./listen.js";
import { Login } from "./login.js";
import { Pacer } from "./pacer.js";
import type { RawSocket } from "./raw-socket.js";
import { willPass } from "./side-call.js";
import type { SocketParts } from "./socket-parts.js";
import type { Inbound, KeySource, SocketProtocol } from "./socket-protocol.js";
import { builtInOpener } from "./web-socket.js";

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

/** The request for a key may have to wait for the rate budget, and be repeated. */
const KEY_WAIT_MS = 120_000;
export const ASKED_TO_LEAVE = "the venue asked for a new connection";
const SOCKET = "A socket from openSocket";

/** One WebSocket, kept open and logged in between `start` and `stop`. */
export class Connection {
  isReady = false;
  /** Logins, subscriptions and unsubscriptions go through this. It is emptied when the socket is given up. */
  readonly pacer: Pacer;
  private readonly protocol: SocketProtocol;
  private readonly parts: SocketParts;
  private readonly clock: Clock;
  private readonly owner: ConnectionOwner;
  private readonly login: Login;
  private readonly attempts: Attempts;
  private keeper: KeyKeeper | undefined;
  private socket: RawSocket | undefined;
  /** Rises whenever a socket is given up, which silences that socket's late events. */
  private generation = 0;
  private running = false;
  private heardAt = 0;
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
    this.attempts = new Attempts(parts, owner.windowMs);
    this.pacer = new Pacer(protocol.frameLimits ?? [], this.clock);
    // The venue may have closed a socket during a sleep, and word of that never arrives.
    parts.venueClock.onWake(() => {
      this.attempts.failures = 0;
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
    this.attempts.begin(graceMs);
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
    const pauseMs = this.attempts.noteLoss(this.isReady);
    this.discard();
    if (pauseMs === undefined) {
      const message = `The ${this.protocol.name} socket could not be opened: ${reason}. Check streamUrl, the network and any proxy.`;
      this.giveUp(new ExchangeError("unavailable", message));
      return;
    }
    this.alarm.set(pauseMs, () => this.connect());
    this.owner.onLost();
    this.report("lost", reason);
  }

  /** Whether anything has come since a moment on the monotonic clock. */
  hasHeardSince(moment: number): boolean {
    return this.heardAt > moment;
  }

  report(state: ConnectionEvent["state"], reason?: string): void {
    const { name, key } = this.protocol;
    this.parts.emit({
      type: "connection",
      name,
      state,
      reason: key && reason ? this.parts.scrub(reason) : reason,
    });
  }

  /** A venue's refusal as an error that is safe to show. */
  errorOf(subject: string, refusal: Refusal): ExchangeError {
    const words = explain({ ...refusal, message: this.parts.scrub(refusal.message) });
    return new ExchangeError(refusal.kind, `${subject} was refused: ${words}`, { code: refusal.code });
  }

  private connect(): void {
    this.open().catch((error: unknown) => {
      const message = `The address of the ${this.protocol.name} socket is not valid. Check streamUrl.`;
      if (this.parts.config.openSocket) this.drop("openSocket threw");
      else this.giveUp(error instanceof ExchangeError ? error : new ExchangeError("config", message));
    });
  }

  private async open(): Promise<void> {
    const { generation } = this;
    const { config, network, venueClock } = this.parts;
    const isCurrent = (): boolean => generation === this.generation;
    const openSocket = await (config.openSocket ?? builtInOpener(network));
    venueClock.notice();
    if (!isCurrent()) return;
    const url = this.protocol.key ? await this.keyedUrl(this.protocol.key, isCurrent) : this.protocol.url;
    if (url === undefined || !isCurrent()) return;
    const limitMs = this.attempts.limitMs();
    this.alarm.set(limitMs, () => this.drop(`not ready within ${limitMs} ms`));
    if (this.protocol.login) await venueClock.beforeSigning(DETACHED);
    if (!isCurrent()) return;
    this.socket = openSocket(url);
    listen(this.socket, venueClock, {
      isCurrent,
      onOpen: () => this.logIn(),
      onMessage: (data) => this.receive(data),
      onPing: () => {
        // Where we ping, only an answer shows that more than the venue's gateway is alive.
        if (!this.protocol.ping) this.heardAt = this.clock.monotonic();
      },
      onDown: (reason) => this.drop(reason),
    });
    this.setDetached(this.detached);
    this.report("connecting");
  }

  private async keyedUrl(source: KeySource, isCurrent: () => boolean): Promise<string | undefined> {
    // The alarm also keeps the program running for whoever waits, which the request does not.
    this.alarm.set(KEY_WAIT_MS, () => this.dropForKey(`no key within ${KEY_WAIT_MS} ms`));
    this.keeper = new KeyKeeper(source, this.parts, (reason) => this.drop(reason));
    const key = await this.keeper.start();
    if (isCurrent()) this.parts.venueClock.notice();
    if (!isCurrent()) return undefined;
    if (!isLeft(key)) return key.right.url;
    if (!willPass(key.left) && this.login.noteRefusal(key.left, false)) this.giveUp(key.left);
    else this.dropForKey(`no key: ${key.left.message}`);
    return undefined;
  }

  private dropForKey(reason: string): void {
    this.attempts.excuse();
    this.drop(reason);
  }

  private logIn(): void {
    const frame = this.protocol.login?.(this.login.signer());
    if (frame === undefined) this.becomeReady();
    else this.pacer.add(() => this.write(frame));
  }

  /** A frame that could not be written counts as one that was lost on the way. */
  private write(frame: string): void {
    shield(SOCKET, () => this.socket?.send(frame));
  }

  private receive(data: Buffer): void {
    this.heardAt = this.clock.monotonic();
    const text = frameText(data);
    const routed = isLeft(text) ? undefined : this.protocol.routeText?.(text.right);
    const frame = isLeft(text) || routed ? text : parseJson(text.right, this.protocol.json);
    // There is no telling which topic an unreadable frame was for, so all start again.
    if (isLeft(frame)) this.drop(`a frame was unreadable: ${frame.left.message}`);
    else if (!isLeft(text))
      this.dispatch(routed ?? this.protocol.route(frame.right), frame.right, text.right);
  }

  private dispatch(inbound: Inbound, frame: unknown, text: string): void {
    if (inbound.kind === "ping") this.send(inbound.frame);
    else if (inbound.kind === "login") this.onLogin(inbound.refusal, inbound.mayBeLate);
    else if (this.isReady) this.owner.onFrame(inbound, frame, text);
    else if (inbound.kind === "reconnect") this.drop(ASKED_TO_LEAVE);
  }

  private onLogin(refusal: Refusal | undefined, mayBeLate = false): void {
    if (this.isReady) return;
    this.attempts.hasAnswered = true;
    const error = refusal && this.errorOf(`The login on the ${this.protocol.name} socket`, refusal);
    if (!error) this.becomeReady();
    else if (this.login.noteRefusal(error, mayBeLate)) this.giveUp(error);
    else this.drop(error.message);
  }

  private becomeReady(): void {
    this.isReady = true;
    this.attempts.noteReady();
    this.heardAt = this.clock.monotonic();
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
    this.keeper?.stop();
    this.pacer.reset();
    shield(SOCKET, () => this.socket?.terminate());
    this.socket = undefined;
  }
}
