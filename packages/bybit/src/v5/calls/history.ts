import { isFinal } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  byTime,
  type Call,
  type Counting,
  DAY_MS,
  type Endpoint,
  fail,
  type HistoryRange,
  type LimitedRange,
  map,
  type Page,
} from "@perpkit/core/adapter";
import { counting, isFill, type Separate } from "../../common.js";
import type { Filtered, Paged, Timed } from "../endpoints/define.js";
import { getExecutions, getOrderHistory } from "../endpoints/orders.js";
import { getClosedPnl } from "../endpoints/positions.js";
import { toFill, toFundingPayment, toOrder } from "../mappers/orders.js";
import { toClosedPnl, withDistinctIds } from "../mappers/positions.js";
import type { Listed } from "../rows/envelope.js";
import { ExecutionRow, OrderRow } from "../rows/orders.js";
import { ClosedPnlRow } from "../rows/positions.js";
import type { Session } from "../session.js";
import { onePage, rowByRow, withReadableMarkets } from "./lists.js";

const KEPT_DAYS = 730;

/** How one kind of history is cut into requests, and counted. */
export interface Layout<Row> extends Counting<Row> {
  readonly pageSize: number;
  /** The longest window of one request. Defaults to 7. */
  readonly days?: number;
}

const ORDERS: Layout<Separate<OrderRow>> = {
  pageSize: 50,
  ...counting<OrderRow>(
    (row) => row.createdTime,
    (row) => (isFinal({ status: row.orderStatus }) ? `${row.symbol} ${row.orderId}` : undefined),
  ),
};

const CLOSES: Layout<Separate<ClosedPnlRow>> = {
  pageSize: 100,
  ...counting<ClosedPnlRow>(
    (row) => row.createdTime,
    (row) => `${row.symbol} ${row.orderId} ${row.createdTime}`,
  ),
};

const getOrderRows = rowByRow(getOrderHistory, "orderId", OrderRow);
const getExecutionRows = rowByRow(getExecutions, "execId", ExecutionRow);
const getClosedRows = rowByRow(getClosedPnl, "orderId", ClosedPnlRow);

/** Reads the lists that hold a history, and gives the rows of each oldest first. */
export async function walk<Row>(
  session: Session,
  range: LimitedRange,
  { days = 7, ...layout }: Layout<Row>,
  lists: readonly ((query: Timed & Paged) => AsyncResult<Page<Row>>)[],
): AsyncResult<Row[]> {
  const earliest = session.now() - KEPT_DAYS * DAY_MS;
  if (range.since < earliest) {
    return fail(
      "invalid_request",
      `Bybit keeps ${KEPT_DAYS} days of history, so since must be after ${new Date(earliest).toISOString()}.`,
    );
  }
  return byTime(range, {
    ...layout,
    spanMs: days * DAY_MS,
    lists: lists.map(
      (list) =>
        ({ since, until }, cursor) =>
          list({ startTime: since, endTime: until - 1, limit: layout.pageSize, cursor }),
    ),
  });
}

type History = Pick<Adapter, "getOrderHistory" | "getFills" | "getFundingPayments" | "getClosedPnl">;

export function historyCalls(session: Session): History {
  function walkMarkets<Row>(
    range: HistoryRange,
    endpoint: Endpoint<Filtered & Timed & Paged, Listed<Row>>,
    layout: Layout<Row>,
    call: Call,
    params: object = {},
  ): AsyncResult<Row[]> {
    const { market } = range;
    const filters: Filtered[] = market
      ? [{ category: market.kind, symbol: market.id }]
      : [{ category: "linear" }, { category: "inverse" }];
    const lists = filters.map(
      (filter) => (query: Timed & Paged) =>
        onePage(session, endpoint, { ...filter, ...params, ...query }, call),
    );
    return walk(session, range, layout, lists);
  }

  async function executions(
    range: HistoryRange,
    execType: "Funding" | undefined,
    call: Call,
  ): AsyncResult<Separate<ExecutionRow>[]> {
    const isWanted = (row: ExecutionRow): boolean =>
      execType ? row.execType === execType : isFill(row.execType);
    const counted = counting<ExecutionRow>(
      (row) => row.execTime,
      (row) => (isWanted(row) ? `${row.symbol} ${row.execId}` : undefined),
    );
    const rows = await walkMarkets(range, getExecutionRows, { pageSize: 100, ...counted }, call, {
      execType,
    });
    return map(rows, (all) => all.filter((row) => row instanceof Error || isWanted(row)));
  }

  return {
    getOrderHistory: (range, call) =>
      withReadableMarkets(session, walkMarkets(range, getOrderRows, ORDERS, call), toOrder, call),

    getFills: (range, call) => withReadableMarkets(session, executions(range, undefined, call), toFill, call),

    getFundingPayments: (range, call) =>
      withReadableMarkets(session, executions(range, "Funding", call), toFundingPayment, call),

    async getClosedPnl(range, call) {
      // The steps of one close are numbered from the first, so one close more shows that the last is whole.
      const limit = range.rowLimit && { ...range.rowLimit, count: range.rowLimit.count + 1 };
      const rows = walkMarkets({ ...range, rowLimit: limit }, getClosedRows, CLOSES, call);
      return map(await withReadableMarkets(session, rows, toClosedPnl, call), withDistinctIds);
    },
  };
}
