import type { Market } from "@perpkit/core";
import {
  type AsyncResult,
  type Codec,
  codec,
  type Endpoint,
  failedAs,
  type MarketDirectory,
  type NumberedPage,
  ok,
} from "@perpkit/core/adapter";
import type { Separate } from "../../common.js";
import {
  getOrders,
  getStopOrders,
  type OrderListParams,
  type StopOrderListParams,
} from "../endpoints/orders.js";
import { type Paged, paged } from "../rows/envelope.js";
import { OrderRow, StopOrderRow } from "../rows/orders.js";

/** The most rows on a page of any private list. */
export const PAGE_SIZE = 50;

export function pageOf<A>({ data, total }: Paged<A>): NumberedPage<A> {
  return { rows: data, total };
}

/** The same endpoint, with an error in place of each row that cannot be read. That names it by `nameField`. */
export function rowByRow<Params extends object, Row>(
  endpoint: Endpoint<Params, Paged<Row>>,
  nameField: string,
  row: Codec<Row>,
): Endpoint<Params, Paged<Separate<Row>>> {
  return { ...endpoint, reply: paged(codec.separately(nameField, row)) };
}

export const getOrderRows: Endpoint<OrderListParams, Paged<Separate<OrderRow>>> = rowByRow(
  getOrders,
  "order_id",
  OrderRow,
);

export const getStopOrderRows: Endpoint<StopOrderListParams, Paged<Separate<StopOrderRow>>> = rowByRow(
  getStopOrders,
  "stop_order_id",
  StopOrderRow,
);

/** Fetches a list for one market or for each. Among all, a closed one that the API refuses to speak of has no rows. */
export function overMarkets<A>(
  markets: MarketDirectory,
  market: Market | undefined,
  fetch: (market: Market) => AsyncResult<A[]>,
): AsyncResult<A[]> {
  return markets.each(market, async (one) => {
    const rows = await fetch(one);
    return !market && !one.active && failedAs(rows, "invalid_request") ? ok([]) : rows;
  });
}
