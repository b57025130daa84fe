import type { BookLevel, Candle, Decimal, Interval, Market, OrderBook, Trade } from "@perpkit/core";
import {
  type AsyncResult,
  type Call,
  type Codec,
  codec,
  decode,
  fail,
  isLeft,
  isRecord,
  LocalBook,
  map,
  ok,
  type Result,
  type Topic,
} from "@perpkit/core/adapter";
import { rowOf } from "../calls/market-data.js";
import { ENDPOINTS } from "../endpoints/index.js";
import { toCandle, toLevels, toTrade } from "../mappers/markets.js";
import { AggTradeRow, type DayRow, type DepthRow, type MarkRow, type QuoteRow } from "../rows/market.js";
import { DepthChange, PushedDay, PushedKline, PushedMark, PushedQuote } from "../rows/pushes.js";
import type { Session } from "../session.js";

const SNAPSHOT_DEPTH = 1000;
/** Bounds on how few levels may be left of a snapshot. A higher one would have a deep book start again all the time. */
const [LEAST_KEPT, MOST_KEPT] = [50, 500];
const NOTHING_NEW = ok(undefined);
const CHANGE = codec.field("data", DepthChange);

/** What `Topic.snapshot` hands a reader. No frame can be mistaken for it. */
class Fetched<A> {
  readonly value: A;

  constructor(value: A) {
    this.value = value;
  }
}

function nameOf({ id }: Market, stream: string): string {
  return `${id.toLowerCase()}@${stream}`;
}

function dataOf<A>(row: Codec<A>, name: string): (frame: unknown) => Result<A> {
  const inFrame = codec.field("data", row);
  return (frame) => decode(inFrame, frame, `A frame of ${name}`);
}

/** `depth` gives the most levels that a reader wants. */
export function bookTopic({ api }: Session, market: Market, depth: () => number): Topic<OrderBook> {
  const params = { symbol: market.id, limit: SNAPSHOT_DEPTH };
  return {
    name: nameOf(market, "depth@100ms"),
    kind: "state",
    mayBeQuiet: true,
    snapshot: async (call) =>
      map(await api.send(ENDPOINTS[market.kind].getDepth, params, call), (row) => new Fetched(row)),
    reader: () => bookReader(market, depth),
  };
}

/** The worst price of a side that the snapshot has cut short. Beyond it, a level that never changes stays unknown. */
function edgeOf(side: readonly BookLevel[]): Decimal | undefined {
  return side.length < SNAPSHOT_DEPTH ? undefined : side.at(-1)?.price;
}

/** There is no checksum, so a frame that does not follow the last, or a book that crosses, is the sign of a loss. */
function bookReader(market: Market, depth: () => number): (frame: unknown) => Result<OrderBook | undefined> {
  const book = new LocalBook(market.symbol);
  let last: bigint | undefined;
  let isBridged = false;
  let floor: Decimal | undefined;
  let ceiling: Decimal | undefined;
  return (input) => {
    if (input instanceof Fetched) {
      const { lastUpdateId, bids, asks, T } = input.value as DepthRow;
      [last, floor, ceiling] = [BigInt(lastUpdateId), edgeOf(bids), edgeOf(asks)];
      book.apply(toLevels(bids, market), toLevels(asks, market));
      return ok(book.view(T));
    }
    const frame = decode(CHANGE, input, "A book frame");
    if (isLeft(frame)) return frame;
    const { U, u, pu, b, a, T } = frame.right;
    if (last === undefined || BigInt(u) <= last) return NOTHING_NEW;
    // The snapshot can fall inside a frame. After that, each frame names the one before.
    const follows = BigInt(pu) === last || (!isBridged && (BigInt(U) <= last || BigInt(pu) < last));
    if (!follows)
      return fail("bad_reply", `The book is at update ${last}, and the next frame follows ${pu}.`);
    [last, isBridged] = [BigInt(u), true];
    const bids = b.filter(({ price }) => !floor || price.gte(floor));
    const asks = a.filter(({ price }) => !ceiling || price.lte(ceiling));
    book.apply(toLevels(bids, market), toLevels(asks, market));
    if (book.isCrossed()) return fail("bad_reply", "The book is crossed.");
    const view = book.view(T);
    const kept = Math.min(Math.max(depth(), LEAST_KEPT), MOST_KEPT);
    return (floor && view.bids.length < kept) || (ceiling && view.asks.length < kept)
      ? fail("bad_reply", "The price has moved to the edge of the book's snapshot.")
      : ok(view);
  };
}

/** A row that is pushed only when it changes, so that a quiet market's first must be fetched. */
function changesOf<Row>(
  name: string,
  pushed: Codec<Row>,
  fetch: (call: Call) => AsyncResult<Row | undefined>,
  timeOf: (row: Row) => number | undefined,
): Topic<{ readonly row: Row | undefined }> {
  const read = dataOf(pushed, name);
  return {
    name,
    kind: "state",
    mayBeQuiet: true,
    snapshot: async (call) => map(await fetch(call), (row) => new Fetched(row)),
    reader() {
      let fetchedAt = 0;
      return (input) => {
        if (!(input instanceof Fetched))
          return map(read(input), (row) => ((timeOf(row) ?? fetchedAt) < fetchedAt ? undefined : { row }));
        const row = isRecord(input.value) ? (input.value as Row) : undefined;
        fetchedAt = (row && timeOf(row)) ?? 0;
        return ok({ row });
      };
    },
  };
}

export function dayTopic(session: Session, market: Market): Topic<{ readonly row: DayRow | undefined }> {
  const fetch = (call: Call) => rowOf(session, ENDPOINTS[market.kind].getTickers, market, call);
  return changesOf(nameOf(market, "ticker"), PushedDay, fetch, (row) => row.closeTime);
}

export function quoteTopic(session: Session, market: Market): Topic<{ readonly row: QuoteRow | undefined }> {
  const fetch = (call: Call) => rowOf(session, ENDPOINTS[market.kind].getBookTickers, market, call);
  return changesOf(nameOf(market, "bookTicker"), PushedQuote, fetch, (row) => row.time);
}

export function markTopic(market: Market): Topic<MarkRow> {
  const name = nameOf(market, "markPrice@1s");
  return { name, kind: "state", reader: () => dataOf(PushedMark, name) };
}

export function tradeTopic(market: Market): Topic<Trade[]> {
  const name = nameOf(market, "aggTrade");
  return {
    name,
    kind: "events",
    reader: () =>
      dataOf(
        codec.mapped(AggTradeRow, (row) => [toTrade(row, market)]),
        name,
      ),
  };
}

export function candleTopic(market: Market, interval: Interval): Topic<Candle[]> {
  const name = nameOf(market, `kline_${interval}`);
  return {
    name,
    kind: "events",
    reader: () =>
      dataOf(
        codec.mapped(PushedKline, (row) => [toCandle(row, market)]),
        name,
      ),
  };
}
