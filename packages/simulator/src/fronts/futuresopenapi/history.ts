import { Decimal, isFinal } from "@perpkit/core";
import type { EngineOrder } from "../../engine/rows.js";
import { compareIds } from "../../engine/timeline.js";
import type { Params } from "../../wire/params.js";
import { contractOf, type Endpoints, type Futures, listed } from "./context.js";
import { historyRow, profitRow, tradeRow, wireId } from "./rows.js";

/** The newest finished orders above `fromId`, or on the bare brand from it. A fired trigger counts under its new id. */
function orderHistory(futures: Futures, params: Params): object {
  const contract = contractOf(futures, params);
  const { shown, symbol } = contract;
  const afterId = (futures.brand.name === "bare" ? beforeFrom(params) : params.digits("fromId")) ?? "0";
  const limit = params.limit(100, futures.brand.historyPage);
  const idOf = (order: EngineOrder): string => wireId(contract, order) ?? "0";
  const plain = shown.orders({
    symbol,
    afterId,
    limit,
    newestFirst: true,
    where: (order) => !order.trigger && isFinal(order),
  });
  const floor = plain[limit - 1]?.id ?? afterId;
  const fired = shown.triggerOrders({
    symbol,
    where: (order) => isFinal(order) && compareIds(idOf(order), floor) > 0,
  });
  const newest = [...plain, ...fired].sort((a, b) => compareIds(idOf(b), idOf(a))).slice(0, limit);
  return listed(
    futures,
    newest.map((order) => historyRow(contract, order)),
  );
}

/** The id just below `fromId`, which is itself included. */
function beforeFrom(params: Params): string | undefined {
  const from = params.digits("fromId");
  return from === undefined ? undefined : String(Decimal.max(Decimal.from(from).sub(1), 0));
}

/** The oldest rows from `fromId`, or without it the newest. Either way the newest is listed first. */
function myTrades(futures: Futures, params: Params): object {
  const contract = contractOf(futures, params);
  const afterId = beforeFrom(params);
  const query = {
    symbol: contract.symbol,
    afterId,
    limit: params.limit(100, futures.brand.historyPage),
    newestFirst: afterId === undefined,
  };
  const rows = contract.shown.fills(query).map((fill) => tradeRow(contract, fill));
  return listed(futures, query.newestFirst ? rows : rows.reverse());
}

function profitHistory(futures: Futures, params: Params): object {
  const contract = contractOf(futures, params);
  const [since, end] =
    futures.brand.name === "chainup" ? [params.integer("startTime"), params.integer("endTime")] : [];
  if ((since === undefined) !== (end === undefined)) params.refuse("startTime", "and endTime go together");
  const range = {
    since,
    until: (end ?? Infinity) + 1,
    afterId: beforeFrom(params),
    limit: params.limit(100, futures.brand.historyPage),
  };
  return listed(
    futures,
    contract.shown
      .closedPositions({ symbol: contract.symbol, ...range })
      .map((row) => profitRow(contract, row)),
  );
}

export const HISTORY: Endpoints = {
  "POST orderHistorical": { access: "read", run: orderHistory },
  "POST profitHistorical": { access: "read", run: profitHistory },
  "GET myTrades": { access: "read", limited: true, run: myTrades },
};
