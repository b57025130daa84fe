import type { LedgerEntry } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  byCursor,
  type Call,
  chain,
  concat,
  type Endpoint,
  fail,
  failedAs,
  type HistoryRange,
  isLeft,
  map,
  ok,
  readableRows,
} from "@perpkit/core/adapter";
import { counting } from "../../common.js";
import { type AssetParams, getDeposits, getTransactionLog, getWithdrawals } from "../endpoints/account.js";
import type { Paged, Timed } from "../endpoints/define.js";
import {
  contractOf,
  depositEntries,
  transactionEntries,
  transactionId,
  withdrawalEntries,
} from "../mappers/account.js";
import { TransactionRow } from "../rows/account.js";
import type { AssetPage } from "../rows/envelope.js";
import type { Session } from "../session.js";
import { type Layout, walk } from "./history.js";
import { loadMarkets, onePage, rowByRow } from "./lists.js";

const PAGE_SIZE = 50;
const ASSETS: Layout<LedgerEntry> = {
  pageSize: PAGE_SIZE,
  days: 29,
  timeOf: ({ time }) => time,
  keyOf: ({ id }) => id,
};

const getTransactionRows = rowByRow(getTransactionLog, "id", TransactionRow);

export function ledgerCalls(session: Session): Pick<Adapter, "getLedger"> {
  const { api, markets } = session;

  async function transactions(range: HistoryRange, call: Call): AsyncResult<LedgerEntry[]> {
    const { market } = range;
    // The log cannot be asked for one symbol, and this is as near as it gets.
    const filter = { accountType: "UNIFIED", category: market?.kind, baseCoin: market?.base } as const;
    const counted = counting<TransactionRow>(
      (row) => row.transactionTime,
      (row) => (!market || contractOf(row) === market.id ? transactionId(row) : undefined),
    );
    const read = await walk(session, range, { pageSize: PAGE_SIZE, ...counted }, [
      (query) => onePage(session, getTransactionRows, { ...filter, ...query }, call),
    ]);
    const rows = chain(read, (all) => readableRows(all, call));
    if (isLeft(rows)) return rows;
    // An entry is worth having even if its contract is no longer described.
    const contracts = market ? [] : rows.right.flatMap((row) => contractOf(row) ?? []);
    return map(await loadMarkets(markets, contracts, call), () =>
      rows.right.flatMap((row) => transactionEntries(row, markets)),
    );
  }

  /** A deposit is dated by its crediting, which need not follow the list's order, so each window is read whole. */
  function assetList<Params extends AssetParams, Row>(
    endpoint: Endpoint<Params, AssetPage<Row>>,
    params: NoInfer<Params>,
    toEntries: (row: Row) => LedgerEntry[],
    call: Call,
  ): (query: Timed & Paged) => AsyncResult<{ rows: LedgerEntry[]; cursor: undefined }> {
    return async (query) => {
      const rows = await byCursor(async (cursor) =>
        map(await api.send(endpoint, { ...params, ...query, cursor }, call), (page) => ({
          rows: page.rows,
          cursor: page.nextPageCursor,
        })),
      );
      return map(rows, (all) => ({ rows: all.flatMap(toEntries), cursor: undefined }));
    };
  }

  async function assets(range: HistoryRange, call: Call): AsyncResult<LedgerEntry[]> {
    const entries = await walk(session, range, ASSETS, [
      assetList(getDeposits, {}, depositEntries, call),
      assetList(getWithdrawals, { withdrawType: 2 }, withdrawalEntries, call),
    ]);
    if (!isLeft(entries) || !failedAs(entries, "auth", "forbidden", "unsupported")) return entries;
    const { kind, message } = entries.left;
    const cause =
      kind === "unsupported" ? "are not kept in demo trading" : "need a key of the master account";
    const remedy = `Deposits and withdrawals ${cause}; pass wallet: "trading" to leave them out.`;
    return fail(kind, `${message} ${remedy}`, entries.left);
  }

  return {
    async getLedger(range, wallet, call) {
      const trading = wallet === "funding" ? ok([]) : await transactions(range, call);
      if (isLeft(trading) || wallet === "trading" || range.market) return trading;
      return concat([trading, await assets(narrowed(range, trading.right), call)]);
    },
  };
}

/** If some entries fill a limit on the first rows, no later one can be among those. */
function narrowed(range: HistoryRange, entries: readonly LedgerEntry[]): HistoryRange {
  if (range.rowLimit?.keep !== "first") return range;
  const times = [...new Map(entries.map(({ id, time }) => [id, time])).values()];
  const last = times.filter((time) => time >= range.since).sort((a, b) => a - b)[range.rowLimit.count - 1];
  return last === undefined
    ? range
    : { ...range, rowLimit: range.rowLimit, until: Math.min(range.until, last + 1) };
}
