import type { ClosedPnl, ExchangeError, Fill, Market } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  type Call,
  chain,
  type Endpoint,
  isLeft,
  type LimitedRange,
  map,
  ok,
  readableRows,
} from "@perpkit/core/adapter";
import { getProfitRows, getTradeRows } from "../endpoints/by-row.js";
import type { FromId } from "../endpoints/define.js";
import { byId } from "../ids.js";
import { FUNDING_TYPE, toFundingPayments } from "../mappers/account.js";
import { toFill } from "../mappers/orders.js";
import { toClosedPnl } from "../mappers/positions.js";
import type { Session } from "../session.js";
import { eachContract } from "./contracts.js";
import { type IdPage, type Paging, readFromId } from "./id-paging.js";
import { orderHistory } from "./order-history.js";
import { transactions } from "./transactions.js";

/** Positions are numbered as they open and dated as they close, and a contract has up to two at a time. */
const LEGS = 2;

type History = Pick<
  Adapter,
  "getOrderHistory" | "getFills" | "getFundingPayments" | "getClosedPnl" | "getLedger"
>;

export function historyCalls(session: Session): History {
  const { api, marginCoins } = session;
  const fillPaging: Paging = {};
  const profitPaging: Paging = {};
  /** By contract, the newest fill seen that was older than a range, from which the next range can be read. */
  const landmarks = new Map<string, Pick<Fill, "id" | "time">>();
  /** By contract, the newest fill that each stream has been given. A stream's polls share a signal. */
  const polled = new WeakMap<AbortSignal, Map<string, string>>();

  function pagesOf<Row, A extends { readonly id: string }>(
    endpoint: Endpoint<FromId, (Row | ExchangeError)[]>,
    toValue: (row: Row, market: Market, marginCoin: string) => A,
    market: Market,
    call: Call,
  ): (limit: number, fromId: string | undefined) => AsyncResult<IdPage<A>> {
    return async (limit, fromId) =>
      chain(await api.send(endpoint, { contractName: market.id, limit, fromId }, call), (page) =>
        map(readableRows<Row>(page, call), (rows) => ({
          rows: byId(rows.map((row) => toValue(row, market, marginCoins.of(market)))),
          isFull: page.length >= limit,
        })),
      );
  }

  async function fills(market: Market, range: LimitedRange, call: Call): AsyncResult<Fill[]> {
    const { since } = range;
    const landmark = landmarks.get(market.id);
    const stream = call.background ? call.signal : undefined;
    const list = {
      name: "fills",
      paging: fillPaging,
      fetch: pagesOf(getTradeRows, toFill, market, call),
      disorder: 0,
      startId: landmark && landmark.time < since ? landmark.id : undefined,
      readUpTo: stream && polled.get(stream)?.get(market.id),
    };
    const rows = await readFromId(list, range);
    if (isLeft(rows)) return rows;
    const before = rows.right.findLast(({ time }) => time < since);
    if (before) landmarks.set(market.id, { id: before.id, time: before.time });
    const newest = rows.right.at(-1);
    if (stream && newest)
      polled.set(stream, (polled.get(stream) ?? new Map<string, string>()).set(market.id, newest.id));
    return rows;
  }

  function closedPnl(market: Market, range: LimitedRange, call: Call): AsyncResult<ClosedPnl[]> {
    const list = {
      name: "closed positions",
      paging: profitPaging,
      fetch: pagesOf(getProfitRows, toClosedPnl, market, call),
      disorder: LEGS,
      startId: undefined,
      readUpTo: undefined,
    };
    return readFromId(list, range);
  }

  return {
    getOrderHistory: (range, call) =>
      eachContract(session, range.market, (one) => orderHistory(session, one, range, call)),

    getFills: (range, call) => eachContract(session, range.market, (one) => fills(one, range, call)),

    getClosedPnl: (range, call) => eachContract(session, range.market, (one) => closedPnl(one, range, call)),

    getFundingPayments: async (range, call) =>
      chain(await transactions(session, range, FUNDING_TYPE, call), toFundingPayments),

    getLedger: async (range, wallet, call) =>
      wallet === "funding" ? ok([]) : transactions(session, range, undefined, call),
  };
}
