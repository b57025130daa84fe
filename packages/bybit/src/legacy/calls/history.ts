import type { Market, Order } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  byNumber,
  type Call,
  concat,
  DAY_MS,
  type HistoryRange,
  map,
  ok,
} from "@perpkit/core/adapter";
import { isFill } from "../../common.js";
import { getFundRecords } from "../endpoints/account.js";
import { getExecutions, getOrders, getStopOrders } from "../endpoints/orders.js";
import { toLedgerEntry } from "../mappers/account.js";
import { toFill, toFundingPayment, toOrder, toStopOrder } from "../mappers/orders.js";
import type { ExecutionRow } from "../rows/orders.js";
import type { Session } from "../session.js";
import { PAGE_SIZE, pageOf } from "./pages.js";

type History = Pick<Adapter, "getOrderHistory" | "getFills" | "getFundingPayments" | "getLedger">;

export function historyCalls({ api, markets }: Session): History {
  /** The lists take no times, but come newest first, so reading stops at a page that reaches back far enough. */
  async function orders(market: Market, since: number, call: Call): AsyncResult<Order[]> {
    const query = { symbol: market.id, limit: PAGE_SIZE };
    const reachesBack = (rows: readonly { created_at: number }[]): boolean =>
      rows.some(({ created_at }) => created_at < since);
    const [stops, ordinary] = await Promise.all([
      byNumber(
        PAGE_SIZE,
        async (page) => map(await api.send(getStopOrders, { ...query, page }, call), pageOf),
        reachesBack,
      ),
      byNumber(
        PAGE_SIZE,
        async (page) => map(await api.send(getOrders, { ...query, page }, call), pageOf),
        reachesBack,
      ),
    ]);
    return concat([
      map(stops, (rows) => rows.map((row) => toStopOrder(row, market)).reverse()),
      map(ordinary, (rows) => rows.map((row) => toOrder(row, market)).reverse()),
    ]);
  }

  function executions<A>(
    { market, since }: HistoryRange,
    isWanted: (type: string) => boolean,
    mapper: (row: ExecutionRow, market: Market) => A,
    call: Call,
  ): AsyncResult<A[]> {
    return markets.each(market, async (one) => {
      const rows = await byNumber(PAGE_SIZE, async (page) => {
        const params = { symbol: one.id, start_time: since, page, limit: PAGE_SIZE };
        return map(await api.send(getExecutions, params, call), (list) => ({ rows: list }));
      });
      // Times are whole seconds, so the engine's sequence number puts the rows of one second in order.
      const inOrder = (all: ExecutionRow[]): ExecutionRow[] =>
        all.sort((a, b) => (a.cross_seq ?? 0) - (b.cross_seq ?? 0));
      return map(rows, (all) =>
        inOrder(all.filter(({ exec_type }) => isWanted(exec_type))).map((row) => mapper(row, one)),
      );
    });
  }

  return {
    getOrderHistory: ({ market, since }, call) => markets.each(market, (one) => orders(one, since, call)),

    getFills: (range, call) => executions(range, isFill, toFill, call),

    getFundingPayments: (range, call) => executions(range, (type) => !isFill(type), toFundingPayment, call),

    async getLedger({ since, until }, wallet, call) {
      if (wallet === "funding") return ok([]);
      // The dates have no stated zone, so a day is added on either side.
      const dates = { start_date: dateOf(Math.max(0, since - DAY_MS)), end_date: dateOf(until + DAY_MS) };
      const rows = await byNumber(PAGE_SIZE, async (page) =>
        map(await api.send(getFundRecords, { ...dates, page, limit: PAGE_SIZE }, call), pageOf),
      );
      return map(rows, (all) => all.map((row) => toLedgerEntry(row, markets)).reverse());
    },
  };
}

function dateOf(time: number): string {
  return new Date(time).toISOString().slice(0, 10);
}
