import { gzipSync } from "node:zlib";
import type { Candle, Decimal, Interval } from "@perpkit/core";
import { type Feed, FeedSet } from "../../wire/feed-set.js";
import { WireError } from "../../wire/front.js";
import { bare, type Fields, isFields, Params, parseFields, toJson } from "../../wire/params.js";
import type { Peer, SocketSession } from "../../wire/peer.js";
import { COMMON_INTERVALS } from "./brands.js";
import { type Contract, type Futures, inContracts, localTime, streamName } from "./context.js";
import { RULES } from "./errors.js";
import { levelRows } from "./market-data.js";

const CHANNEL =
  /^(?:market_(.+)_(depth_step0|trade_ticker|kline_\d+[a-z]+)|market_(.+)_(ticker)|mark_price_(.+))$/;
const DEPTH = 30;
const INTERVALS: Readonly<Record<string, Interval>> = { ...COMMON_INTERVALS, "60min": "1h" };

type Send = (tick: object) => void;

/** `amount` is contracts times price, without the multiplier. */
function sizes(contract: Contract, quantity: Decimal, price: Decimal): { vol: Decimal; amount: Decimal } {
  const vol = inContracts(contract, quantity);
  return { vol, amount: vol.mul(price) };
}

function candleTick(contract: Contract, { time, volume, closed: _closed, ...prices }: Candle): object {
  const figures = Object.entries({ ...prices, ...sizes(contract, volume, prices.close) });
  return { id: time / 1000, ...Object.fromEntries(figures.map(([name, value]) => [name, bare(value)])) };
}

/** A feed that sends its whole state at the start and after each event of some types. */
function stateFeed(send: Send, types: readonly string[], state: () => object | undefined): Feed {
  const start = (): void => {
    const tick = state();
    if (tick) send(tick);
  };
  return { start, update: ({ type }) => (types.includes(type) ? start() : undefined) };
}

function intervalOf(kind: string): Interval | undefined {
  return kind.startsWith("kline_") ? INTERVALS[kind.slice("kline_".length)] : undefined;
}

function openFeed(contract: Contract, kind: string, send: Send): Feed | undefined {
  const { engine, symbol } = contract;
  const interval = intervalOf(kind);
  if (interval) {
    return stateFeed(send, ["trade"], () => {
      const [candle] = engine.candles(symbol, interval, { limit: 1 });
      return candle && candleTick(contract, candle);
    });
  }
  if (kind === "depth_step0") {
    return stateFeed(send, ["book"], () => {
      const { bids, asks } = engine.orderBook(symbol, DEPTH);
      return { asks: levelRows(contract, asks), buys: levelRows(contract, bids) };
    });
  }
  if (kind === "ticker") {
    return stateFeed(send, ["price"], () => {
      const { open, high, low, last, volume, change } = engine.ticker(symbol);
      return { open, high, low, close: last, ...sizes(contract, volume, last), rose: change };
    });
  }
  if (kind === "mark" && contract.brand.name !== "fameex") {
    return stateFeed(send, ["price"], () => {
      const { rate, nextTime } = engine.fundingRate(symbol);
      const prices = { tagPrice: engine.price(symbol, "mark"), indexPrice: engine.price(symbol, "index") };
      const funding = { currentFundRate: rate, nextFundRate: rate, nextSettlementTime: String(nextTime) };
      return { ...prices, ...funding, symbol: streamName(contract) };
    });
  }
  if (kind !== "trade_ticker") return undefined;
  return {
    update(event) {
      if (event.type !== "trade") return;
      const { price, quantity, side, time } = event.trade;
      const ds = localTime(time).replace("T", " ");
      send({
        data: [{ price, ...sizes(contract, quantity, price), side: side.toUpperCase(), ts: time, ds }],
      });
    },
  };
}

function frame(value: object): Buffer {
  return gzipSync(toJson(value));
}

/** The ChainUP server pings. FameEX's answers a pong with a ping, and hangs up on a ping. */
function heartbeat(
  { brand, engine, heartbeats }: Futures,
  peer: Peer,
): (text: string, message: Fields) => void {
  const ping = (): void => peer.send(frame({ ping: Math.floor(engine.now() / 1000) }));
  peer.closeWhenIdle(heartbeats.idleMs);
  if (brand.name !== "fameex") peer.timers.every(heartbeats.pingMs, ping);
  return (text, message) => {
    if (brand.name !== "fameex") return;
    if (text === "ping" || "ping" in message) peer.close();
    else if ("pong" in message) ping();
  };
}

/** The market socket. It acknowledges nothing, and says nothing about a bad channel. */
export function marketSocket(futures: Futures): SocketSession {
  const { engine } = futures;
  return (peer) => {
    const feeds = new FeedSet(engine);
    const onHeartbeat = heartbeat(futures, peer);
    const contracts = new Map<string, Contract>();
    const find = (name: string): Contract | undefined => {
      if (!contracts.has(name))
        for (const contract of futures.contracts()) contracts.set(streamName(contract), contract);
      return contracts.get(name);
    };

    function handle(event: unknown, params: Params): void {
      const channel = params.need("channel");
      const [name = "", kind = "mark"] = CHANNEL.exec(channel)?.slice(1).filter(Boolean) ?? [];
      const contract = find(name);
      if (!contract) return;
      const envelope = (): object => ({ event_rep: "", channel, ts: engine.now(), status: "ok" });
      const interval = intervalOf(kind);
      if (event === "unsub") feeds.delete(channel);
      if (event === "sub" && peer.hears([channel])) {
        const feed = openFeed(contract, kind, (tick) =>
          peer.push(channel, frame({ ...envelope(), data: null, tick })),
        );
        peer.revive(channel);
        if (feed) feeds.add(channel, contract.engine === engine ? contract.symbol : contract.name, feed);
      }
      if (event === "req" && interval) {
        const range = {
          until: (params.integer("endIdx") ?? Infinity) * 1000,
          limit: params.limit(300, 300, "pageSize"),
        };
        const data = contract.engine
          .candles(contract.symbol, interval, range)
          .map((each) => candleTick(contract, each));
        peer.send(frame({ ...envelope(), event_rep: "rep", cb_id: params.text("cb_id"), data }));
      }
    }

    return {
      closed: () => feeds.close(),
      message(text) {
        const message = parseFields(text) ?? {};
        onHeartbeat(text, message);
        try {
          if (isFields(message.params)) handle(message.event, new Params(message.params, RULES));
        } catch (error) {
          if (!(error instanceof WireError)) throw error;
        }
      },
    };
  };
}
