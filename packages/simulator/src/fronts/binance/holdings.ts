// Positions and balances, as REST and the user stream both need them.

import { Decimal, type PositionSide } from "@perpkit/core";
import { type EngineMarket, priceOf } from "../../engine/market.js";
import type { EnginePosition } from "../../engine/rows.js";
import { type Binance, type Family, toWire } from "./context.js";

/** A row's place in a market: the one position of one-way mode, or a leg. */
export interface Slot {
  readonly name: string;
  readonly leg: PositionSide | undefined;
  readonly position: EnginePosition | undefined;
}

/** Hedge mode has a flat `BOTH` beside its legs. */
export function slotsOf({ engine, shown }: Binance, { symbol }: EngineMarket): Slot[] {
  const positions = shown.positions(symbol);
  if (engine.settings(symbol).positionMode === "one_way")
    return [{ name: "BOTH", leg: undefined, position: positions[0] }];
  return ([undefined, "long", "short"] as const).map((leg) => ({
    name: leg?.toUpperCase() ?? "BOTH",
    leg,
    position: positions.find(({ side }) => side === leg),
  }));
}

export function signed(position: EnginePosition | undefined, value: Decimal | undefined): Decimal {
  return (position?.side === "short" ? value?.neg() : value) ?? Decimal.ZERO;
}

export function amountOf(market: EngineMarket, position: EnginePosition | undefined): Decimal {
  return toWire(market, signed(position, position?.quantity));
}

export function isolatedWalletOf(position: EnginePosition | undefined): Decimal {
  return position?.marginMode === "isolated" ? position.margin : Decimal.ZERO;
}

/** The price at which closing makes up for what the position has cost so far. */
export function breakEvenOf(market: EngineMarket, position: EnginePosition | undefined): Decimal {
  if (!position) return Decimal.ZERO;
  const { side, entryValue, realizedPnl, quantity } = position;
  const gainsWithValue = (side === "long") === (market.kind === "linear");
  const value = gainsWithValue ? entryValue.sub(realizedPnl) : entryValue.add(realizedPnl);
  return value.isPositive() ? priceOf(market, quantity, value) : Decimal.ZERO;
}

/** The engine has one wallet for each currency. It is COIN-M's if one of those contracts settles in it. */
export function walletFamily({ catalog }: Binance, currency: string): Family {
  return catalog.all().some(({ kind, settle }) => kind === "inverse" && settle === currency)
    ? "dapi"
    : "fapi";
}
