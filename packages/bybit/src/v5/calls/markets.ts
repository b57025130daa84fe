import type { Market } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  type Call,
  chain,
  concat,
  failedAs,
  gather,
  isLeft,
  map,
  ok,
  type Result,
  resultOf,
} from "@perpkit/core/adapter";
import { getInstruments, type InstrumentParams } from "../endpoints/market.js";
import { toMarket } from "../mappers/markets.js";
import type { Session } from "../session.js";
import { allPages } from "./lists.js";

const PAGE = 1000;
const UNIFIED_SYMBOL = /^([^/]+)\/[^:]+:([^-]+)/;
/** Without a status, Bybit lists only what is `Trading`. */
const OTHER_STATUSES = ["Closed", "Delivering", "PreLaunch"] as const;

export function marketCalls(session: Session): Pick<Adapter, "getMarkets" | "findMarket"> {
  async function list(params: InstrumentParams, call: Call): AsyncResult<Result<Market>[]> {
    return map(await allPages(session, getInstruments, { ...params, limit: PAGE }, call), (rows) =>
      rows.map((row) => chain(resultOf(row), toMarket)),
    );
  }

  /** Bybit refuses a filter that matches nothing it knows. */
  async function search(params: InstrumentParams, call: Call): AsyncResult<Result<Market>[]> {
    const found = await list(params, call);
    return failedAs(found, "invalid_request", "unsupported") ? ok([]) : found;
  }

  return {
    async getMarkets(call) {
      const preMarket = (): AsyncResult<Result<Market>[]> =>
        search({ category: "linear", status: "PreLaunch" }, call);
      const [linear, inverse, early] = await Promise.all([
        list({ category: "linear" }, call),
        list({ category: "inverse" }, call),
        preMarket(),
      ]);
      // A `rateLimit.maxQueue` of two has no room for all three at once.
      const extra = failedAs(early, "rate_limited") ? await preMarket() : early;
      // A pre-market contract that is missing is searched for when it is named.
      return concat([linear, inverse, isLeft(extra) && !failedAs(extra, "aborted") ? ok([]) : extra]);
    },

    async findMarket(name, call) {
      const [, baseCoin, settle] = UNIFIED_SYMBOL.exec(name) ?? [];
      // A contract's id cannot be told from its symbol, so all that have its base coin are listed.
      const queries: InstrumentParams[] = baseCoin
        ? [{ category: settle === baseCoin ? "inverse" : "linear", baseCoin }]
        : [
            { category: "linear", symbol: name },
            { category: "inverse", symbol: name },
          ];
      let unreadable: Result<Market> | undefined;
      for (const status of OTHER_STATUSES) {
        const rows = await gather(queries, (query) => search({ ...query, status }, call));
        if (isLeft(rows)) return rows;
        const found = rows.right.find(
          (row) => !isLeft(row) && [row.right.id, row.right.symbol].includes(name),
        );
        if (found) return found;
        if (!baseCoin) unreadable ??= rows.right.find(isLeft);
      }
      return unreadable ?? ok(undefined);
    },
  };
}
