import { ExchangeError, type Order } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  byTime,
  type Call,
  type Codec,
  concat,
  DAY_MS,
  type Endpoint,
  type HistoryRange,
  type LimitedRange,
  map,
  type Result,
  type TimedList,
} from "@perpkit/core/adapter";
import { getPositionHistory } from "../endpoints/account.js";
import type { Paged, Timed } from "../endpoints/define.js";
import * as endpoints from "../endpoints/orders.js";
import { isWhollyClosed, toClosedPnl } from "../mappers/account.js";
import { toFill, toOrder } from "../mappers/orders.js";
import { ClosedRow } from "../rows/account.js";
import { isOtherProduct, type Separate } from "../rows/envelope.js";
import { FillRow, OrderRow } from "../rows/orders.js";
import type { Session } from "../session.js";
import {
  type DatedList,
  decodeEach,
  PAGE_SIZE,
  pageById,
  pageByTime,
  timeAt,
  typedFilters,
  undecoded,
  withMarkets,
} from "./lists.js";

/** Fills are asked by the time of their booking, which comes after the trade. */
const BOOKING_MS = 5000;
/** Keeps a read that takes a while from falling off the end of a list of recent rows. */
const MARGIN_MS = 3_600_000;

/** How one kind of history is read and counted. */
export interface Layout<Row> {
  readonly row: Codec<Row>;
  readonly idField: string;
  readonly timeField: string;
  /** Rows that fail this are passed over before they are decoded. */
  isOurs?(row: unknown): boolean;
  isWanted?(row: Row): boolean;
}

export function isWithin({ now }: Session, { since }: LimitedRange, days: number): boolean {
  return since > now() - days * DAY_MS + MARGIN_MS;
}

/** A list that takes a range of time, and pages by id. */
export function timedList<Params extends Timed & Paged>(
  session: Session,
  endpoint: Endpoint<Params, unknown>,
  params: NoInfer<Params>,
  idField: string,
  call: Call,
): TimedList<unknown> {
  return ({ since, until }, after) =>
    pageById(session, endpoint, { ...params, begin: since, end: until - 1, after }, idField, call);
}

/** Reads the lists that hold a history, and gives the wanted rows of each, oldest first. */
export async function walk<Row>(
  range: LimitedRange,
  {
    row: codec,
    idField,
    timeField,
    isOurs = (row) => !isOtherProduct(row),
    isWanted = () => true,
  }: Layout<Row>,
  lists: readonly TimedList<unknown>[],
): AsyncResult<Separate<Row>[]> {
  const read = (page: readonly unknown[]): Separate<Row>[] =>
    decodeEach(page.filter(isOurs), idField, codec).filter(
      (row) => row instanceof ExchangeError || isWanted(row),
    );
  const rows = await byTime(range, {
    lists,
    pageSize: PAGE_SIZE,
    spanMs: Math.max(1, range.until - range.since),
    timeOf: (row) => timeAt(row, timeField),
    keyOf: (row) =>
      read([row]).some((each) => !(each instanceof ExchangeError)) ? JSON.stringify(row) : undefined,
  });
  return map(rows, read);
}

const ORDERS: Layout<OrderRow> = {
  row: OrderRow,
  idField: "ordId",
  timeField: "cTime",
};

export async function readOrderHistory(
  session: Session,
  range: HistoryRange,
  call: Call,
): AsyncResult<Order[]> {
  // Only the recent list has the orders that ended without a fill.
  const sources = [
    ...(isWithin(session, range, 7) ? [] : [endpoints.getOrderArchive]),
    endpoints.getOrderHistory,
  ];
  const rows: Result<Separate<OrderRow>[]>[] = [];
  for (const source of sources) {
    const lists = typedFilters(range.market).map((filter) =>
      timedList(session, source, filter, "ordId", call),
    );
    rows.push(await walk(range, ORDERS, lists));
  }
  return withMarkets(session, concat(rows), toOrder, call);
}

export function historyCalls(
  session: Session,
): Pick<Adapter, "getOrderHistory" | "getFills" | "getClosedPnl"> {
  return {
    getOrderHistory: (range, call) => readOrderHistory(session, range, call),

    async getFills(range, call) {
      const { market, since, until, rowLimit } = range;
      const lists = isWithin(session, range, 3)
        ? [timedList(session, endpoints.getFills, { instId: market?.id }, "billId", call)]
        : typedFilters(market).map((filter) =>
            timedList(session, endpoints.getFillArchive, filter, "billId", call),
          );
      const isWanted = ({ ts, fillTime = ts }: FillRow): boolean => fillTime >= since && fillTime < until;
      const layout = { row: FillRow, idField: "billId", timeField: "ts", isWanted };
      return withMarkets(
        session,
        await walk({ since, until: until + BOOKING_MS, rowLimit }, layout, lists),
        toFill,
        call,
      );
    },

    async getClosedPnl(range, call) {
      const list: DatedList<unknown> = {
        pageSize: PAGE_SIZE,
        timeOf: (row) => timeAt(row, "uTime"),
        fetch: (after) =>
          session.api.send(
            undecoded(getPositionHistory),
            { instId: range.market?.id, after, limit: PAGE_SIZE },
            call,
          ),
      };
      const layout = { row: ClosedRow, idField: "posId", timeField: "uTime", isWanted: isWhollyClosed };
      const rows = await walk(range, layout, [(window, cursor) => pageByTime(list, window, cursor)]);
      return withMarkets(session, rows, toClosedPnl, call);
    },
  };
}
