import { isRecord } from "@perpkit/core/adapter";
import { readFlag } from "../cells/trades.js";
import { coinMargined, isCoinMargined } from "../contracts.js";
import { cellOf } from "../input/json.js";
import type { BookRow } from "../rows.js";
import {
  bookRow,
  breakBook,
  type Dialect,
  type Frame,
  type FrameContext,
  tradeRow,
  wholeOf,
} from "./values.js";

/** How many changes are kept while a snapshot is awaited. One comes within a second or two. */
const MAX_WAITING = 2000;

interface Change {
  readonly row: BookRow;
  readonly first: number;
  readonly last: number;
  /** The `last` of the change before it. */
  readonly previous: number;
}

/** Joins the socket's changes to the REST snapshot, which is asked for after they have begun to come. */
class DepthSync {
  private readonly context: FrameContext;
  private waiting: Change[] = [];
  /** The number that the book stands at, or `undefined` while there is no book. */
  private at: number | undefined;
  private isFresh = false;
  private isNew = true;

  constructor(context: FrameContext) {
    this.context = context;
  }

  snapshot(row: BookRow, number: number): void {
    // The book has already moved past it.
    if (this.at !== undefined && number <= this.at) return;
    [this.at, this.isFresh, this.isNew] = [number, true, false];
    this.context.out.add(row);
    for (const change of this.waiting.splice(0)) this.change(change);
  }

  change(change: Change): void {
    const { out, pass } = this.context;
    // A recorder starts a new file each day, with no new snapshot.
    if (this.isNew) [this.at, this.isNew] = [pass.sequence, false];
    if (this.at === undefined) {
      if (this.waiting.push(change) > MAX_WAITING) this.abandon();
    } else if (this.isFresh && change.last < this.at) return;
    else if (change.previous === this.at || (this.isFresh && change.first <= this.at)) {
      [this.at, this.isFresh] = [change.last, false];
      out.add(change.row);
    } else if (change.last === this.at)
      out.warn("repeated rows", `book change ${change.last} is repeated, and counts once.`);
    else {
      breakBook(out, change.row.time, `a change follows ${change.previous} where the book is at ${this.at}`);
      [this.at, this.waiting] = [undefined, [change]];
    }
  }

  end(): void {
    while (this.waiting.length > 0) this.abandon();
    this.context.pass.sequence = this.at;
  }

  private abandon(): void {
    const { length } = this.waiting.splice(0, MAX_WAITING / 2);
    this.context.out.warn(
      "runs of book changes without a snapshot",
      `${length} book changes up to here have no snapshot to apply to, and are left out.`,
    );
  }
}

function dataOf(frame: Frame): Frame {
  return isRecord(frame.data) ? frame.data : frame;
}

function timeOf(frame: Frame): unknown {
  const { T, E } = dataOf(frame);
  return T ?? E;
}

const EVENTS = ["depthUpdate", "trade", "aggTrade"];

export const BINANCE: Dialect = {
  format: "Binance frames",
  kinds: ["book", "trade"],
  owns: (frame) => "lastUpdateId" in frame || EVENTS.includes(cellOf(dataOf(frame).e)),
  marketOf: (frame) => dataOf(frame).s,
  timeOf,
  sizing: (market) => (isCoinMargined(market) ? coinMargined(market) : "units"),
  decoder(context) {
    const { out, pass, contract, sample } = context;
    const book = new DepthSync(context);
    // The two streams carry the same trades, so only one is read.
    let trades: unknown = sample.some((frame) => dataOf(frame).e === "trade") ? "trade" : undefined;
    return {
      end: () => book.end(),
      frame(frame, arrived) {
        const data = dataOf(frame);
        const time = timeOf(frame) ?? arrived;
        if ("lastUpdateId" in data)
          return book.snapshot(
            bookRow(time, true, [data.bids, data.asks], contract),
            wholeOf(data.lastUpdateId, "lastUpdateId"),
          );
        if (data.e === "depthUpdate") {
          const [first, last] = [wholeOf(data.U, "update id U"), wholeOf(data.u, "update id u")];
          const previous = data.pu === undefined ? first - 1 : wholeOf(data.pu, "update id pu");
          return book.change({
            row: bookRow(time, false, [data.b, data.a], contract),
            first,
            last,
            previous,
          });
        }
        trades ??= data.e;
        if (data.e !== trades) return;
        if (data.X !== undefined && data.X !== "MARKET")
          return pass.notes.assume(
            "Trades that did not go through the book, such as the insurance fund's, are left out.",
          );
        const fields = { time, id: data.e === "trade" ? data.t : data.a, price: data.p, quantity: data.q };
        out.add(tradeRow(fields, readFlag(cellOf(data.m), "m") ? "sell" : "buy", contract));
      },
    };
  },
};
