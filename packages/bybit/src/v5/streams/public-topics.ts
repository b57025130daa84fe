import type { Candle, Interval, Market, OrderBook, Ticker, Trade } from "@perpkit/core";
import {
  type Codec,
  codec,
  decode,
  type Emit,
  fail,
  isLeft,
  isRecord,
  LocalBook,
  map,
  ok,
  type Result,
  type Row,
  type Topic,
} from "@perpkit/core/adapter";
import { INTERVALS, type Separate, side } from "../../common.js";
import { toTicker } from "../mappers/markets.js";
import { BookRow, TickerRow } from "../rows/market.js";
import { rowTopic } from "./row-topics.js";

const { field, id, list, mapped, optional, positive, row, separately, size, time } = codec;

const BOOK_DEPTHS = [1, 50, 200, 1000];
const NOTHING_NEW = ok(undefined);

interface Frame<A> extends Row {
  readonly type: "snapshot" | "delta";
  readonly ts: number | undefined;
  readonly data: A;
}

function frameOf<A>(data: Codec<A>): Codec<Frame<A>> {
  return row<Frame<A>>({
    type: codec.oneOf({ snapshot: "snapshot", delta: "delta" }),
    ts: optional(time),
    data,
  });
}

const bookFrame = frameOf(BookRow);
const tickerFrame = frameOf(codec.scalar("an object", (input) => (isRecord(input) ? input : undefined)));

export function bookTopic({ id, symbol }: Market, depth: number): Topic<OrderBook> {
  const levels = BOOK_DEPTHS.find((offered) => offered >= depth);
  return { name: `orderbook.${levels}.${id}`, kind: "state", reader: () => bookReader(symbol) };
}

/** There is no checksum, so an update number out of step, or a book that crosses, is the sign of a lost delta. */
function bookReader(symbol: string): (frame: unknown) => Result<OrderBook | undefined> {
  let book: LocalBook | undefined;
  let last = 0;
  return (input) => {
    const frame = decode(bookFrame, input, "A book frame");
    if (isLeft(frame)) return frame;
    const { type, ts, data } = frame.right;
    // Update 1 is a whole book after a restart of Bybit's service, whatever its type says.
    if (type === "snapshot" || data.u === 1) book = new LocalBook(symbol);
    else if (!book || data.u === last) return NOTHING_NEW;
    else if (data.u !== last + 1) return fail("bad_reply", `The book went from update ${last} to ${data.u}.`);
    last = data.u;
    book.apply(data.b, data.a);
    return book.isCrossed() ? fail("bad_reply", "The book is crossed.") : ok(book.view(ts));
  };
}

/** A delta has only the fields that have changed. */
export function tickerTopic(market: Market): Topic<Ticker> {
  return {
    name: `tickers.${market.id}`,
    kind: "state",
    reader() {
      let fields: Record<string, unknown> | undefined;
      return (input) => {
        const frame = decode(tickerFrame, input, "A ticker frame");
        if (isLeft(frame)) return frame;
        const { type, ts, data } = frame.right;
        fields = type === "snapshot" ? data : fields && { ...fields, ...data };
        return fields
          ? map(decode(TickerRow, fields, "A ticker frame"), (ticker) => toTicker(ticker, market, ts))
          : NOTHING_NEW;
      };
    },
  };
}

type TradeFields = Row & { i: string; S: Trade["side"]; p: Trade["price"]; v: Trade["quantity"]; T: number };
const tradeRow = row<TradeFields>({ i: id, S: side, p: positive, v: size, T: time });

export function tradeTopic({ id, symbol }: Market, emit: Emit): Topic<Separate<Trade>[]> {
  const trade = mapped(
    tradeRow,
    ({ i, S, p, v, T }): Trade => ({ id: i, symbol, side: S, price: p, quantity: v, time: T }),
  );
  return rowTopic(`publicTrade.${id}`, field("data", list(separately("i", trade))), emit);
}

const candleRow = row<
  Row & Omit<Candle, "time" | "closed"> & { start: number; confirm: boolean | undefined }
>({
  start: time,
  open: size,
  high: size,
  low: size,
  close: size,
  volume: size,
  confirm: optional(codec.boolean),
});
const candle = mapped(
  candleRow,
  ({ start, confirm, raw: _, ...values }): Candle => ({ time: start, ...values, closed: confirm }),
);
const candleFrame = field("data", list(separately("start", candle)));

export function candleTopic({ id }: Market, interval: Interval, emit: Emit): Topic<Separate<Candle>[]> {
  return rowTopic(`kline.${INTERVALS[interval]}.${id}`, candleFrame, emit);
}
