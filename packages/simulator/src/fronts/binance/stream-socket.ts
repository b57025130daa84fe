import { DAY_MS } from "@perpkit/core/adapter";
import { FeedSet } from "../../wire/feed-set.js";
import { parseFields, toJson } from "../../wire/params.js";
import type { Peer, SocketSession } from "../../wire/peer.js";
import { Timers } from "../../wire/timers.js";
import { type Binance, KINDS } from "./context.js";
import { type Send, streamOf } from "./feeds.js";
import type { Meter } from "./meter.js";
import { userStream } from "./user-stream.js";

const MAX_STREAMS = 1024;

/** Every connection is pinged every three minutes, has ten to answer, and is cut after a day. */
export function keepUpForADay(peer: Peer): void {
  peer.pingEvery(180_000, 600_000);
  peer.timers.after(DAY_MS, () => peer.close());
}

/** One connection's streams. A name that it cannot serve is accepted, and stays silent. */
class Subscriptions {
  readonly #binance: Binance;
  readonly #peer: Peer;
  readonly #route: string | undefined;
  readonly #feeds: FeedSet;
  /** The way to stop each stream. */
  readonly #open = new Map<string, () => void>();

  constructor(binance: Binance, peer: Peer, route: string | undefined) {
    this.#binance = binance;
    this.#peer = peer;
    this.#route = route;
    this.#feeds = new FeedSet(binance.engine);
  }

  names(): string[] {
    return [...this.#open.keys()];
  }

  add(name: string): void {
    if (this.#open.has(name)) return;
    this.#peer.revive(name);
    const isKey = this.#binance.listenKey.leftMs(name) > 0;
    this.#open.set(name, isKey ? this.#openUser(name) : this.#openMarket(name));
    if (this.#open.size > MAX_STREAMS) this.#peer.timers.after(0, () => this.#peer.close());
  }

  delete(name: string): void {
    this.#open.get(name)?.();
    this.#open.delete(name);
  }

  close(): void {
    for (const name of this.names()) this.delete(name);
    this.#feeds.close();
  }

  #push(stream: string, topic: string, data: object): void {
    const isCombined = this.#peer.request.path.endsWith("/stream");
    this.#peer.push(topic, toJson(isCombined ? { stream, data } : data));
  }

  /** For faults, the topic of a user event is its `e`. */
  #openUser(key: string): () => void {
    if ((this.#route ?? "private") !== "private") return () => undefined;
    const wanted = new URLSearchParams(this.#peer.request.query).get("events")?.split("/");
    return userStream(this.#binance, this.#peer, key, (event) => {
      if (wanted?.includes(event.e) ?? true) this.#push(key, event.e, event);
    });
  }

  #openMarket(name: string): () => void {
    const { catalog, family, limiter } = this.#binance;
    const isAll = name === "!ticker@arr";
    const [, symbol = "", kind = ""] = /^([^@A-Z]+)@(.+)$/.exec(name) ?? [];
    const stream = streamOf(isAll ? "ticker" : kind);
    const one = catalog.find(symbol.toUpperCase());
    const markets = isAll ? catalog.all() : one?.kind === KINDS[family] ? [one] : [];
    if (!stream || (this.#route ?? stream.route) !== stream.route) return () => undefined;
    const send: Send = (data) => this.#push(name, name, isAll ? [data] : data);
    const timers = new Timers(limiter.timing);
    for (const market of markets)
      this.#feeds.add(
        `${name} ${market.symbol}`,
        market.symbol,
        stream.open(this.#binance, market, send, timers),
      );
    return () => {
      timers.stop();
      for (const market of markets) this.#feeds.delete(`${name} ${market.symbol}`);
    };
  }
}

function decoded(path: string): string {
  return new URLSearchParams(`path=${path}`).get("path") ?? "";
}

/** The market and user streams. `route` is USDⓈ-M's part of the path, and `inPath` the names after `/ws/`. */
export function streamSocket(
  binance: Binance,
  meter: Meter,
  route: string | undefined,
  inPath = "",
): SocketSession {
  return (peer) => {
    const streams = new Subscriptions(binance, peer, route);
    const allowance = meter.messages?.fresh();
    const query = new URLSearchParams(peer.request.query);
    keepUpForADay(peer);
    for (const name of [decoded(inPath), query.get("streams"), query.get("listenKey")].join("/").split("/"))
      if (name) streams.add(name);

    function answer(text: string): void {
      const frame = parseFields(text);
      const { method, params, id = null } = frame ?? {};
      const acknowledge = (result: unknown = null): void => peer.send(toJson({ result, id }));
      const refuse = (code: number, msg: string): void => peer.send(toJson({ error: { code, msg }, id }));
      const names =
        Array.isArray(params) && params.every((name) => typeof name === "string") ? params : undefined;
      if (!frame) refuse(3, "Invalid JSON: expected value at line 1 column 1");
      else if (method === "LIST_SUBSCRIPTIONS") acknowledge(streams.names());
      else if (!names || (method !== "SUBSCRIBE" && method !== "UNSUBSCRIBE")) refuse(2, "Invalid request");
      else if (method === "UNSUBSCRIBE") {
        for (const name of names) streams.delete(name);
        acknowledge();
      } else if (peer.hears(names)) {
        acknowledge();
        for (const name of names) streams.add(name);
      }
    }

    return {
      message: (text) => (binance.limiter.allows(allowance) ? answer(text) : peer.close()),
      closed: () => streams.close(),
    };
  };
}
