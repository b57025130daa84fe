// A trend follower that names no venue. It buys a close above the recent highs and sells one below the recent
// lows, each time with a bracket. Run it with: perpkit run trend-follower.ts -c venue.yaml

import { type Candle, Decimal, type Exchange, type Interval, type Side } from "perpkit";

const DEFAULTS = {
  symbol: "BTC/USDT:USDT",
  interval: "1h",
  /** How many candles a close must break out of. */
  lookback: 20,
  /** The size of a position, in quote currency. */
  notional: "1000",
  /** The distances of the stop-loss and the take-profit from the close, as fractions. */
  stop: "0.02",
  target: "0.04",
};

interface Context {
  readonly signal: AbortSignal;
  /** From a command line, numbers arrive as text. */
  readonly params: { readonly [Name in keyof typeof DEFAULTS]?: string | number };
}

/** Trades until the signal aborts or the candles end. It leaves its last position open, under its bracket. */
export default async function followTrend(exchange: Exchange, { signal, params }: Context): Promise<void> {
  const settings = { ...DEFAULTS, ...params };
  const market = exchange.market(String(settings.symbol));
  const { symbol, tickSize } = market;
  const interval = settings.interval as Interval;
  const lookback = Number(settings.lookback);
  if (!Number.isInteger(lookback) || lookback < 1)
    throw new Error(`lookback must be a whole number from 1, not ${settings.lookback}.`);
  const [notional, stop, target] = [positive("notional"), positive("stop"), positive("target")];

  function positive(name: "notional" | "stop" | "target"): Decimal {
    const value = Decimal.parse(settings[name]);
    if (value?.isPositive()) return value;
    throw new Error(`${name} must be a decimal above 0, not ${settings[name]}.`);
  }

  async function enter(side: Side, price: Decimal): Promise<void> {
    const position = await exchange.getNetPosition(symbol);
    if (side === "buy" ? position.isPositive() : position.isNegative()) return;
    if (!position.isZero()) await exchange.moveToPosition(symbol, 0);
    const signed = side === "buy" ? price : price.neg();
    await exchange.placeOrder({
      symbol,
      side,
      type: "market",
      quantity: market.quantityFor(notional, price),
      stopLoss: price.sub(signed.mul(stop)).roundTo(tickSize, "nearest"),
      takeProfit: price.add(signed.mul(target)).roundTo(tickSize, "nearest"),
    });
  }

  const past = await exchange.getCandles(symbol, { interval, limit: lookback + 1 });
  let recent = past.filter(({ closed }) => closed).slice(-lookback);
  // The stream takes over exactly where the warm-up ends.
  const last = recent.at(-1);
  const since = last ? last.time + 1 : past[0]?.time;
  for await (const candle of exchange.watchCandles(symbol, { interval, closed: true, since, signal })) {
    const previous = recent.at(-1);
    const side = recent.length === lookback ? breakout(candle, recent) : undefined;
    // After an outage the missed candles come at once. They count as history, but are too old to trade on.
    const isFresh = previous && exchange.now() - candle.time < 2 * (candle.time - previous.time);
    if (side && isFresh && !signal.aborted) await enter(side, candle.close);
    recent = [...recent, candle].slice(-lookback);
  }
}

function breakout({ close }: Candle, recent: readonly Candle[]): Side | undefined {
  if (recent.every(({ high }) => close.gt(high))) return "buy";
  return recent.every(({ low }) => close.lt(low)) ? "sell" : undefined;
}
