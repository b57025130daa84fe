// A trend follower that names no venue. It buys a close above the recent highs and sells one below the recent
// lows, each time with a bracket. Run it with: perpkit run trend-follower.ts -c venue.yaml

import { type Candle, Decimal, type Exchange, ExchangeError, type Interval, type Side } from "perpkit";

const DEFAULTS = {
  symbol: "BTC/USDT:USDT",
  interval: "1h",
  /** How many candles a close must break out of. */
  lookback: 20,
  /** The size of a position, in quote currency. */
  notional: "1000",
  /** The distances of the stop-loss and the take-profit from the price at entry, as fractions. */
  stop: "0.02",
  target: "0.04",
};

/** How long after a close its breakout may be traded, or half a candle if that is less. */
const FRESH_MS = 60_000;
const RETRY_MS = 2000;
const UNIT_MS: Readonly<Record<string, number>> = { m: 60_000, h: 3_600_000, d: 86_400_000, w: 604_800_000 };

interface Context {
  readonly signal: AbortSignal;
  /** From a command line, numbers arrive as text. */
  readonly params: { readonly [Name in keyof typeof DEFAULTS]?: string | number };
}

/** Trades until the signal aborts or the candles end. It leaves its last position open, under its bracket. */
export default async function followTrend(exchange: Exchange, { signal, params }: Context): Promise<void> {
  const { interval, lookback, notional, stop, target, ...settings } = readSettings(params);
  const market = exchange.market(settings.symbol);
  const { symbol, tickSize } = market;

  function sizeAt(price: Decimal): Decimal {
    const quantity = market.quantityFor(notional, price);
    const { minQuantity, minNotional } = market;
    if (quantity.gte(minQuantity) && market.notional(quantity, price).gte(minNotional ?? 0)) return quantity;
    const least = minNotional ? `${minQuantity}, and worth ${minNotional}` : minQuantity;
    throw new Error(
      `notional must be more than ${notional}: at ${price} that is ${quantity} of ${symbol}, and the least order is ${least}.`,
    );
  }

  /** `priceNow` gives nothing once the breakout is no longer worth trading. */
  async function enter(side: Side, priceNow: () => Promise<Decimal | undefined>): Promise<void> {
    const position = await exchange.getNetPosition(symbol);
    if (side === "buy" ? position.isPositive() : position.isNegative()) return;
    let price = await priceNow();
    if (price && !position.isZero()) {
      // A size that is too small must show before the old position is given up.
      sizeAt(price);
      await exchange.moveToPosition(symbol, 0);
      price = await priceNow();
    }
    if (!price) return;
    const signed = side === "buy" ? price : price.neg();
    await exchange.placeOrder({
      symbol,
      side,
      type: "market",
      quantity: sizeAt(price),
      stopLoss: price.sub(signed.mul(stop)).roundTo(tickSize, "nearest"),
      takeProfit: price.add(signed.mul(target)).roundTo(tickSize, "nearest"),
    });
  }

  async function trade(side: Side, { time }: Candle, range: readonly Candle[]): Promise<void> {
    // After an outage the missed candles come at once. They count as history, but are too old to trade on.
    const end = endOf(interval, time);
    const isFresh = (): boolean =>
      !signal.aborted && exchange.now() - end < Math.min(FRESH_MS, (end - time) / 2);
    async function priceNow(): Promise<Decimal | undefined> {
      const { last } = await exchange.getTicker(symbol);
      return last && isFresh() && breakout(last, range) === side ? last : undefined;
    }
    while (isFresh()) {
      try {
        return await enter(side, priceNow);
      } catch (error) {
        const kind = error instanceof ExchangeError ? error.kind : "";
        if (!["unavailable", "timeout", "rate_limited", "outcome_unknown"].includes(kind)) throw error;
        console.warn(`The ${side} of ${symbol} failed: ${error}`);
        // That order may have been placed, so another could double the position.
        if (kind === "outcome_unknown") return;
        await exchange.sleep(RETRY_MS);
      }
    }
  }

  const past = await exchange.getCandles(symbol, { interval, limit: lookback + 1 });
  const latest = past.at(-1);
  if (latest) sizeAt(latest.close);
  let recent = past.filter(({ closed }) => closed).slice(-lookback);
  // The stream takes over exactly where the warm-up ends.
  const last = recent.at(-1);
  const since = last ? last.time + 1 : past[0]?.time;
  for await (const candle of exchange.watchCandles(symbol, { interval, closed: true, since, signal })) {
    const side = recent.length === lookback ? breakout(candle.close, recent) : undefined;
    if (side) await trade(side, candle, recent);
    recent = [...recent, candle].slice(-lookback);
  }
}

function readSettings(params: Context["params"]) {
  const unknown = Object.keys(params).find((name) => !Object.hasOwn(DEFAULTS, name));
  if (unknown !== undefined)
    throw new Error(`${unknown} must be one of the params: ${Object.keys(DEFAULTS).join(", ")}.`);
  const settings = { ...DEFAULTS, ...params };
  const lookback = Number(settings.lookback);
  if (!Number.isInteger(lookback) || lookback < 1)
    throw new Error(`lookback must be a whole number from 1, not ${settings.lookback}.`);

  function positive(name: "notional" | "stop" | "target", below?: number): Decimal {
    const value = Decimal.parse(settings[name]);
    if (value?.isPositive() && (!below || value.lt(below))) return value;
    throw new Error(
      `${name} must be a decimal above 0${below ? ` and below ${below}` : ""}, not ${settings[name]}.`,
    );
  }

  return {
    symbol: String(settings.symbol),
    interval: settings.interval as Interval,
    lookback,
    notional: positive("notional"),
    stop: positive("stop", 1),
    target: positive("target", 1),
  };
}

function endOf(interval: Interval, time: number): number {
  const unitMs = UNIT_MS[interval.slice(-1)];
  if (unitMs) return time + Number.parseInt(interval, 10) * unitMs;
  // A month may open at midnight in another zone than UTC, so its length is taken from its middle.
  const middle = new Date(time + 14 * 86_400_000);
  const [year, month] = [middle.getUTCFullYear(), middle.getUTCMonth()];
  return time + Date.UTC(year, month + 1) - Date.UTC(year, month);
}

function breakout(price: Decimal, recent: readonly Candle[]): Side | undefined {
  if (recent.every(({ high }) => price.gt(high))) return "buy";
  return recent.every(({ low }) => price.lt(low)) ? "sell" : undefined;
}
