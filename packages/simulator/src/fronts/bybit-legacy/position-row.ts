import { Decimal } from "@perpkit/core";
import type { EngineMarket } from "../../engine/market.js";
import type { EngineLedgerEntry, EnginePosition } from "../../engine/rows.js";
import { candleStart } from "../../engine/tape.js";
import { USER_ID } from "../../wire/front.js";
import { bare } from "../../wire/params.js";
import { sideName } from "../bybit/common.js";
import { iso, type Legacy } from "./context.js";

/** The price shown for a position that cannot be liquidated. */
const NO_PRICE = Decimal.from(999_999);

/** `realised_pnl` starts anew at midnight UTC. */
function realizedToday({ engine, shown }: Legacy, symbol: string): Decimal {
  return Decimal.sum(
    shown.ledger({ symbol, since: candleStart("1d", engine.now()) }).map(({ amount }) => amount),
  );
}

/** A market's two risk tiers have the ids 1 and 2, 11 and 12, and so on. */
export function lowestRiskId({ catalog }: Legacy, market: EngineMarket): number {
  return catalog.all().indexOf(market) * 10 + 1;
}

/** Where the maintenance margin that is left at the liquidation price has gone too. */
function bankruptcyPrice(market: EngineMarket, position: EnginePosition): Decimal | undefined {
  const { quantity, side, liquidationPrice, maintenanceMargin } = position;
  if (!liquidationPrice) return undefined;
  const value = market.value(quantity, liquidationPrice).add(maintenanceMargin.mul(side === "long" ? 1 : -1));
  return value.isPositive() ? quantity.div(value, 8) : undefined;
}

/** The one row of a market, flat or not. Only the v2 call quotes its decimals. */
export function positionRow(legacy: Legacy, market: EngineMarket, quoted = false): object {
  const { engine, shown } = legacy;
  const [position] = shown.positions(market.symbol);
  const { leverage, marginMode } = position ?? engine.settings(market.symbol);
  const balance = shown.balance(market.settle);
  const fills = {
    symbol: market.symbol,
    where: ({ fill }: EngineLedgerEntry) => fill !== undefined,
    limit: 1,
  };
  const [[firstFill], [lastFill]] = [shown.ledger(fills), shown.ledger({ ...fills, newestFirst: true })];
  const figure = (value: Decimal | undefined): unknown => (quoted ? (value ?? "0") : bare(value ?? "0"));
  return {
    id: lowestRiskId(legacy, market),
    user_id: USER_ID,
    risk_id: legacy.riskIds.get(market.symbol) ?? lowestRiskId(legacy, market),
    symbol: legacy.catalog.name(market.symbol),
    side: position ? sideName(position.side) : "None",
    size: bare(position?.quantity ?? "0"),
    position_value: figure(position?.entryValue),
    entry_price: figure(position?.entryPrice),
    leverage: figure(leverage),
    auto_add_margin: marginMode === "cross" ? 1 : 0,
    position_margin: figure(position?.margin),
    liq_price: figure(position?.liquidationPrice ?? NO_PRICE),
    bust_price: figure((position && bankruptcyPrice(market, position)) ?? NO_PRICE),
    occ_closing_fee: figure(undefined),
    occ_funding_fee: figure(undefined),
    take_profit: figure(position?.takeProfit),
    stop_loss: figure(position?.stopLoss),
    trailing_stop: figure(position?.trailingDistance),
    position_status: "Normal",
    deleverage_indicator: position ? 1 : 0,
    oc_calc_data: "{}",
    order_margin: figure(balance.orderMargin),
    wallet_balance: figure(balance.total),
    unrealised_pnl: bare(position?.unrealizedPnl ?? "0"),
    realised_pnl: figure(realizedToday(legacy, market.symbol)),
    cum_realised_pnl: figure(shown.realizedPnl(market.symbol)),
    cross_seq: 0,
    position_seq: 0,
    created_at: iso(firstFill?.time ?? market.listedAt),
    updated_at: iso(position?.updatedAt ?? lastFill?.time ?? market.listedAt),
  };
}
