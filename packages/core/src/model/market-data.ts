import type { Decimal } from "../decimal.js";
import type { Side } from "./order.js";

/** Current prices. `high`, `low` and `volume` cover the last 24 hours. */
export interface Ticker {
  /** The market, as in `BTC/USDT:USDT`. */
  readonly symbol: string;
  /** The price of the latest trade. Like every figure here, it is absent where the venue gives none. */
  readonly last: Decimal | undefined;
  /** The highest price that a buyer offers. */
  readonly bid: Decimal | undefined;
  /** The lowest price that a seller asks. */
  readonly ask: Decimal | undefined;
  /** The price at which the venue values positions and liquidates them. */
  readonly markPrice: Decimal | undefined;
  /** The spot price that the contract tracks. */
  readonly indexPrice: Decimal | undefined;
  /** The highest price of the last 24 hours. */
  readonly high: Decimal | undefined;
  /** The lowest price of the last 24 hours. */
  readonly low: Decimal | undefined;
  /** What traded in the last 24 hours, in the market's quantity unit. */
  readonly volume: Decimal | undefined;
  /** Epoch milliseconds. */
  readonly time: number | undefined;
  /** The venue's own row. */
  readonly raw: unknown;
}

/** What rests at one price, in the market's quantity unit. */
export interface BookLevel {
  /** The level's price, in quote currency. */
  readonly price: Decimal;
  /** All that rests at this price, in the market's quantity unit. */
  readonly quantity: Decimal;
}

/** Both sides of a book, best price first. */
export interface OrderBook {
  /** The market, as in `BTC/USDT:USDT`. */
  readonly symbol: string;
  /** What buyers offer, from the highest price down. */
  readonly bids: readonly BookLevel[];
  /** What sellers ask, from the lowest price up. */
  readonly asks: readonly BookLevel[];
  /** Epoch milliseconds. */
  readonly time: number | undefined;
}

/** A public trade. */
export interface Trade {
  /** The venue's id for the trade. Absent where it gives none. */
  readonly id: string | undefined;
  /** The market, as in `BTC/USDT:USDT`. */
  readonly symbol: string;
  /** The taker's side. */
  readonly side: Side;
  /** What it traded at, in quote currency. */
  readonly price: Decimal;
  /** In the market's quantity unit. */
  readonly quantity: Decimal;
  /** Epoch milliseconds. */
  readonly time: number;
}

/** The length of a candle. `1m` is a minute and `1M` a calendar month. */
export type Interval =
  "1m" | "3m" | "5m" | "15m" | "30m" | "1h" | "2h" | "4h" | "6h" | "12h" | "1d" | "1w" | "1M";

/** The prices and volume of one interval. */
export interface Candle {
  /** When the candle opens, in epoch milliseconds. */
  readonly time: number;
  /** The first price of the interval. */
  readonly open: Decimal;
  /** The highest price of the interval. */
  readonly high: Decimal;
  /** The lowest price of the interval. */
  readonly low: Decimal;
  /** The last price of the interval, or the latest while the candle is forming. */
  readonly close: Decimal;
  /** In the market's quantity unit. */
  readonly volume: Decimal;
  /** Whether the candle is final. It is set on every candle that an Exchange gives. */
  readonly closed?: boolean | undefined;
}

/** The rate that a perpetual will settle next. It can change until then. */
export interface FundingRate {
  /** The market, as in `BTC/USDT:USDT`. */
  readonly symbol: string;
  /** The fraction of position value that longs pay shorts at the next settlement. */
  readonly rate: Decimal;
  /** When that settlement is, in epoch milliseconds. */
  readonly nextTime: number | undefined;
  /** The period that the rate covers, in milliseconds. Absent where the venue does not say. */
  readonly intervalMs?: number | undefined;
  /** The venue's own row. */
  readonly raw: unknown;
}

/** A funding rate that has been settled. */
export interface PastFundingRate {
  /** The market, as in `BTC/USDT:USDT`. */
  readonly symbol: string;
  /** The fraction of position value that longs paid shorts. */
  readonly rate: Decimal;
  /** When it was settled, in epoch milliseconds. */
  readonly time: number;
}

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;

/** Milliseconds in a day. */
export const DAY_MS: number = 24 * HOUR;

/** Milliseconds in each interval. A month counts as its longest, 31 days. */
export const INTERVAL_MS: Readonly<Record<Interval, number>> = {
  "1m": MINUTE,
  "3m": 3 * MINUTE,
  "5m": 5 * MINUTE,
  "15m": 15 * MINUTE,
  "30m": 30 * MINUTE,
  "1h": HOUR,
  "2h": 2 * HOUR,
  "4h": 4 * HOUR,
  "6h": 6 * HOUR,
  "12h": 12 * HOUR,
  "1d": DAY_MS,
  "1w": 7 * DAY_MS,
  "1M": 31 * DAY_MS,
};
