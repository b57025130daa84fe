import type { LedgerEntry } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  type Call,
  chain,
  codec,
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
import { BillRow } from "../rows/account.js";
import type { OnInstrument, Separate } from "../rows/envelope.js";
import type { Session } from "../session.js";
import { isWithin, type Layout, timedList, walk } from "./history.js";
import { type DatedList, PAGE_SIZE, pageByTime, timeAt, undecoded, withMarkets } from "./lists.js";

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
    for (const id of new Set(contracts.flatMap(({ instId }) => instId ?? []))) {
      // An amount needs no contract size, so the entry of a delisted contract only goes without its symbol.
      const loaded = await markets.mapRows([id], String, String, call);
      if (isLeft(loaded) && !failedAs(loaded, "bad_reply")) return loaded;
    }
    return ok(rows.right.map((row) => toLedgerEntry(row, "trading", markets.byId(row.instId ?? ""))));
  }

  async function funding(range: HistoryRange, call: Call): AsyncResult<LedgerEntry[]> {
    if (range.market) return ok([]);
    const endpoint = undecoded(
      isWithin(session, range, 28) ? endpoints.getAssetBills : endpoints.getAssetBillArchive,
    );
    const list: DatedList<unknown> = {
      pageSize: PAGE_SIZE,
      splitsTies: true,
      timeOf: (row) => timeAt(row, "ts"),
      fetch: (after) => api.send(endpoint, { after, limit: PAGE_SIZE }, call),
    };
    const rows = await walk(range, BILLS, [(window, cursor) => pageByTime(list, window, cursor)]);
    return map(
      chain(rows, (all) => readableRows(all, call)),
      (all) => all.map((row) => toLedgerEntry(row, "funding", undefined)),
    );
  }

  return {
    getFundingPayments: async (range, call) =>
      withMarkets(session, await bills(range, PAYMENTS, FUNDING_BILL, call), toFundingPayment, call),

    getLedger: (range, wallet, call) =>
      gather(wallet ? [wallet] : (["funding", "trading"] as const), (each) =>
        ({ trading, funding })[each](range, call),
      ),
  };
}
