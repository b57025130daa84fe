// What ordinary orders and algo orders have in common as requests.

import { Decimal, type MarginMode, type Side } from "@perpkit/core";
import type { EngineMarket } from "../../engine/market.js";
import { legClosedBy } from "../../engine/state.js";
import { decline } from "../../wire/front.js";
import type { Params } from "../../wire/params.js";
import { isHedged, marketOf, type Okx, readLabel } from "./context.js";
import { contractValue, stateOf } from "./instruments.js";

/** The front itself checks client ids, and by default a self-trade cancels the resting order. */
export const ENGINE_WAYS = { allowDuplicate: true, cancelsMaker: true } as const;

export interface Intent {
  readonly market: EngineMarket;
  readonly symbol: string;
  readonly side: Side;
  readonly reduceOnly: boolean;
  readonly mode: MarginMode;
  readonly tag: string;
}

export function readMode(params: Params, name: string): MarginMode {
  return params.oneOf(name, ["cross", "isolated"]) ?? params.missing(name);
}

export function readIntent(okx: Okx, params: Params): Intent {
  const market = marketOf(okx, params);
  const mode = readMode(params, "tdMode");
  const side = params.oneOf("side", ["buy", "sell"]) ?? params.missing("side");
  const leg = params.oneOf("posSide", ["net", "long", "short"]) ?? "net";
  if (isHedged(okx, market.symbol) === (leg === "net"))
    params.refuse("posSide", "does not match the position mode");
  const reduceOnly = leg === "net" ? params.flag("reduceOnly") : leg === legClosedBy(side);
  const state = stateOf(market);
  if (state !== "live") decline(state === "preopen" ? 51021 : 51022, `${market.symbol} is not trading`);
  return { market, symbol: market.symbol, side, reduceOnly, mode, tag: readLabel(params, "tag", 16) ?? "" };
}

/** A size in contracts, as a quantity. */
export function readSize(market: EngineMarket, params: Params, name: string): Decimal | undefined {
  const size = params.decimal(name);
  if (size && !size.isPositive()) params.refuse(name, "must be above 0");
  return size?.mul(contractValue(market));
}

export function readPrice({ tickSize }: EngineMarket, params: Params, name: string): Decimal | undefined {
  const price = params.decimal(name);
  const isValid = !price || (price.isPositive() && price.isMultipleOf(tickSize));
  return isValid ? price : params.refuse(name, `must be a multiple of ${tickSize} above 0`);
}

/** The price of the order that an algo order sends. It has none if that is -1, which means at market. */
export function readOrderPrice(market: EngineMarket, params: Params, name: string): Decimal | undefined {
  return params.needDecimal(name).eq(-1) ? undefined : readPrice(market, params, name);
}

export function leverageOf({ engine, spareLeverage }: Okx, market: EngineMarket, mode: MarginMode): Decimal {
  const { marginMode, leverage } = engine.settings(market.symbol);
  if (mode === marginMode) return leverage;
  const spare = spareLeverage.get(`${market.symbol} ${mode}`) ?? engine.settings().leverage;
  return Decimal.min(spare, market.maxLeverage);
}

function switchMode(okx: Okx, market: EngineMarket, mode: MarginMode): void {
  const { engine, spareLeverage } = okx;
  const { symbol } = market;
  const [before, leverage] = [engine.settings(symbol), leverageOf(okx, market, mode)];
  spareLeverage.set(`${symbol} ${before.marginMode}`, before.leverage);
  engine.setMarginMode(mode, symbol);
  engine.setLeverage(symbol, leverage);
}

/**
 * Places an order under its `tdMode`. The engine has one margin mode for a market, so an idle market takes the
 * order's. In a busy one, a close in the other mode misses the position, and anything else is refused.
 */
export function inMode<A>(okx: Okx, { market, mode, reduceOnly }: Intent, place: () => A): A {
  const { marginMode } = okx.engine.settings(market.symbol);
  if (marginMode === mode) return place();
  const { resting, waiting, positions } = okx.engine.usage(market.symbol);
  if (resting + waiting + positions > 0) {
    if (reduceOnly) decline(51169, `there is no ${mode} position to reduce`);
    decline(51000, `tdMode must be ${marginMode}: the simulator cannot hold both modes in one market`);
  }
  switchMode(okx, market, mode);
  try {
    return place();
  } catch (error) {
    switchMode(okx, market, marginMode);
    throw error;
  }
}
