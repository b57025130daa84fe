// The three sockets: their heartbeat, limits, login and subscriptions.

import { decline, reject, USER_ID } from "../../wire/front.js";
import type { Bucket } from "../../wire/limits.js";
import { type Fields, isFields, Params, parseFields } from "../../wire/params.js";
import type { Peer, SocketHandler, SocketSession } from "../../wire/peer.js";
import { Timers } from "../../wire/timers.js";
import { checkLogin } from "./auth.js";
import type { Channel, SocketName } from "./channel.js";
import type { Okx } from "./context.js";
import { okxError, RULES, textOf } from "./errors.js";
import { OPERATIONS, orderResponder } from "./order-entry.js";
import { PRIVATE_CHANNELS } from "./private-channels.js";
import { PUBLIC_CHANNELS } from "./public-channels.js";
import type { Routes } from "./routes.js";

const CHANNELS = new Map(Object.entries({ ...PUBLIC_CHANNELS, ...PRIVATE_CHANNELS }));

const SILENCE_MS = 30_000;
const NOTICE_MS = 60_000;
const MOST_CONNECTIONS = 30;

/** What all sockets share. */
interface Service {
  readonly okx: Okx;
  readonly routes: Routes;
  /** The terms of each connection's allowance of logins, subscribes and unsubscribes. */
  readonly hourly: Bucket | undefined;
  readonly connections: Set<Connection>;
}

/** What faults match, such as `books BTC-USDT-SWAP`. */
function topicOf(arg: Fields): string {
  return [arg.channel, arg.instType, arg.instFamily, arg.instId, arg.ccy]
    .filter((part) => typeof part === "string")
    .join(" ");
}

class Connection implements SocketHandler {
  readonly #service: Service;
  readonly #name: SocketName;
  readonly #peer: Peer;
  readonly #allowance: Bucket | undefined;
  readonly #subscriptions = new Map<string, { readonly channel: Channel; stop(): void }>();
  #isLoggedIn = false;
  #spokeAt = 0;

  constructor(service: Service, name: SocketName, peer: Peer) {
    this.#service = service;
    this.#name = name;
    this.#peer = peer;
    this.#allowance = service.hourly?.fresh();
    service.connections.add(this);
    this.#spoke();
    this.#watchSilence();
  }

  announceUpgrade(): void {
    this.#say({ event: "notice", code: "64008", msg: textOf(64008) });
    this.#peer.timers.after(NOTICE_MS, () => this.#peer.close());
  }

