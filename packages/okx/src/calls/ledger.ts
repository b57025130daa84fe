import { ExchangeError, type FundingPayment, type LedgerEntry } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  type Call,
  chain,
  codec,
  DAY_MS,
  failedAs,
  gather,
  type HistoryRange,
  isLeft,
  map,
  ok,
  readableRows,
} from "@perpkit/core/adapter";
import * as endpoints from "../endpoints/account.js";
import { amountOf, FUNDING_BILL, toFundingPayment, toLedgerEntry } from "../mappers/account.js";
import { perpetualSymbol } from "../mappers/markets.js";
import { BillRow } from "../rows/account.js";
import type { OnInstrument, Separate } from "../rows/envelope.js";
import type { Session } from "../session.js";
import { isWithin, type Layout, timedList, walk } from "./history.js";
import { type DatedList, PAGE_SIZE, pageByTime, timeAt, undecoded } from "./lists.js";

/** The funding wallet lists a month of bills: this is the shortest, less a margin. */
const ASSET_BILLS_MS = 27 * DAY_MS;

/** Spot trades change the same balances, so they count. Margin that only moves to or from a position does not. */
const BILLS: Layout<BillRow> = {
  row: BillRow,
  idField: "billId",
  timeField: "ts",
  isOurs: () => true,
  isWanted: (row) => !amountOf(row).isZero(),
};

const PAYMENTS: Layout<BillRow & OnInstrument> = {
  row: codec.mapped(
    codec.demand(BillRow, ({ instId }) => (instId ? undefined : ["instId", "an id"])),
    (row) => ({ ...row, instId: row.instId ?? "" }),
  ),
  idField: "billId",
  timeField: "ts",
  isWanted: ({ type }) => type === FUNDING_BILL,
};

export function ledgerCalls(session: Session): Pick<Adapter, "getFundingPayments" | "getLedger"> {
  const { api, markets } = session;

  function bills<Row>(
    range: HistoryRange,
    layout: Layout<Row>,
    type: string | undefined,
    call: Call,
  ): AsyncResult<Separate<Row>[]> {
    const endpoint = isWithin(session, range, 7) ? endpoints.getBills : endpoints.getBillArchive;
    return walk(range, layout, [
      timedList(session, endpoint, { instId: range.market?.id, type }, "billId", call),
    ]);
  }

  async function trading(range: HistoryRange, call: Call): AsyncResult<LedgerEntry[]> {
    const rows = chain(await bills(range, BILLS, undefined, call), (all) => readableRows(all, call));
    if (isLeft(rows)) return rows;
    const contracts = rows.right.filter(({ instType }) => instType === "SWAP" || instType === "FUTURES");
    return map(await symbolsOf(contracts, call), (symbols) =>
      rows.right.map((row) => toLedgerEntry(row, "trading", symbols.get(row.instId ?? ""))),
    );
  }

  /** An amount needs no contract size, so the bills of a delisted contract can be read without its market. */
  async function symbolsOf(
    rows: readonly BillRow[],
    call: Call,
  ): AsyncResult<Map<string, string | undefined>> {
    const symbols = new Map<string, string | undefined>();
    for (const id of new Set(rows.flatMap(({ instId }) => instId ?? []))) {
      const loaded = await markets.mapRows([id], String, String, call);
      if (isLeft(loaded) && !failedAs(loaded, "bad_reply")) return loaded;
      symbols.set(id, markets.byId(id)?.symbol ?? perpetualSymbol(id));
    }
    return ok(symbols);
  }

  async function getFundingPayments(range: HistoryRange, call: Call): AsyncResult<FundingPayment[]> {
    const rows = chain(await bills(range, PAYMENTS, FUNDING_BILL, call), (all) => readableRows(all, call));
    if (isLeft(rows)) return rows;
    return chain(await symbolsOf(rows.right, call), (symbols) => {
      const payments = rows.right.map((row) => {
        const symbol = symbols.get(row.instId);
        return symbol
          ? toFundingPayment(row, symbol)
          : new ExchangeError("bad_reply", `A funding payment names ${row.instId}, which OKX does not list.`);
      });
      return readableRows(payments, call);
    });
  }

  async function funding(range: HistoryRange, call: Call): AsyncResult<LedgerEntry[]> {
    if (range.market) return ok([]);
    // The archive is half a minute behind, so it is asked only for what the other list has dropped.
    const edge = Math.min(range.until, Math.max(range.since, session.now() - ASSET_BILLS_MS));
    const parts = [
      [endpoints.getAssetBillArchive, { ...range, until: edge }],
      [endpoints.getAssetBills, { ...range, since: edge }],
    ] as const;
    const rows = await gather(
      parts.filter(([, { since, until }]) => since < until),
      ([endpoint, part]) => {
        const list: DatedList<unknown> = {
          pageSize: PAGE_SIZE,
          splitsTies: true,
          timeOf: (row) => timeAt(row, "ts"),
          fetch: (after) => api.send(undecoded(endpoint), { after, limit: PAGE_SIZE }, call),
        };
        return walk(part, BILLS, [(window, cursor) => pageByTime(list, window, cursor)]);
      },
    );
    return map(
      chain(rows, (all) => readableRows(all, call)),
      (all) => all.map((row) => toLedgerEntry(row, "funding", undefined)),
    );
  }

  return {
    getFundingPayments,
    getLedger: (range, wallet, call) =>
      gather(wallet ? [wallet] : (["funding", "trading"] as const), (each) =>
        ({ trading, funding })[each](range, call),
      ),
  };
}
