import { Decimal, type Market } from "@perpkit/core";
import {
  type AdapterContext,
  isRecord,
  type PushStreams,
  type Sink,
  type Socket,
  type Subscription,
  type Topic,
  type TriggerRow,
  textAt,
} from "@perpkit/core/adapter";
import { decodeEach, derivativesIn } from "../calls/lists.js";
import { BARS } from "../endpoints/market.js";
import { toBalance } from "../mappers/account.js";
import { toCandle, toTrade } from "../mappers/markets.js";
import { isTradeId, toOrder, toPushedFill } from "../mappers/orders.js";
import { toTriggers } from "../mappers/triggers.js";
import { BalanceRow } from "../rows/account.js";
import type { OnInstrument, Separate } from "../rows/envelope.js";
import { CandleRow, TradeRow } from "../rows/market.js";
import { AlgoRow, OrderRow, PushedFillRow } from "../rows/orders.js";
import type { Session } from "../session.js";
import { bookTopic } from "./book.js";
import { POSITIONS, toLegUpdates } from "./positions.js";
import { socketProtocol } from "./protocol.js";
import { rereading } from "./rereading.js";
import { knownMarket, readable, rowTopic } from "./rows.js";
import { watchTicker } from "./ticker.js";

/** A connection may subscribe 480 times an hour, and a gap in a book takes two more of those. */
const TOPICS_PER_SOCKET = 150;

/** OKX's own trading robots share the algo channels. */
const ROBOTS = ["iceberg", "smart_iceberg", "twap", "chase"];

interface Pushes {
  readonly streams: PushStreams;
  watchTriggers(sink: Sink<TriggerRow[]>): Subscription;
}

/** Spreads public topics over as many sockets as they need. */
function pool(open: () => Socket): Pick<Socket, "subscribe"> {
  const byTopic = new Map<string, Socket>();
  let latest: Socket | undefined;
  return {
    subscribe<A>(topic: Topic<A>, sink: Sink<A>): Subscription {
      let socket = byTopic.get(topic.name);
      if (!socket) {
        socket = latest && byTopic.size % TOPICS_PER_SOCKET !== 0 ? latest : open();
        latest = socket;
        byTopic.set(topic.name, socket);
      }
      return socket.subscribe(topic, sink);
    },
  };
}

export function createStreams(
  session: Session,
  open: AdapterContext<object>["socket"],
  host: string,
): Pushes {
  const socketTo = (name: string, path: string, isPrivate: boolean): Socket =>
    open(socketProtocol(name, `${host}/ws/v5/${path}`, isPrivate));
  const prices = pool(() => socketTo("public", "public", false));
  const business = pool(() => socketTo("business", "business", false));
  const account = socketTo("private", "private", true);
  const algos = socketTo("triggers", "business", true);

  function watch<Row, A>(
    socket: Pick<Socket, "subscribe">,
    name: string,
    read: (rows: unknown[]) => Separate<Row>[],
    mapper: (row: Row) => A[],
    sink: Sink<A[]>,
  ): Subscription {
    const next = (rows: unknown[]): void => {
      const values = readable(session, name, read(rows), sink).flatMap(mapper);
      if (values.length > 0) sink.next(values);
    };
    return socket.subscribe(rowTopic(name), { ...sink, next });
  }

  function inMarket<Row extends OnInstrument, A>(
    mapper: (row: Row, market: Market) => A[],
    sink: Sink<A[]>,
  ): (row: Row) => A[] {
    return (row) => {
      const market = knownMarket(session, row.instId, sink);
      return market ? mapper(row, market) : [];
    };
  }

  /** The row of a liquidation or a delivery does not have the id under which its fill is listed, so REST is asked. */
  function fillsIn(rows: unknown[], reread: () => void): Separate<PushedFillRow>[] {
    const isTrade = (row: unknown): boolean =>
      isTradeId(textAt(row, "tradeId")) && Decimal.parse(textAt(row, "fillSz"))?.isZero() !== true;
    const isForced = (row: unknown): boolean => (textAt(row, "category") ?? "normal") !== "normal";
    if (rows.some((row) => isForced(row) && !isTrade(row))) reread();
    return derivativesIn(rows.filter(isTrade), "tradeId", PushedFillRow);
  }

  const streams: PushStreams = {
    orderBook: (market, _depth, sink) => prices.subscribe(bookTopic(market), sink),
    ticker: (market, sink) => watchTicker(session, prices, market, sink),
    // The plain `trades` channel merges trades, which would then not match those of REST.
    trades: (market, sink) =>
      watch(
        business,
        `trades-all:${market.id}`,
        (rows) => decodeEach(rows, "tradeId", TradeRow),
        (row: TradeRow) => [toTrade(row, market)],
        sink,
      ),
    candles: (market, interval, sink) =>
      watch(
        business,
        `candle${BARS[interval]}:${market.id}`,
        (rows) => decodeEach(rows, "ts", CandleRow),
        (row: CandleRow) => [toCandle(row, market)],
        sink,
      ),
    orders: (sink) =>
      watch(
        account,
        "orders",
        (rows) => derivativesIn(rows, "ordId", OrderRow),
        inMarket((row: OrderRow, market) => [toOrder(row, market)], sink),
        sink,
      ),
    fills: (outer) =>
      rereading(session, outer, (sink, reread) =>
        watch(
          account,
          "orders",
          (rows) => fillsIn(rows, reread),
          inMarket((row: PushedFillRow, market) => [toPushedFill(row, market)], sink),
          sink,
        ),
      ),
    positions: (sink) =>
      account.subscribe(POSITIONS, {
        ...sink,
        next: (changes) => sink.next(toLegUpdates(session, changes, sink)),
      }),
    account: (sink) =>
      watch(
        account,
        "account",
        (rows) =>
          decodeEach(
            rows.flatMap((row) => (isRecord(row) ? row.details : row)),
            "ccy",
            BalanceRow,
          ),
        (row: BalanceRow) => [toBalance(row)],
        sink,
      ),
  };

  function watchTriggers(sink: Sink<TriggerRow[]>): Subscription {
    const read = (rows: unknown[]): Separate<AlgoRow>[] =>
      derivativesIn(
        rows.filter((row) => !ROBOTS.includes(textAt(row, "ordType") ?? "")),
        "algoId",
        AlgoRow,
      );
    const mapper = inMarket((row: AlgoRow, market) => toTriggers(row, market, session), sink);
    const channels = ["orders-algo", "algo-advance"].map((name) => watch(algos, name, read, mapper, sink));
    return {
      stop() {
        for (const channel of channels) channel.stop();
      },
      renew() {
        for (const channel of channels) channel.renew?.();
      },
    };
  }

  return { streams, watchTriggers };
}
