import type { Agent } from "node:http";
import { isLeft } from "fp-ts/lib/Either.js";
import { parseJson } from "../codecs/json.js";
import type { CommonSettings } from "../config/common.js";
import { ExchangeError, isTransient } from "../errors.js";
import type { ConnectionEvent, Emit } from "../events.js";
import type { Refusal } from "../http/protocol.js";
import type { Scrub } from "../http/secrets.js";
import { explain } from "../http/verdict.js";
import { Alarm } from "../time/alarm.js";
import { backoffMs } from "../time/backoff.js";
import { type Clock, DETACHED, every } from "../time/clock.js";
import type { Lifetime } from "../time/lifetime.js";
import type { VenueClock } from "../time/venue-clock.js";
import { frameText } from "./frames.js";
import type { RawSocket } from "./raw-socket.js";
import type { Inbound, SocketProtocol } from "./socket-protocol.js";
import { builtInOpener, reasonOf } from "./web-socket.js";

/** What a socket is built on. */
export interface SocketParts {
  readonly config: CommonSettings;
  readonly lifetime: Lifetime;
  readonly emit: Emit;
  readonly scrub: Scrub;
  readonly venueClock: VenueClock;
  readonly agent: Agent | undefined;
}

/** Who a connection reports to. */
export interface ConnectionOwner {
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
const MAX_BACKOFF_MS = 15_000;
/** A socket that drops sooner than this is still failing, and keeps backing off, as venues count connections. */
const STABLE_MS = 3000;

/** One WebSocket, kept open and logged in between `start` and `stop`. */
export class Connection {
  isReady = false;
  private readonly protocol: SocketProtocol;
  private readonly parts: SocketParts;
  private readonly clock: Clock;
  private readonly owner: ConnectionOwner;
  private socket: RawSocket | undefined;
  /** Rises whenever a socket is given up, which silences that socket's late events. */
  private generation = 0;
  private running = false;
  private failures = 0;
  private readyAt: number | undefined;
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
  }

  /** Says whether the socket, and the attempts to open it, let a finished program end. */
  setDetached(detached: boolean): void {
    this.detached = detached;
    this.alarm.setDetached(detached);
    if (detached) this.socket?.unref?.();
    else this.socket?.ref?.();
  }

  start(): void {
    if (this.running) return;
    if (this.protocol.login && this.parts.config.apiKey === undefined) {
      const message = `The ${this.protocol.name} socket needs apiKey and apiSecret in the config.`;
      this.owner.onFailed(new ExchangeError("auth", message));
      return;
    }
    this.running = true;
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
    if (this.isReady) this.socket?.send(frame);
    return this.isReady;
  }

  /** Gives up the current socket and opens another. */
  drop(reason: string): void {
    const wasStable = this.isReady && this.clock.monotonic() - (this.readyAt ?? 0) >= STABLE_MS;
    this.failures = wasStable ? 1 : this.failures + 1;
    this.discard();
    if (this.readyAt === undefined && this.failures >= MAX_FIRST_ATTEMPTS) {
      const message = `The ${this.protocol.name} socket could not be opened: ${reason}. Check streamUrl, the network and any proxy.`;
      this.giveUp(new ExchangeError("unavailable", message));
      return;
    }
    const maxPauseMs = Math.min(MAX_BACKOFF_MS, this.parts.config.streams.silenceMs / 2);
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

  private connect(): void {
    this.open().catch(() => {
      const message = `The address of the ${this.protocol.name} socket is not valid. Check streamUrl.`;
      this.giveUp(new ExchangeError("config", message));
    });
  }

  private async open(): Promise<void> {
    const { generation } = this;
    const { config, agent } = this.parts;
    const openSocket = await (config.openSocket ?? builtInOpener(agent));
    if (generation !== this.generation) return;
    const socket = openSocket(this.protocol.url);
    const isCurrent = (): boolean => generation === this.generation;
    socket.on("open", () => isCurrent() && this.logIn());
    socket.on("message", (data) => isCurrent() && this.receive(data));
    socket.on("error", (error) => isCurrent() && this.drop(reasonOf(error)));
    socket.on("close", (code) => isCurrent() && this.drop(`closed with code ${code}`));
    this.socket = socket;
    this.setDetached(this.detached);
    this.alarm.set(config.timeoutMs, () => this.drop(`not ready within ${config.timeoutMs} ms`));
    this.report("connecting");
  }

  private logIn(): void {
    const { apiKey = "", apiSecret = "", recvWindowMs } = this.parts.config;
    if (!this.protocol.login) this.becomeReady();
    else
      this.socket?.send(
        this.protocol.login({
          apiKey,
          apiSecret,
          recvWindowMs,
          timestamp: this.parts.venueClock.timestamp(),
        }),
      );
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
    else if (inbound.kind === "login") this.onLogin(inbound.refusal);
    else if (this.isReady) this.owner.onFrame(inbound, frame, text);
  }

  private onLogin(refusal: Refusal | undefined): void {
    if (this.isReady) return;
    const error = refusal && this.errorOf(`The login on the ${this.protocol.name} socket`, refusal);
    if (!error) this.becomeReady();
    else if (!isTransient(error)) this.giveUp(error);
    else {
      if (error.kind === "clock") void this.parts.venueClock.sync(DETACHED);
      this.drop(error.message);
    }
  }

  private becomeReady(): void {
    const { timeoutMs, streams } = this.parts.config;
    const { heartbeatMs, ping } = this.protocol;
    const everyMs = ping ? Math.min(heartbeatMs, streams.silenceMs) : heartbeatMs;
    const patienceMs = 2 * everyMs + timeoutMs;
    this.isReady = true;
    this.readyAt = this.heardAt = this.clock.monotonic();
    this.alarm.clear();
    this.stopHeartbeat = every(this.clock, everyMs, () => {
      if (this.clock.monotonic() - this.heardAt > patienceMs) this.drop(`nothing heard for ${patienceMs} ms`);
      else if (ping) this.send(ping(Math.floor(this.clock.wall())));
    });
    this.owner.onReady();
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
    this.socket?.terminate();
    this.socket = undefined;
  }
}
