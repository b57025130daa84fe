import { isFinal, type Market, type Order } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  type Call,
  chain,
  codec,
  concat,
  DAY_MS,
  type HistoryRange,
  map,
  ok,
  readableRows,
} from "@perpkit/core/adapter";
import { counting, isFill } from "../../common.js";
import { getFundRecords } from "../endpoints/account.js";
import { getExecutions } from "../endpoints/orders.js";
import { toLedgerEntry } from "../mappers/account.js";
import { timeOf, toFill, toFundingPayment, toOrder, toStopOrder } from "../mappers/orders.js";
import { FundRow } from "../rows/account.js";
import { holding } from "../rows/envelope.js";
import { ExecutionRow, type OrderRow, type StopOrderRow } from "../rows/orders.js";
import type { Session } from "../session.js";
import { type PagedHistory, readHistory } from "./history-pages.js";
import { getOrderRows, getStopOrderRows, overMarkets, PAGE_SIZE, pageOf, rowByRow } from "./pages.js";

const getFundRows = rowByRow(getFundRecords, "id", FundRow);
const getExecutionRows = {
  ...getExecutions,
  reply: holding(
    "trade_list",
    codec.field("trade_list", codec.list(codec.separately("exec_id", ExecutionRow))),
  ),
};

type History = Pick<Adapter, "getOrderHistory" | "getFills" | "getFundingPayments" | "getLedger">;

export function historyCalls({ api, markets }: Session): History {
  async function read<Row>(range: HistoryRange, history: PagedHistory<Row>, call: Call): AsyncResult<Row[]> {
    return chain(await readHistory(range, history), (rows) => readableRows(rows, call));
  }

  async function orders(market: Market, range: HistoryRange, call: Call): AsyncResult<Order[]> {
    const query = { symbol: market.id, limit: PAGE_SIZE };
    const finalId = (order: Order): string | undefined => (isFinal(order) ? order.id : undefined);
    const stops: PagedHistory<StopOrderRow> = {
      ...counting<StopOrderRow>(createdAt, (row) => finalId(toStopOrder(row, market))),
      direction: "newest first",
      fetch: async (page) => map(await api.send(getStopOrderRows, { ...query, page }, call), pageOf),
    };
    const ordinary: PagedHistory<OrderRow> = {
      ...counting<OrderRow>(createdAt, (row) => finalId(toOrder(row, market))),
      direction: "newest first",
      fetch: async (page) => map(await api.send(getOrderRows, { ...query, page }, call), pageOf),
    };
    const [stopRows, ordinaryRows] = await Promise.all([
      read(range, stops, call),
      read(range, ordinary, call),
    ]);
    return concat([
      map(stopRows, (rows) => rows.map((row) => toStopOrder(row, market))),
      map(ordinaryRows, (rows) => rows.map((row) => toOrder(row, market))),
    ]);
  }

  function executions<A>(
    range: HistoryRange,
    isWanted: (type: string) => boolean,
    mapper: (row: ExecutionRow, market: Market) => A,
    call: Call,
  ): AsyncResult<A[]> {
    return overMarkets(markets, range.market, async (market) => {
      const query = { symbol: market.id, start_time: range.since, limit: PAGE_SIZE };
      const history: PagedHistory<ExecutionRow> = {
        ...counting(timeOf, (row) => (isWanted(row.exec_type) ? row.exec_id : undefined)),
        direction: "oldest first",
        compare: inSequence,
        fetch: async (page) =>
          map(await api.send(getExecutionRows, { ...query, page }, call), (rows) => ({ rows })),
      };
      return map(await read(range, history, call), (rows) =>
        rows
          .filter(({ exec_type }) => isWanted(exec_type))
          .sort(inSequence)
          .map((row) => mapper(row, market)),
      );
    });
  }

  return {
    getOrderHistory: (range, call) => overMarkets(markets, range.market, (one) => orders(one, range, call)),

    getFills: (range, call) => executions(range, isFill, toFill, call),

    getFundingPayments: (range, call) =>
      executions(range, (type) => type === "Funding", toFundingPayment, call),

    async getLedger(range, wallet, call) {
      if (wallet === "funding") return ok([]);
      const { market, since, until } = range;
      // The dates have no stated zone, so a day is added on either side.
      const dates = { start_date: dateOf(Math.max(0, since - DAY_MS)), end_date: dateOf(until + DAY_MS) };
      const query = { ...dates, currency: market?.settle, limit: PAGE_SIZE };
      const history: PagedHistory<FundRow> = {
        ...counting<FundRow>(
          (row) => row.exec_time,
          (row) => (!market || row.address === market.id ? row.id : undefined),
        ),
        direction: "newest first",
        compare: (a, b) => a.exec_time - b.exec_time || a.id.length - b.id.length || a.id.localeCompare(b.id),
        fetch: async (page) => map(await api.send(getFundRows, { ...query, page }, call), pageOf),
      };
      return map(await read(range, history, call), (rows) => rows.map((row) => toLedgerEntry(row, markets)));
    },
  };
}

function createdAt({ created_at }: OrderRow | StopOrderRow): number {
  return created_at;
}

/** Times are whole seconds, so the engine's sequence number puts the rows of one second in order. */
function inSequence(a: ExecutionRow, b: ExecutionRow): number {
  return timeOf(a) - timeOf(b) || (a.cross_seq ?? 0) - (b.cross_seq ?? 0);
}

function dateOf(time: number): string {
  return new Date(time).toISOString().slice(0, 10);
}
