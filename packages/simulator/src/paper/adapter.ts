import { ExchangeError, isFinal, type Market, type OrderRef } from "@perpkit/core";
import {
  type Ack,
  type Adapter,
  type AsyncResult,
  type Call,
  type HistoryRange,
  isLeft,
  type LegUpdate,
  type NewOrder,
  type OrderKey,
  type PushStreams,
  type Result,
  type Sink,
  type Subscription,
} from "@perpkit/core/adapter";
import type { Engine } from "../engine/engine.js";
import type { Query } from "../engine/inputs.js";
import { refuse } from "../engine/refusal.js";
import type { EngineEvent } from "../engine/rows.js";
import { type Access, accessTo } from "../lag/access.js";
import type { AccountView } from "../lag/late-view.js";
import { push } from "./own-source.js";
import { attempt, type Source } from "./source.js";
import { toBalance, toClosedPnl, toFill, toLedgerEntry, toOrder, toPayment, toPosition } from "./unified.js";

/** The paper venue's `native`. */
export interface PaperNative {
  /** The matching engine behind the account. Use it to move prices, pay funding or deposit. */
  readonly engine: Engine;
}

function refOf({ market: { symbol }, id, clientOrderId = "" }: OrderKey): OrderRef {
  return id === undefined ? { symbol, clientOrderId } : { symbol, id };
}

/** Both legs at once, so that a flip never shows as flat or as two positions. */
function legsOf(view: AccountView, symbol: string): LegUpdate[] {
  const open = view.positions(symbol).map(toPosition);
  const sides = ["long", "short"] as const;
  return sides.map((side) => ({ symbol, side, position: open.find((leg) => leg.side === side) }));
}

/** The account's streams end with an error when a followed feed dies, as nothing would fill any more. */
function accountStreams(view: AccountView, source: Source): PushStreams {
  function stream<A>(read: (event: EngineEvent) => A | false): (sink: Sink<A>) => Subscription {
    return (sink) => {
      const stopWatching = source.onDeath((error) => sink.fail(error));
      const subscription = push(view, sink, read);
      return {
        stop() {
          stopWatching();
          subscription.stop();
        },
      };
    };
  }
  return {
    orders: stream((event) => event.type === "order" && [toOrder(event.order)]),
    fills: stream((event) => event.type === "fill" && [toFill(event.fill)]),
    account: stream((event) => event.type === "balance" && [toBalance(event.balance)]),
    positions: stream((event) => event.type === "position" && legsOf(view, event.symbol)),
  };
}

/** The part of an Access that this adapter uses. */
export interface PaperAccess extends Omit<Access, "entry"> {
  readonly entry: Pick<Access["entry"], "place" | "amend" | "cancel" | "openOrders">;
}

export function paperAdapter(
  engine: Engine,
  source: Source,
  { entry, shown, pushed, lateness, catchUp }: PaperAccess = accessTo(engine),
): Adapter<PaperNative> {
  /** A cancel names no market to prepare, so that it works while a feed is down. */
  const write = <A>(market: Market | undefined, call: Call, change: () => A): AsyncResult<A> =>
    attempt(async () => {
      if (market) await source.prepare(market, call);
      if (call.signal?.aborted)
        throw new ExchangeError("aborted", "The call was aborted, and nothing was done.");
      const allowed = call.guard?.();
      if (allowed && isLeft(allowed)) throw allowed.left;
      catchUp();
      return change();
    });
  const read = <A>(call: Call, get: () => A): AsyncResult<A> =>
    attempt(() => source.check(call).then(catchUp).then(get));
  const list = <A>(
    market: Market | undefined,
    call: Call,
    get: (symbol: string | undefined) => A[],
  ): AsyncResult<A[]> => read(call, () => (market && !source.has(market) ? [] : get(market?.symbol)));
  const history =
    <A>(get: (query: Query<unknown>) => A[]) =>
    ({ market, since, until, rowLimit }: HistoryRange, call: Call): AsyncResult<A[]> =>
      list(market, call, (symbol) => {
        const newestFirst = rowLimit?.keep === "last";
        const rows = get({ symbol, since, until, newestFirst, limit: rowLimit?.count });
        return newestFirst ? rows.reverse() : rows;
      });
  const placeOrder = ({ market, ...order }: NewOrder, call: Call): AsyncResult<Ack> =>
    write(market, call, () => {
      const { id } = entry.place({ symbol: market.symbol, ...order });
      return { id, raw: { id } };
    });

  return {
    traits: {
      ...source.traits,
      triggerSources: ["last", "mark", "index"],
      finishedTriggers: true,
      batchSize: 20,
      uniqueClientOrderIds: true,
      crossLeverage: true,
      marginMode: "symbol",
      positionMode: "symbol",
      trailingStops: true,
      attachesStops: true,
      clientOrderId: { pattern: /^[\w-]{1,36}$/, rule: "up to 36 letters, digits, - or _" },
      maxBookDepth: 1000,
      listsByMarket: false,
      timeResolutionMs: 1,
      lateness,
    },
    native: { engine },
    streams: { ...source.streams, ...accountStreams(pushed, source) },
    ...source.calls,
    now: () => engine.now(),
    getTime: () => attempt(() => engine.now()),

    placeOrder,
    async placeOrders(orders, call) {
      const results: Result<Ack>[] = [];
      for (const order of orders) results.push(await placeOrder(order, call));
      return results;
    },
    amendOrder: (key, changes, call) => write(key.market, call, () => void entry.amend(refOf(key), changes)),
    cancelOrder: (key, call) => write(undefined, call, () => void entry.cancel(refOf(key))),
    cancelAllOrders: (market, call) =>
      write(undefined, call, () => {
        if (!source.has(market)) return;
        engine.cancelOrders(
          entry.openOrders({ symbol: market.symbol, where: ({ positionStop }) => !positionStop }),
        );
      }),
    getOrder: (key, call) =>
      read(call, () =>
        toOrder(
          shown.order(refOf(key)) ??
            refuse("unknown_order", `There is no order ${key.id ?? key.clientOrderId}.`),
        ),
      ),
    getOpenOrders: (market, call) =>
      list(market, call, (symbol) => shown.openOrders({ symbol }).map(toOrder)),

    getPositions: (market, call) => list(market, call, (symbol) => shown.positions(symbol).map(toPosition)),
    setLeverage: (market, leverage, call) =>
      write(market, call, () => engine.setLeverage(market.symbol, leverage)),
    setMarginMode: (mode, market, call) =>
      write(market, call, () => engine.setMarginMode(mode, market?.symbol)),
    setPositionMode: (mode, market, call) =>
      write(market, call, () => engine.setPositionMode(mode, market?.symbol)),
    adjustMargin: (market, { side }, amount, call) =>
      write(market, call, () => engine.adjustMargin(market.symbol, amount, side)),
    setStops: (market, { side }, stops, call) =>
      write(market, call, () => engine.setStops(market.symbol, stops, { side })),

    getBalances: (call) => read(call, () => shown.balances().map(toBalance)),
    getOrderHistory: history((query) => shown.orders({ ...query, where: isFinal }).map(toOrder)),
    getFills: history((query) => shown.fills(query).map(toFill)),
    getFundingPayments: history((query) => shown.fundingPayments(query).map(toPayment)),
    getClosedPnl: history((query) => shown.closedPnl(query).map(toClosedPnl)),
    getLedger: (range, wallet, call) =>
      history((query) => (wallet === "funding" ? [] : shown.ledger(query).map(toLedgerEntry)))(range, call),

    close: () => source.close(),
  };
}
