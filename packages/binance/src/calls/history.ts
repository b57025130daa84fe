import { isFinal } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  type Call,
  chain,
  concat,
  DAY_MS,
  type HistoryRange,
  isLeft,
  map,
  ok,
  type TriggerBook,
} from "@perpkit/core/adapter";
import { ENDPOINTS } from "../endpoints/index.js";
import { toFill, toOrder } from "../mappers/orders.js";
import { AlgoRow, FillRow, OrderRow } from "../rows/orders.js";
import { isReadable, type Separate } from "../rows/words.js";
import type { Session } from "../session.js";
import { rowByRow, withMarkets } from "./lists.js";
import { readRange, type TimedSource } from "./paging.js";
import { inversePairs, marketsInUse, type Scope, scopeOf, tradedLinear, unlessDelisted } from "./scopes.js";
import { readTriggers } from "./triggers.js";

const SPAN_MS = 7 * DAY_MS;
const PAGE = 1000;
const INVERSE_ORDER_PAGE = 100;

type History = Pick<Adapter, "getOrderHistory" | "getFills"> & Pick<TriggerBook, "getTriggerHistory">;

/** A list can hold rows of the other family, which core drops. They must not count towards a limit. */
function keyIn({ market }: HistoryRange, symbol: string, id: string): string | undefined {
  return !market || market.id === symbol ? `${symbol} ${id}` : undefined;
}

export function historyCalls(session: Session): History {
  const { api } = session;

  /** Core asks for a range's triggers and orders together, and both need the orders. */
  const reading = new WeakMap<HistoryRange, AsyncResult<Separate<OrderRow>[]>>();

  function orderRows(range: HistoryRange, call: Call): AsyncResult<Separate<OrderRow>[]> {
    const rows = reading.get(range) ?? readOrderRows(range, call).finally(() => reading.delete(range));
    reading.set(range, rows);
    return rows;
  }

  async function readOrderRows(range: HistoryRange, call: Call): AsyncResult<Separate<OrderRow>[]> {
    const scopes = range.market
      ? ok([scopeOf(range.market)])
      : map(await inversePairs(session, call), (pairs): Scope[] => [{ kind: "linear" }, ...pairs]);
    const timeOf = (row: OrderRow): number => row.time ?? row.updateTime;
    const source = ({ kind, ...filter }: Scope): TimedSource<OrderRow> => {
      const endpoint = rowByRow(ENDPOINTS[kind].getAllOrders, "orderId", OrderRow);
      const fetch = (params: object) => api.send(endpoint, { ...filter, ...params }, call);
      return {
        pageSize: kind === "linear" ? PAGE : INVERSE_ORDER_PAGE,
        timeOf,
        fetch,
        // Ids run within a symbol.
        byId: filter.symbol
          ? { idOf: (row) => row.orderId, fetch: (orderId, query) => fetch({ orderId, ...query }) }
          : undefined,
      };
    };
    const keyOf = (row: OrderRow): string | undefined =>
      isFinal(row) ? keyIn(range, row.symbol, row.orderId) : undefined;
    return chain(scopes, (all) => readRange(range, SPAN_MS, all.map(source), { timeOf, keyOf }));
  }

  async function fillRows(range: HistoryRange, call: Call): AsyncResult<Separate<FillRow>[]> {
    const scopes = range.market
      ? ok([scopeOf(range.market)])
      : concat(await Promise.all([tradedLinear(session, range, call), inversePairs(session, call)]));
    const timeOf = ({ time }: FillRow): number => time;
    const source = ({ kind, ...filter }: Scope): TimedSource<FillRow> => {
      const endpoint = rowByRow(ENDPOINTS[kind].getUserTrades, "id", FillRow);
      const fetch = async (params: object) =>
        unlessDelisted(
          session,
          range,
          filter,
          await api.send(endpoint, { ...filter, ...params }, call),
          call,
        );
      const byId = {
        idOf: ({ id }: FillRow) => id,
        fetch: (fromId: string) => fetch({ fromId, limit: PAGE }),
      };
      return { pageSize: PAGE, timeOf, fetch, byId: filter.symbol ? byId : undefined };
    };
    const keyOf = ({ symbol, id }: FillRow): string | undefined => keyIn(range, symbol, id);
    return chain(scopes, (all) => readRange(range, SPAN_MS, all.map(source), { timeOf, keyOf }));
  }

  /** No list of triggers covers the account, so it is read in the markets that have had an order or a position. */
  async function triggerScopes(range: HistoryRange, call: Call): AsyncResult<Scope[]> {
    if (range.market) return ok([scopeOf(range.market)]);
    // A poll has just read the open orders, and reads the history in every round.
    const orders = call.background ? ok([]) : await orderRows(range, call);
    if (isLeft(orders)) return orders;
    for (const { symbol } of orders.right.filter(isReadable)) session.inUse.add(symbol);
    return ok(marketsInUse(session).map(scopeOf));
  }

  async function triggerRows(range: HistoryRange, call: Call): AsyncResult<Separate<AlgoRow>[]> {
    const timeOf = ({ createTime }: AlgoRow): number => createTime;
    const source = ({ kind, symbol = "" }: Scope): TimedSource<AlgoRow> => {
      const endpoint = rowByRow(ENDPOINTS[kind].getAllAlgoOrders, "algoId", AlgoRow);
      const fetch = async (params: object) =>
        unlessDelisted(
          session,
          range,
          { symbol },
          await api.send(endpoint, { symbol, ...params }, call),
          call,
        );
      return {
        pageSize: kind === "linear" ? PAGE : INVERSE_ORDER_PAGE,
        timeOf,
        fetch,
        byId: { idOf: (row) => row.algoId, fetch: (algoId, query) => fetch({ algoId, ...query }) },
      };
    };
    const hasEnded = ({ algoStatus }: AlgoRow): boolean =>
      !["waiting", "fired", "unknown"].includes(algoStatus);
    const keyOf = (row: AlgoRow): string | undefined =>
      hasEnded(row) ? keyIn(range, row.symbol, row.algoId) : undefined;
    const rows = await chain(await triggerScopes(range, call), (all) =>
      readRange(range, SPAN_MS, all.map(source), { timeOf, keyOf }),
    );
    return map(rows, (all) => all.filter((row) => !isReadable(row) || row.algoStatus !== "waiting"));
  }

  return {
    getOrderHistory: (range, call) => withMarkets(session, orderRows(range, call), toOrder, call),

    // A row has no client id, by which alone Binance's own orders are known.
    getFills: (range, call) =>
      withMarkets(
        session,
        fillRows(range, call),
        (row: FillRow, market) => toFill(row, market, undefined),
        call,
      ),

    getTriggerHistory: (range, call) => readTriggers(session, triggerRows(range, call), call),
  };
}
