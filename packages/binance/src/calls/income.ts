import type { MarketKind } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  type Call,
  chain,
  codec,
  DAY_MS,
  isLeft,
  type LimitedRange,
  ok,
  readableRows,
} from "@perpkit/core/adapter";
import { readAs } from "../endpoints/define.js";
import { ENDPOINTS } from "../endpoints/index.js";
import { FAMILIES } from "../hosts.js";
import { type Income, incomeId, toFundingPayment, toLedgerEntry } from "../mappers/account.js";
import { IncomeRow } from "../rows/account.js";
import { isReadable, type Separate } from "../rows/words.js";
import type { Session } from "../session.js";
import { marketOrError, withMarkets } from "./lists.js";
import { readRange, type TimedSource } from "./paging.js";

const PAGE = 1000;
/** A request is dear, and may span all that Binance keeps. */
const SPAN_MS = 100 * DAY_MS;
const FUNDING_TYPES = ["FUNDING_FEE", "SPECIAL_FUNDING_FEE"];

interface Filter {
  readonly kind: MarketKind;
  readonly symbol?: string | undefined;
  readonly incomeType?: string | undefined;
}

export function readIncome(
  { api }: Session,
  range: LimitedRange,
  filters: readonly Filter[],
  call: Call,
): AsyncResult<Separate<Income>[]> {
  const timeOf = ({ time }: Income): number => time;
  const sources = filters.map(({ kind, ...filter }): TimedSource<Income> => {
    const row = codec.mapped(IncomeRow, (read) => ({ ...read, kind }));
    const endpoint = readAs(ENDPOINTS[kind].getIncome, codec.list(codec.separately("tranId", row)));
    return {
      pageSize: PAGE,
      grainMs: 1000,
      timeOf,
      fetch: (query) => api.send(endpoint, { ...filter, ...query }, call),
    };
  });
  return readRange(range, SPAN_MS, sources, { timeOf, keyOf: incomeId });
}

export function incomeCalls(session: Session): Pick<Adapter, "getFundingPayments" | "getLedger"> {
  return {
    async getFundingPayments(range, call) {
      const { market } = range;
      // The second type is the dividend of a share, which only USDⓈ-M lists.
      const filters = (market ? [market.kind] : FAMILIES).flatMap((kind) =>
        FUNDING_TYPES.slice(0, kind === "linear" ? 2 : 1).map((incomeType) => ({
          kind,
          symbol: market?.id,
          incomeType,
        })),
      );
      const rows = await readIncome(session, range, filters, call);
      if (isLeft(rows)) return rows;
      const named = rows.right.map((row) => (isReadable(row) ? { ...row, symbol: row.symbol ?? "" } : row));
      return withMarkets(session, Promise.resolve(ok(named)), toFundingPayment, call);
    },

    async getLedger(range, wallet, call) {
      if (wallet === "funding") return ok([]);
      const { market } = range;
      const filters = (market ? [market.kind] : FAMILIES).map((kind) => ({ kind, symbol: market?.id }));
      const rows = chain(await readIncome(session, range, filters, call), (all) => readableRows(all, call));
      if (isLeft(rows)) return rows;
      // An entry is worth having even if its contract is no longer described.
      for (const id of new Set(rows.right.flatMap(({ symbol }) => symbol ?? []))) {
        const found = await marketOrError(session, id, call);
        if (isLeft(found)) return found;
      }
      return ok(rows.right.map((row) => toLedgerEntry(row, session.markets.byId(row.symbol ?? ""))));
    },
  };
}
