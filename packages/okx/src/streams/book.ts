import type { Market, OrderBook } from "@perpkit/core";
import { decode, fail, isLeft, LocalBook, ok, type Result, type Topic, textAt } from "@perpkit/core/adapter";
import { toLevels } from "../mappers/markets.js";
import { firstRow } from "../rows/envelope.js";
import { BookPush } from "../rows/market.js";

const BOOK_FRAME = firstRow(BookPush);

/** An idle book sends an empty update about once a minute, which is the only way to tell it from a dead one. */
export function bookTopic(market: Market): Topic<OrderBook> {
  return { name: `books:${market.id}`, kind: "state", reader: () => bookReader(market) };
}

/** Each update names the one before it, and that is the only test: ids jump, repeat, and fall after maintenance. */
function bookReader(market: Market): (frame: unknown) => Result<OrderBook | undefined> {
  let book: LocalBook | undefined;
  let last = "";
  return (frame) => {
    const push = decode(BOOK_FRAME, frame, "A book frame");
    if (isLeft(push)) return push;
    const { bids, asks, ts, seqId, prevSeqId } = push.right;
    const isSnapshot = textAt(frame, "action") === "snapshot";
    if (isSnapshot) book = new LocalBook(market.symbol);
    if (!book) return ok(undefined);
    if (!isSnapshot && prevSeqId !== last)
      return fail("bad_reply", `The book's update follows ${prevSeqId}, not ${last}.`);
    last = seqId;
    book.apply(toLevels(bids, market), toLevels(asks, market));
    return book.isCrossed() ? fail("bad_reply", "The book is crossed.") : ok(book.view(ts));
  };
}
