// Instruments: their names, their contracts and their rows.

import { Decimal } from "@perpkit/core";
import type { Engine } from "../../engine/engine.js";
import type { EngineMarket } from "../../engine/market.js";

const FIRST_CODE = 10_458;

export const INSTRUMENT_TYPES = ["SPOT", "MARGIN", "SWAP", "FUTURES", "OPTION", "EVENTS"] as const;

export function typeOf({ expiry }: EngineMarket): "SWAP" | "FUTURES" {
  return expiry === undefined ? "SWAP" : "FUTURES";
}

export function underlyingOf({ base, quote }: EngineMarket): string {
  return `${base}-${quote}`;
}

export function familyOf(market: EngineMarket): string {
  return underlyingOf(market) + (market.kind === "linear" && market.quote === "USD" ? "_UM" : "");
}

export function instrumentName(market: EngineMarket): string | undefined {
  const { expiry, kind, quote, settle } = market;
  if (kind === "linear" && settle !== quote) return undefined;
  const end = expiry === undefined ? "SWAP" : new Date(expiry).toISOString().slice(2, 10).replaceAll("-", "");
  return `${familyOf(market)}-${end}`;
}

/** An instrument's `instIdCode`. */
export function codeOf(engine: Engine, symbol: string): number {
  return FIRST_CODE + engine.markets().indexOf(engine.market(symbol));
}

export function marketWithCode(engine: Engine, code: number): EngineMarket | undefined {
  return engine.markets()[code - FIRST_CODE];
}

const CONTRACT_VALUES = new WeakMap<EngineMarket, Decimal>();

/** A power of ten, so that every quantity is an exact number of contracts, and large enough to make lots fractional. */
export function contractValue(market: EngineMarket): Decimal {
  const known = CONTRACT_VALUES.get(market);
  if (known) return known;
  const hundredfold = (): string => String(market.contractSize.mul(100)).replace(/[1-9][\d.]*/, leadingOne);
  const value = Decimal.from(market.kind === "linear" ? hundredfold() : market.base === "BTC" ? 100 : 10);
  CONTRACT_VALUES.set(market, value);
  return value;
}

function leadingOne(digits: string): string {
  return `1${digits.slice(1).replace(/\d/g, "0")}`;
}

export function contracts(market: EngineMarket, quantity: Decimal): Decimal {
  return quantity.div(contractValue(market), 30);
}

export function stateOf({ phase, active }: EngineMarket): "live" | "suspend" | "preopen" {
  return active ? "live" : phase && phase !== "continuous" ? "preopen" : "suspend";
}

/** Markets with the same fees form a group, numbered in the order listed. */
export function feeGroups(markets: readonly EngineMarket[]): (market: EngineMarket) => string {
  const fees = ({ makerFee, takerFee }: EngineMarket): string => `${makerFee} ${takerFee}`;
  const groups = [...new Set(markets.map(fees))];
  return (market) => String(groups.indexOf(fees(market)) + 1);
}

/** Fields that a row has and that do not apply. */
export function blanks(names: string): Record<string, string> {
  return Object.fromEntries(names.split(" ").map((name) => [name, ""]));
}

const BLANKS = blanks("alias auctionEndTime baseCcy contTdSwTime maxMktAmt openType optType quoteCcy stk");

export function instrumentRow(market: EngineMarket, instIdCode: number, groupId: string): object {
  const [most, mostAtMarket] = [market.maxQuantity, market.maxMarketQuantity].map((quantity) =>
    contracts(market, quantity),
  );
  return {
    ...BLANKS,
    instType: typeOf(market),
    instId: instrumentName(market),
    instIdCode,
    instFamily: familyOf(market),
    uly: underlyingOf(market),
    category: "1",
    instCategory: "1",
    groupId,
    ctType: market.kind,
    ctVal: contractValue(market),
    ctMult: "1",
    ctValCcy: market.kind === "linear" ? market.base : market.quote,
    settleCcy: market.settle,
    tickSz: market.tickSize,
    lotSz: contracts(market, market.quantityStep),
    minSz: contracts(market, market.minQuantity),
    maxLmtSz: most,
    maxTriggerSz: most,
    maxMktSz: mostAtMarket,
    maxStopSz: mostAtMarket,
    maxLmtAmt: market.maxNotional ?? "20000000",
    lever: market.maxLeverage,
    listTime: String(market.listedAt),
    expTime: String(market.expiry ?? ""),
    futureSettlement: false,
    state: stateOf(market),
    ruleType: market.phase ? "pre_market" : "normal",
    tradeQuoteCcyList: [],
    upcChg: [],
  };
}