  has(channel: Channel): boolean {
    return [...this.#subscriptions.values()].some((each) => each.channel === channel);
  }

  closed(): void {
    this.#service.connections.delete(this);
    for (const topic of this.#subscriptions.keys()) this.#end(topic);
  }

  message(text: string): void {
    if (text === "ping") {
      this.#spoke();
      this.#peer.send("pong");
      return;
    }
    const frame = parseFields(text, JSON.parse) ?? {};
    this.#answering(frame, () => this.#obey(frame, text));
  }

  #obey(frame: Fields, text: string): void {
    const { okx, routes } = this.#service;
    const { op, args } = frame;
    if (typeof op !== "string" || !Array.isArray(args)) reject(60012, `Invalid request: ${text}`);
    if (OPERATIONS.has(op)) {
      if (this.#name !== "private") decline(60028, "orders go over the private socket");
      this.#spoke();
      this.#peer.serve(op, text, orderResponder(okx, routes, op, frame, this.#isLoggedIn));
      return;
    }
    if (op !== "login" && op !== "subscribe" && op !== "unsubscribe") decline(60019, op);
    if (!okx.limiter.allows(this.#allowance)) decline(60014, "the hourly allowance is spent");
    if (args.length === 0 || !args.every(isFields)) reject(60012, `Invalid request: ${text}`);
    if (op === "login") this.#logIn(frame, args[0] ?? {});
    else if (op === "unsubscribe") for (const arg of args) this.#unsubscribe(frame, arg);
    else if (this.#peer.hears(args.map(topicOf)))
      for (const arg of args) this.#answering(frame, () => this.#subscribe(frame, arg));
  }

  #logIn(frame: Fields, login: Fields): void {
    const fault = this.#peer.loginFault();
    const answer = (): void =>
      this.#answering(frame, () => {
        if (this.#isLoggedIn) decline(60031, "the socket has logged in already");
        if (fault?.kind === "refuse_login") decline(60009, "a fault refused the login");
        checkLogin(this.#service.okx, new Params(login, { codeFor: () => 60013 }));
        this.#isLoggedIn = true;
        this.#say({ event: "login", code: "0", msg: "" });
      });
    if (fault?.kind === "delay_login") this.#peer.timers.after(fault.delayMs, answer);
    else answer();
  }

  #unsubscribe({ id }: Fields, arg: Fields): void {
    this.#end(topicOf(arg));
    this.#say({ id, event: "unsubscribe", arg });
  }

  /** Subscribing again is acknowledged and changes nothing: no source promises a new snapshot. */
  #subscribe({ id }: Fields, arg: Fields): void {
    const topic = topicOf(arg);
    const name = topic.split(" ")[0] ?? "";
    const unknown = (): never => decline(60018, `channel:${topic.replaceAll(" ", ",")}`);
    const channel = CHANNELS.get(name) ?? unknown();
    if (channel.socket !== this.#name) unknown();
    if (channel.needsLogin && !this.#isLoggedIn) decline(60011, "the socket has not logged in");
    let start: ReturnType<Channel["prepare"]>;
    try {
      start = channel.prepare(this.#service.okx, new Params(arg, RULES));
    } catch (error) {
      if (okxError(error).code < 60000) unknown();
      throw error;
    }
    const acknowledge = (): void => this.#say({ id, event: "subscribe", arg });
    if (!channel.eager) acknowledge();
    if (!this.#subscriptions.has(topic) && (!channel.counted || this.#isAdmitted(name, channel))) {
      const timers = new Timers(this.#peer.afterlife);
      const shown = channel.needsLogin ? { ...arg, uid: String(USER_ID) } : arg;
      this.#peer.revive(topic);
      const stopListening = start({
        after: (ms, action) => timers.after(ms, action),
        every: (ms, action) => timers.every(ms, action),
        send: (data, beside) => {
          this.#spoke();
          this.#peer.push(topic, JSON.stringify({ arg: shown, ...beside, data }));
        },
      });
      const stop = (): void => {
        stopListening();
        timers.stop();
      };
      this.#subscriptions.set(topic, { channel, stop });
    }
    if (channel.eager) acknowledge();
  }

  #isAdmitted(name: string, channel: Channel): boolean {
    const others = [...this.#service.connections].filter((each) => each !== this && each.has(channel)).length;
    const isAdmitted = others < MOST_CONNECTIONS;
    const event = isAdmitted ? "channel-conn-count" : "channel-conn-count-error";
    this.#say({ event, channel: name, connCount: String(isAdmitted ? others + 1 : others) });
    return isAdmitted;
  }

  #end(topic: string): void {
    this.#subscriptions.get(topic)?.stop();
    this.#subscriptions.delete(topic);
  }

  #answering({ id }: Fields, action: () => void): void {
    try {
      action();
    } catch (error) {
      const { code, message } = okxError(error);
      this.#say({ id, event: "error", code: String(code), msg: message });
    }
  }

  #say(frame: object): void {
    this.#spoke();
    this.#peer.send(JSON.stringify({ ...frame, connId: this.#peer.id }));
  }

  #spoke(): void {
    this.#spokeAt = this.#peer.afterlife.monotonic();
  }

  /** It is the venue's own silence that counts, which a `pong` breaks. */
  #watchSilence(): void {
    const limitMs = Math.min(SILENCE_MS, this.#service.okx.heartbeats.idleMs);
    const leftMs = this.#spokeAt + limitMs - this.#peer.afterlife.monotonic();
    this.#peer.timers.after(Math.max(leftMs, 0), () =>
      this.#peer.afterlife.monotonic() - this.#spokeAt >= limitMs ? this.#peer.close() : this.#watchSilence(),
    );
  }
}

/** Gives what serves the socket at a path, if anything does. */
export function socketsOf(
  okx: Okx,
  routes: Routes,
  upgradeAfterMs: number | undefined,
): (path: string) => SocketSession | undefined {
  const { limiter } = okx;
  const hourly = limiter.bucket("okx subscriptions", 480, 3_600_000);
  const handshakes = limiter.bucket("okx connections", 3, 1000);
  const service: Service = { okx, routes, hourly, connections: new Set() };
  const session =
    (name: SocketName): SocketSession =>
    (peer) => {
      if (!limiter.allows(handshakes)) {
        peer.timers.after(0, () => peer.close());
        return { message: () => undefined };
      }
      const connection = new Connection(service, name, peer);
      if (upgradeAfterMs !== undefined) peer.timers.after(upgradeAfterMs, () => connection.announceUpgrade());
      return connection;
    };
  return (path) => {
    const name = (["public", "private", "business"] as const).find((each) => path === `/ws/v5/${each}`);
    return name && session(name);
  };
}
