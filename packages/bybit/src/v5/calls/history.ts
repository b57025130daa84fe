import type { LedgerEntry } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  byCursor,
  byWindow,
  type Call,
  concat,
  DAY_MS,
  type Endpoint,
  fail,
  failedAs,
  gather,
  type HistoryRange,
  isLeft,
  map,
  type TimeRange,
} from "@perpkit/core/adapter";
import { isFill } from "../../common.js";
import { type AssetParams, getDeposits, getTransactionLog, getWithdrawals } from "../endpoints/account.js";
import type { Filtered, Timed } from "../endpoints/define.js";
import { getExecutions, getOrderHistory } from "../endpoints/orders.js";
import { getClosedPnl } from "../endpoints/positions.js";
import { depositEntries, transactionEntry, withdrawalEntries } from "../mappers/account.js";
import { toFill, toFundingPayment, toOrder } from "../mappers/orders.js";
import { toClosedPnl, withDistinctIds } from "../mappers/positions.js";
import type { AssetPage } from "../rows/envelope.js";
import type { ExecutionRow } from "../rows/orders.js";
import type { Session } from "../session.js";
import { allPages, withMarkets } from "./lists.js";

const WINDOW_MS = 7 * DAY_MS;
const ASSET_WINDOW_MS = 29 * DAY_MS;
const KEPT_DAYS = 730;

type History = Pick<
  Adapter,
  "getOrderHistory" | "getFills" | "getFundingPayments" | "getClosedPnl" | "getLedger"
>;

export function historyCalls(session: Session): History {
  const { api, markets } = session;

  /** Walks windows, each of which Bybit serves newest first, and gives the rows oldest first. */
  async function walk<Row>(
    range: TimeRange,
    spanMs: number,
    fetch: (times: Timed) => AsyncResult<Row[]>,
  ): AsyncResult<Row[]> {
    const earliest = session.now() - KEPT_DAYS * DAY_MS;
    if (range.since < earliest) {
      return fail(
        "invalid_request",
        `Bybit keeps ${KEPT_DAYS} days of history, so since must be after ${new Date(earliest).toISOString()}.`,
      );
    }
    return byWindow(range, spanMs, async ({ since, until }) =>
      map(await fetch({ startTime: since, endTime: until - 1 }), (rows) => rows.reverse()),
    );
  }

  function walkMarkets<Row>(
    range: HistoryRange,
    fetch: (query: Filtered & Timed) => AsyncResult<Row[]>,
  ): AsyncResult<Row[]> {
    const { market } = range;
    const filters: Filtered[] = market
      ? [{ category: market.kind, symbol: market.id }]
      : [{ category: "linear" }, { category: "inverse" }];
    return gather(filters, (filter) => walk(range, WINDOW_MS, (times) => fetch({ ...filter, ...times })));
  }

  async function executions(
    range: HistoryRange,
    execType: "Funding" | undefined,
    call: Call,
  ): AsyncResult<ExecutionRow[]> {
    const rows = await walkMarkets(range, (query) =>
      allPages(session, getExecutions, { ...query, execType, limit: 100 }, call),
    );
    return map(rows, (all) => all.filter((row) => isFill(row.execType) === (execType === undefined)));
  }

  async function transactions(range: TimeRange, call: Call): AsyncResult<LedgerEntry[]> {
    const rows = await walk(range, WINDOW_MS, (times) =>
      allPages(session, getTransactionLog, { accountType: "UNIFIED", ...times, limit: 50 }, call),
    );
    return map(rows, (all) => all.map((row) => transactionEntry(row, markets)));
  }

  async function assets<Params extends AssetParams, Row>(
    endpoint: Endpoint<Params, AssetPage<Row>>,
    params: NoInfer<Params>,
    toEntries: (row: Row) => LedgerEntry[],
    range: TimeRange,
    call: Call,
  ): AsyncResult<LedgerEntry[]> {
    const rows = await walk(range, ASSET_WINDOW_MS, (times) =>
      byCursor(async (cursor) =>
        map(await api.send(endpoint, { ...params, ...times, limit: 50, cursor }, call), (page) => ({
          rows: page.rows,
          cursor: page.nextPageCursor,
        })),
      ),
    );
    if (!isLeft(rows) || !failedAs(rows, "auth", "forbidden"))
      return map(rows, (all) => all.flatMap(toEntries));
    const remedy =
      'Deposits and withdrawals need a key of the master account; pass wallet: "trading" to leave them out.';
    return fail(rows.left.kind, `${rows.left.message} ${remedy}`, rows.left);
  }

  return {
    getOrderHistory: (range, call) =>
      withMarkets(
        session,
        walkMarkets(range, (query) => allPages(session, getOrderHistory, { ...query, limit: 50 }, call)),
        toOrder,
        call,
      ),

    getFills: (range, call) => withMarkets(session, executions(range, undefined, call), toFill, call),

    getFundingPayments: (range, call) =>
      withMarkets(session, executions(range, "Funding", call), toFundingPayment, call),

    async getClosedPnl(range, call) {
      const rows = walkMarkets(range, (query) =>
        allPages(session, getClosedPnl, { ...query, limit: 100 }, call),
      );
      return map(await withMarkets(session, rows, toClosedPnl, call), withDistinctIds);
    },

    async getLedger(range, wallet, call) {
      const trading = wallet === "funding" ? [] : [transactions(range, call)];
      const funding =
        wallet === "trading" || range.market
          ? []
          : [
              assets(getDeposits, {}, depositEntries, range, call),
              assets(getWithdrawals, { withdrawType: 2 }, withdrawalEntries, range, call),
            ];
      return concat(await Promise.all([...trading, ...funding]));
    },
  };
}
