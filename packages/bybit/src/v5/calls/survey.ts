import type { Market, Order } from "@perpkit/core";
import {
  type AsyncResult,
  byCursor,
  type Call,
  chain,
  codec,
  decode,
  type Endpoint,
  fail,
  gapIfFailed,
  joinSurveys,
  map,
  mapAll,
  type OrderRows,
  ok,
  type Survey,
  surveyRows,
  textAt,
} from "@perpkit/core/adapter";
import type { Filtered } from "../endpoints/define.js";
import { getOpenOrders, type OrderListParams } from "../endpoints/orders.js";
import { toOrder } from "../mappers/orders.js";
import { type Listed, listed } from "../rows/envelope.js";
import { OrderRow } from "../rows/orders.js";
import type { Session } from "../session.js";
import { accountFilters } from "./lists.js";

const getOpenRows: Endpoint<OrderListParams, Listed<unknown>> = {
  ...getOpenOrders,
  reply: listed(codec.unknown),
};

const ROWS: OrderRows = {
  idOf: (row) => textAt(row, "orderId"),
  toOrder: (row, market) => map(decode(OrderRow, row, "An order"), (read) => toOrder(read, market)),
};

export async function surveyOpenOrders(
  { api, markets }: Session,
  call: Call,
  found?: (orders: readonly Order[]) => void,
): Promise<Survey> {
  const bySymbol = new Map<string | undefined, unknown[]>();

  async function read(filter: Filtered): Promise<Survey> {
    let isPart = false;
    const pages = await byCursor(async (cursor) =>
      map(await api.send(getOpenRows, { ...filter, limit: 50, cursor }, call), ({ list, nextPageCursor }) => {
        for (const row of list) {
          const symbol = textAt(row, "symbol");
          const rows = bySymbol.get(symbol) ?? [];
          rows.push(row);
          bySymbol.set(symbol, rows);
          isPart = true;
        }
        for (const id of new Set(list.map((row) => textAt(row, "symbol")))) {
          const market = markets.all.find((each) => each.id === id);
          const rows = list.filter((row) => textAt(row, "symbol") === id).reverse();
          if (market) found?.(surveyRows(market.id, ok(market), rows, ROWS).orders);
        }
        return { rows: list, cursor: nextPageCursor };
      }),
    );
    const contracts = filter.settleCoin
      ? `linear contracts that settle in ${filter.settleCoin}`
      : "inverse contracts";
    return gapIfFailed(`any ${isPart ? "other " : ""}order in the ${contracts}`, pages);
  }

  async function marketOf(id: string | undefined): AsyncResult<Market> {
    if (id === undefined) return fail("bad_reply", "An order names no symbol.");
    return chain(await markets.mapRows([id], String, (_id, market) => market, call), ([market]) => {
      // A cancel finds its contract by the symbol, which must not lead to another.
      const holder = markets.all.find(({ symbol }) => symbol === market?.symbol);
      return market && (holder ?? market).id === id
        ? ok(market)
        : fail("unsupported", `${id} would share its symbol with ${holder?.id}.`);
    });
  }

  const surveyOne = async (id: string | undefined): Promise<Survey> =>
    surveyRows(id ?? "an unnamed contract", await marketOf(id), bySymbol.get(id)?.toReversed() ?? [], ROWS);

  const unread = await mapAll(accountFilters(markets), read);
  const parts: Survey[] = [];
  // One at a time, as the reload of the market list that one unknown contract causes also brings the others.
  for (const id of bySymbol.keys()) parts.push(await surveyOne(id));
  return joinSurveys([...parts, ...unread]);
}
