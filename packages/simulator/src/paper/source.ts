import { ExchangeError, type Market } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  type Call,
  left,
  ok,
  type PushStreams,
  type Traits,
} from "@perpkit/core/adapter";

/** Where the paper venue's markets and prices come from: its engine, or a venue that it follows. */
export interface Source {
  readonly traits: Pick<Traits, "linear" | "inverse" | "candleIntervals" | "retention">;
  readonly calls: Pick<
    Adapter,
    | "getMarkets"
    | "getTicker"
    | "getOrderBook"
    | "getTrades"
    | "getCandles"
    | "getFundingRate"
    | "getTickers"
    | "getFundingRates"
    | "getFundingHistory"
    | "getFeeRates"
    | "getLeverageTiers"
  >;
  readonly streams: Pick<PushStreams, "orderBook" | "ticker" | "trades" | "candles">;
  /** Whether the engine has a market yet. */
  has(market: Market): boolean;
  /** Resolves once the engine has a market, with a current book. */
  prepare(market: Market, call: Call): Promise<void>;
  /** Rejects if a feed has died and cannot be revived, as the account may then be out of date. */
  check(call: Call): Promise<void>;
  /** Reports the death of a feed. Returns the function that stops this. */
  onDeath(listener: (error: ExchangeError) => void): () => void;
  close(): void;
}

/** Turns a thrown ExchangeError into a failure. */
export async function attempt<A>(action: () => A | Promise<A>): AsyncResult<A> {
  try {
    return ok(await action());
  } catch (error) {
    if (error instanceof ExchangeError) return left(error);
    throw error;
  }
}
