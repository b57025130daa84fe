import type { Market } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  type Call,
  chain,
  codec,
  gather,
  ok,
  type Result,
  type Row,
  wholeMarketRows,
} from "@perpkit/core/adapter";
import type { Separate } from "../../common.js";
import type { Category } from "../endpoints/define.js";
import { getTickers } from "../endpoints/market.js";
import { awaitsFunding, toFundingRate, toTicker } from "../mappers/markets.js";
import { TickerRow } from "../rows/market.js";
import type { Session } from "../session.js";

const CATEGORIES: readonly Category[] = ["linear", "inverse"];

interface TickerRows extends Row {
  readonly result: Separate<TickerRow>[];
  readonly time: number | undefined;
}

const getTickerRows = {
  ...getTickers,
  reply: codec.row<TickerRows>({
    result: codec.field("list", codec.list(codec.separately("symbol", TickerRow))),
    time: codec.optional(codec.time),
  }),
};

export type WholeMarket = Pick<Adapter, "getTickers" | "getFundingRates">;

/** A category's tickers come in one reply, and hold its funding rates too. */
export function wholeMarketCalls({ api, markets }: Session): WholeMarket {
  function scan<A>(
    mapper: (row: TickerRow, market: Market, time: number | undefined) => Result<A | undefined>,
    call: Call,
  ): AsyncResult<A[]> {
    return gather(CATEGORIES, async (category) =>
      chain(await api.send(getTickerRows, { category }, call), ({ result, time }) =>
        wholeMarketRows<TickerRow, A>(
          result,
          markets,
          ({ symbol }) => symbol,
          (row, market) => mapper(row, market, time),
          call,
        ),
      ),
    );
  }

  return {
    getTickers: (call) => scan((row, market, time) => ok(toTicker(row, market, time)), call),
    getFundingRates: (call) =>
      scan(
        (row, market) =>
          market.expiry !== undefined || awaitsFunding(row, market)
            ? ok(undefined)
            : toFundingRate(row, market),
        call,
      ),
  };
}
