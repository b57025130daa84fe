import type { Market, Ticker } from "@perpkit/core";
import {
  type AsyncResult,
  type Call,
  type Codec,
  combinePushes,
  decode,
  isLeft,
  type Result,
  type Sink,
  type Socket,
  type Subscription,
} from "@perpkit/core/adapter";
import { readIndex, readMark, readTicker } from "../calls/market-data.js";
import { instrumentOf, toTicker } from "../mappers/markets.js";
import { firstRow } from "../rows/envelope.js";
import { IndexRow, MarkPriceRow, TickerRow } from "../rows/market.js";
import type { Session } from "../session.js";

/** How long a channel is given to push its first row, and the pause after a read that has failed. */
const GRACE_MS = 200;
const RETRY_MS = 1000;
const NO_CHANNEL = "60018";

/** A ticker takes three channels. They push only changes, so one that stays quiet is read by REST. */
export function watchTicker(
  session: Session,
  socket: Pick<Socket, "subscribe">,
  market: Market,
  sink: Sink<Ticker>,
): Subscription {
  function part<Row>(
    name: string,
    row: Codec<Row>,
    fetch: (session: Session, market: Market, call: Call) => AsyncResult<Row | undefined>,
    /** Stands in for a row that OKX does not have, so that the other channels need not wait for it. */
    blank?: Row,
  ): (sink: Sink<Row>) => Subscription {
    const frame = firstRow(row);
    const read = (input: unknown): Result<Row> => decode(frame, input, `A frame of ${name}`);
    return (own) => {
      let seeding: AbortController | undefined;
      let hasRow = false;

      async function seed({ signal }: AbortController): Promise<void> {
        const call: Call = { signal, background: true, detached: true };
        for (let pauseMs = GRACE_MS; !isLeft(await session.sleep(pauseMs, call)); pauseMs = RETRY_MS) {
          const fetched = await fetch(session, market, call);
          if (signal.aborted) return;
          const value = isLeft(fetched) ? undefined : (fetched.right ?? blank);
          if (value) return own.next(value);
        }
      }

      const subscription = socket.subscribe(
        { name, kind: "events", reader: () => read },
        {
          ...own,
          next(value) {
            hasRow = true;
            seeding?.abort();
            own.next(value);
          },
          live() {
            own.live();
            seeding?.abort();
            seeding = hasRow ? undefined : new AbortController();
            if (seeding) void seed(seeding);
          },
          stale() {
            hasRow = false;
            seeding?.abort();
            own.stale();
          },
          fail(error) {
            if (!blank || error.code !== NO_CHANNEL) return own.fail(error);
            own.live();
            own.next(blank);
          },
        },
      );
      return {
        renew: () => subscription.renew?.(),
        stop() {
          seeding?.abort();
          subscription.stop();
        },
      };
    };
  }

  const { instId, uly } = instrumentOf(market);
  return combinePushes(
    [
      part(`tickers:${market.id}`, TickerRow, readTicker),
      part(`mark-price:${market.id}`, MarkPriceRow, readMark, { instId, markPx: undefined, raw: {} }),
      part(`index-tickers:${uly}`, IndexRow, readIndex, { instId: uly, idxPx: undefined, raw: {} }),
    ],
    (ticker: TickerRow, mark: MarkPriceRow, index: IndexRow) => toTicker(ticker, market, mark, index),
    sink,
  );
}
