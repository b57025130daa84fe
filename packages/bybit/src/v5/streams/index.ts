import { ExchangeError, type Market } from "@perpkit/core";
import {
  type AdapterContext,
  type Codec,
  codec,
  type PushStreams,
  type Sink,
  type Socket,
  type Subscription,
  type Topic,
} from "@perpkit/core/adapter";
import { isFill, type Separate } from "../../common.js";
import type { Hosts } from "../hosts.js";
import { toBalance } from "../mappers/account.js";
import { toFill, toOrder } from "../mappers/orders.js";
import { toLegUpdates } from "../mappers/positions.js";
import { PushedWallet } from "../rows/account.js";
import { derivativeRows, ExecutionRow, OrderRow } from "../rows/orders.js";
import { PositionRow } from "../rows/positions.js";
import type { Session } from "../session.js";
import { socketProtocol } from "./protocol.js";
import { bookTopic, candleTopic, tickerTopic, tradeTopic } from "./public-topics.js";
import { readableOnly, rowTopic } from "./row-topics.js";

/** A public connection takes topic names of 21,000 characters in all. */
const NAME_CHARS_PER_SOCKET = 20_000;

const ORDERS = derivativeRows("orderId", OrderRow);
const EXECUTIONS = derivativeRows("execId", ExecutionRow);
const POSITIONS = derivativeRows("symbol", PositionRow);
const BALANCES = codec.mapped(codec.field("data", codec.list(PushedWallet)), (wallets) =>
  wallets.flatMap((wallet) =>
    wallet.coin.map((coin) => (coin instanceof ExchangeError ? coin : toBalance(coin, wallet))),
  ),
);

export function createStreams(
  session: Session,
  privateSocket: Socket,
  open: AdapterContext<object>["socket"],
  hosts: Hosts,
): PushStreams {
  const { emit } = session;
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
    name: string,
    frame: Codec<Separate<Row>[]>,
    mapper: (row: Row, market: Market) => A[],
    sink: Sink<A[]>,
  ): Subscription {
    const translate = (row: Row): A[] => {
      const market = session.markets.byId(row.symbol);
      // A row of a market listed since we connected is left to REST, which loads the market first.
      if (!market) {
        void session.markets.mapRows([row.symbol], String, String, { detached: true, background: true });
        sink.live();
      }
      return market ? mapper(row, market) : [];
    };
    const next = (rows: Row[]): void => sink.next(rows.flatMap(translate));
    return privateSocket.subscribe(rowTopic(name, frame, emit), readableOnly({ ...sink, next }));
  }

  return {
    orderBook: (market, depth, sink) => publicly(market, bookTopic(market, depth), sink),
    ticker: (market, sink) => publicly(market, tickerTopic(market), sink),
    trades: (market, sink) => publicly(market, tradeTopic(market, emit), readableOnly(sink)),
    candles: (market, interval, sink) =>
      publicly(market, candleTopic(market, interval, emit), readableOnly(sink)),
    orders: (sink) => privately("order", ORDERS, (row, market) => [toOrder(row, market)], sink),
    fills: (sink) =>
      privately(
        "execution",
        EXECUTIONS,
        (row, market) => (isFill(row.execType) ? [toFill(row, market)] : []),
        sink,
      ),
    positions: (sink) =>
      privately(
        "position",
        POSITIONS,
        (row, market) => toLegUpdates(row, market, session.margin?.mode),
        sink,
      ),
    account: (sink) => privateSocket.subscribe(rowTopic("wallet", BALANCES, emit), readableOnly(sink)),
  };
}
