// The two lists of ordinary orders, and the lookup of one.

import { ExchangeError, type Market, type Order } from "@perpkit/core";
import {
  type AsyncResult,
  type Call,
  chain,
  codec,
  decode,
  failedAs,
  isLeft,
  map,
  ok,
  readableRows,
  textAt,
} from "@perpkit/core/adapter";
import { getOpenOrderRows } from "../endpoints/by-row.js";
import { getOrder, getOrderHistory } from "../endpoints/orders.js";
import { byId } from "../ids.js";
import { asOrderRow, toOrder } from "../mappers/orders.js";
import { listed } from "../rows/envelope.js";
import { HistoryRow, type OrderRow } from "../rows/orders.js";
import type { Session } from "../session.js";

const getRawHistory = { ...getOrderHistory, reply: listed(codec.unknown) };
const separateRow = codec.separately("orderId", HistoryRow);

export type Found = AsyncResult<Order | undefined>;

/** A market's newest finished orders, oldest first. */
export interface HistoryPage {
  readonly orders: Order[];
  /** Whether there may be older ones. */
  readonly isFull: boolean;
}

export function orderOf(
  { brand, ownTriggers, versionHeader }: Session,
  market: Market,
  row: OrderRow,
): Order {
  const rests = brand.restsAsInit && row.status === "pending" && row.type === "limit";
  const byValue = !versionHeader && (row.action === "OPEN" || brand.closesByValue);
  return ownTriggers.complete(market, toOrder(rests ? { ...row, status: "open" } : row, market, byValue));
}

export async function restingOrders(session: Session, market: Market, call: Call): AsyncResult<Order[]> {
  const page = await session.api.send(getOpenOrderRows, { contractName: market.id }, call);
  return map(
    chain(page, (rows) => readableRows(rows, call)),
    (rows) => byId(rows.map((row) => orderOf(session, market, row))),
  );
}

/** A row that cannot be read does not matter if it is from before `since`. */
export async function historyPage(
  session: Session,
  market: Market,
  limit: number,
  call: Call,
  since: number = -Infinity,
): AsyncResult<HistoryPage> {
  return chain(await session.api.send(getRawHistory, { contractName: market.id, limit }, call), (page) => {
    const read = page.flatMap((raw) => {
      const row = decode(separateRow, raw);
      const each = isLeft(row) ? row.left : row.right;
      return each instanceof ExchangeError && Number(textAt(raw, "ctimeMs") || since) < since ? [] : [each];
    });
    return map(readableRows(read, call), (rows) => ({
      orders: byId(rows.map((row) => orderOf(session, market, asOrderRow(row)))),
      isFull: page.length >= limit,
    }));
  });
}

/** The venue's row need not repeat the client id, so one that is known is put back. */
export async function lookUp(
  session: Session,
  market: Market,
  { orderId, clientOrderId }: { readonly orderId?: string; readonly clientOrderId: string | undefined },
  call: Call,
): Found {
  const ids = orderId === undefined ? { clientOrderId } : { orderId };
  const row = await session.api.send(getOrder, { contractName: market.id, ...ids }, call);
  if (failedAs(row, "not_found")) return ok(undefined);
  return map(
    row,
    (found) =>
      found && orderOf(session, market, { ...found, clientOrderId: found.clientOrderId ?? clientOrderId }),
  );
}

/** A call that goes on past the rows that it cannot read, and the list in which it keeps their errors. */
export function tolerant(call: Call): readonly [call: Call, unread: readonly ExchangeError[]] {
  const unread: ExchangeError[] = [];
  return [{ ...call, onUnreadable: (error) => void unread.push(error) }, unread];
}
