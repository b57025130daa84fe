import type { Market } from "@perpkit/core";
import {
  type AdapterContext,
  codec,
  type PushStreams,
  type Sink,
  type Socket,
  type Subscription,
  type Topic,
} from "@perpkit/core/adapter";
import { isFill } from "../../common.js";
import type { Hosts } from "../hosts.js";
import { toBalances } from "../mappers/account.js";
import { toFill, toOrder } from "../mappers/orders.js";
import { toLegUpdates } from "../mappers/positions.js";
import { WalletRow } from "../rows/account.js";
import { derivativeRows, ExecutionRow, OrderRow } from "../rows/orders.js";
import { PositionRow } from "../rows/positions.js";
import type { Session } from "../session.js";
import type { Sign } from "../signing.js";
import { socketProtocol } from "./protocol.js";
import { bookTopic, candleTopic, eventTopic, tickerTopic, tradeTopic } from "./public-topics.js";

/** A public connection takes topic names of 21,000 characters in all. */
const NAME_CHARS_PER_SOCKET = 20_000;

const ORDERS = eventTopic("order", derivativeRows(OrderRow));
const EXECUTIONS = eventTopic("execution", derivativeRows(ExecutionRow));
const POSITIONS = eventTopic("position", derivativeRows(PositionRow));
const WALLET = eventTopic("wallet", codec.mapped(codec.field("data", codec.list(WalletRow)), toBalances));

export function createStreams(
  session: Session,
  open: AdapterContext<object>["socket"],
  hosts: Hosts,
  sign: Sign,
): PushStreams {
  const privateSocket = open(socketProtocol("private", `${hosts.privateStream}/v5/private`, sign));
  const socketByTopic = new Map<string, Socket>();
  const filling = new Map<Market["kind"], { readonly socket: Socket; chars: number }>();

  function publicly<A>({ kind }: Market, topic: Topic<A>, sink: Sink<A>): Subscription {
    const socket = socketByTopic.get(topic.name) ?? assign(kind, topic.name);
    return socket.subscribe(topic, sink);
  }

  function assign(kind: Market["kind"], name: string): Socket {
    const latest = filling.get(kind);
    const hasRoom = latest && latest.chars + name.length <= NAME_CHARS_PER_SOCKET;
    const shard = hasRoom
      ? latest
      : {
          socket: open(socketProtocol(`public ${kind}`, `${hosts.publicStream}/v5/public/${kind}`)),
          chars: 0,
        };
    // Quotes and a comma count too.
    shard.chars += name.length + 3;
    filling.set(kind, shard);
    socketByTopic.set(name, shard.socket);
    return shard.socket;
  }

  function privately<Row extends { readonly symbol: string }, A>(
    topic: Topic<Row[]>,
    mapper: (row: Row, market: Market) => A[],
    sink: Sink<A[]>,
  ): Subscription {
    const translate = (row: Row): A[] => {
      const market = session.markets.byId(row.symbol);
      // A row of a market listed since we connected is left to REST, which loads the market first.
      if (!market) sink.live();
      return market ? mapper(row, market) : [];
    };
    return privateSocket.subscribe(topic, { ...sink, next: (rows) => sink.next(rows.flatMap(translate)) });
  }

  return {
    orderBook: (market, depth, sink) => publicly(market, bookTopic(market, depth), sink),
    ticker: (market, sink) => publicly(market, tickerTopic(market), sink),
    trades: (market, sink) => publicly(market, tradeTopic(market), sink),
    candles: (market, interval, sink) => publicly(market, candleTopic(market, interval), sink),
    orders: (sink) => privately(ORDERS, (row, market) => [toOrder(row, market)], sink),
    fills: (sink) =>
      privately(EXECUTIONS, (row, market) => (isFill(row.execType) ? [toFill(row, market)] : []), sink),
    positions: (sink) =>
      privately(POSITIONS, (row, market) => toLegUpdates(row, market, session.margin?.mode), sink),
    account: (sink) => privateSocket.subscribe(WALLET, sink),
  };
}
