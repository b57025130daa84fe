import type { Market } from "@perpkit/core";
import {
  type AdapterContext,
  combinePushes,
  type PushStreams,
  type Sink,
  type Socket,
  type Subscription,
  type Topic,
} from "@perpkit/core/adapter";
import { type ByFamily, FAMILY_NAMES, type Hosts } from "../hosts.js";
import { toTicker } from "../mappers/markets.js";
import type { Session } from "../session.js";
import { publicProtocol } from "./protocol.js";
import { bookTopic, candleTopic, dayTopic, markTopic, quoteTopic, tradeTopic } from "./public-topics.js";

const STREAMS_PER_SOCKET = 1024;

/** USDⓈ-M serves books and quotes on one path and the rest on another, and stays silent on the wrong one. */
type Route = "public" | "market";

export function publicStreams(
  session: Session,
  open: AdapterContext<object>["socket"],
  hosts: ByFamily<Hosts>,
): Pick<PushStreams, "orderBook" | "ticker" | "trades" | "candles"> {
  const socketByTopic = new Map<string, Socket>();
  /** The deepest book that has been asked for, by market id. */
  const depths = new Map<string, number>();
  const filling = new Map<string, { readonly socket: Socket; count: number }>();

  function assign({ kind }: Market, route: Route, topic: string): Socket {
    const name = `${kind === "linear" ? route : "public"} ${FAMILY_NAMES[kind]}`;
    const url = `${hosts[kind].stream}${kind === "linear" ? `/${route}` : ""}/stream`;
    const latest = filling.get(name);
    const shard =
      latest && latest.count < STREAMS_PER_SOCKET
        ? latest
        : { socket: open(publicProtocol(name, url)), count: 0 };
    shard.count++;
    filling.set(name, shard);
    socketByTopic.set(topic, shard.socket);
    return shard.socket;
  }

  const push =
    <A>(market: Market, route: Route, topic: Topic<A>) =>
    (sink: Sink<A>): Subscription =>
      (socketByTopic.get(topic.name) ?? assign(market, route, topic.name)).subscribe(topic, sink);

  return {
    orderBook(market, depth, sink) {
      const deepest = (): number => depths.get(market.id) ?? 0;
      depths.set(market.id, Math.max(depth, deepest()));
      return push(market, "public", bookTopic(session, market, deepest))(sink);
    },
    ticker: (market, sink) =>
      combinePushes(
        [
          push(market, "market", dayTopic(session, market)),
          push(market, "public", quoteTopic(session, market)),
          push(market, "market", markTopic(market)),
        ],
        (day, quote, mark) => toTicker(day.row, quote.row, mark, market),
        sink,
      ),
    trades: (market, sink) => push(market, "market", tradeTopic(market))(sink),
    candles(market, interval, sink) {
      // Nothing is pushed until the next trade, so core is to fetch the forming candle as it would after a gap.
      sink.stale();
      return push(market, "market", candleTopic(market, interval))(sink);
    },
  };
}
