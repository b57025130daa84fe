// Reads of positions, balances and fees.

import { Decimal } from "@perpkit/core";
import { type EngineMarket, money, priceOf } from "../../engine/market.js";
import type { EngineClosedPnl, EnginePosition } from "../../engine/rows.js";
import type { Params } from "../../wire/params.js";
import { type Endpoints, isHedged, marketsIn, type Okx, QUARTER_MS, scopeOf } from "./context.js";
import { accountRow, flatRow, positionId, positionRow } from "./holdings.js";
import { blanks, contracts, feeGroups, typeOf, underlyingOf } from "./instruments.js";

/** The positions that an instrument has had and has no longer. */
function flatRows(okx: Okx, market: EngineMarket, open: readonly EnginePosition[]): object[] {
  const { symbol } = market;
  // A row is one record, so its time is as late as its size. The ledger runs behind with the positions.
  const shownUpTo = okx.shown.ledger({ newestFirst: true, limit: 1 })[0]?.time ?? 0;
  return (isHedged(okx, symbol) ? ["long", "short"] : ["net"]).flatMap((posSide) => {
    const isOn = (side: string): boolean => posSide === "net" || side === posSide;
    if (open.some((position) => position.symbol === symbol && isOn(position.side))) return [];
    const where = ({ side, time }: { readonly side: string; readonly time: number }): boolean =>
      isOn(side) && time <= shownUpTo;
    const [last] = okx.shown.closedPositions({ symbol, where, newestFirst: true, limit: 1 });
    return last ? [flatRow(okx, market, posSide, last.time)] : [];
  });
}

function positions(okx: Okx, params: Params): object[] {
  const open = okx.shown.positions().filter(scopeOf(okx, params).covers);
  const named = params.text("instId") === undefined ? [] : marketsIn(okx, params, false);
  return [
    ...open.map((each) => positionRow(okx, each)),
    ...named.flatMap((each) => flatRows(okx, each, open)),
  ];
}

/** The closes of one position, and how much of it is left. */
interface Closing {
  readonly closes: readonly EngineClosedPnl[];
  readonly last: EngineClosedPnl;
  readonly left: Decimal;
}

/** A position that is partly closed has a row too, which each further close rewrites. */
function partlyClosed({ shown }: Okx, { id, symbol, side, quantity }: EnginePosition): Closing[] {
  const query = { symbol, afterId: id, where: (close: EngineClosedPnl) => close.side === side };
  const closes = shown.closedPnl(query);
  const last = closes.at(-1);
  return last && shown.closedPositions(query).length === 0 ? [{ closes, last, left: quantity }] : [];
}

function closingRow(okx: Okx, { closes, last, left }: Closing): object {
  const { symbol, side, marginMode, leverage } = last;
  const market = okx.engine.market(symbol);
  const sum = (amountOf: (close: EngineClosedPnl) => Decimal): Decimal => Decimal.sum(closes.map(amountOf));
  const [quantity, entryValue] = [sum((each) => each.quantity), sum((each) => each.entryValue)];
  const order = okx.engine.order({ id: last.orderId });
  const posSide = order?.leg ?? "net";
  const pnl = sum((each) => each.pnl);
  const isOne = closes.length === 1;
  return {
    instType: typeOf(market),
    instId: okx.catalog.name(symbol),
    uly: underlyingOf(market),
    posId: positionId(okx, symbol, marginMode, posSide),
    posSide,
    direction: side,
    mgnMode: marginMode,
    lever: leverage,
    type: left.isPositive() ? "1" : order?.liquidation ? "3" : "2",
    ccy: last.currency,
    openAvgPx: isOne ? last.entryPrice : priceOf(market, quantity, entryValue),
    closeAvgPx: isOne
      ? last.exitPrice
      : priceOf(
          market,
          quantity,
          sum((each) => each.exitValue),
        ),
    openMaxPos: contracts(market, quantity.add(left)),
    closeTotalPos: contracts(market, quantity),
    realizedPnl: pnl,
    pnl: sum((each) => each.grossPnl),
    pnlRatio: money(entryValue).isZero() ? "" : pnl.mul(leverage).div(entryValue, 16),
    fee: sum((each) => each.openFee.add(each.closeFee)).neg(),
    fundingFee: sum((each) => each.funding),
    liqPenalty: "0",
    triggerPx: "",
    cTime: String(last.openedAt),
    uTime: String(last.time),
  };
}

/** It pages by time. Rows with the same time come together, even beyond the limit. */
function positionsHistory(okx: Okx, params: Params): object[] {
  const { shown, engine } = okx;
  const { symbol, covers } = scopeOf(okx, params);
  const mode = params.oneOf("mgnMode", ["cross", "isolated"]);
  const since = Math.max((params.integer("before") ?? 0) + 1, engine.now() - QUARTER_MS);
  const until = params.integer("after") ?? Infinity;
  const whole = shown
    .closedPositions({ symbol, since, until, newestFirst: true })
    .map((last) => ({ closes: [last], last, left: Decimal.ZERO }));
  const all = [...shown.positions(symbol).flatMap((position) => partlyClosed(okx, position)), ...whole]
    .filter(({ last }) => covers(last) && last.time >= since && last.time < until)
    .filter(({ last }) => (mode ?? last.marginMode) === last.marginMode)
    .sort((a, b) => b.last.time - a.last.time);
  const oldest = all[params.limit(100, 100) - 1]?.last.time ?? 0;
  return all.filter(({ last }) => last.time >= oldest).map((closing) => closingRow(okx, closing));
}

/** The rates outside `feeGroup` are deprecated, and are left empty. */
function fees(okx: Okx, params: Params): object[] {
  const groupOf = feeGroups(okx.catalog.all());
  const wanted = params.text("groupId");
  const groups = new Map(marketsIn(okx, params).map((market) => [groupOf(market), market]));
  const feeGroup = [...groups]
    .filter(([groupId]) => (wanted ?? groupId) === groupId)
    .map(([groupId, { makerFee, takerFee }]) => ({ groupId, maker: makerFee.neg(), taker: takerFee.neg() }));
  const unused = blanks("delivery exercise maker makerU makerUSDC taker takerU takerUSDC");
  const ts = String(okx.engine.now());
  return [{ ...unused, instType: params.text("instType"), level: "Lv1", ruleType: "normal", feeGroup, ts }];
}

export const ACCOUNT: Endpoints = {
  "GET /account/positions": { limit: 10, run: positions },
  "GET /account/positions-history": { limit: 10, run: positionsHistory },
  "GET /account/balance": {
    limit: 10,
    run(okx, params) {
      const wanted = params.text("ccy")?.split(",");
      const balances = okx.shown.balances().filter(({ currency }) => wanted?.includes(currency) ?? true);
      return [accountRow(okx, balances)];
    },
  },
  "GET /account/trade-fee": { limit: 5, run: fees },
  // The simulator has no chains to deposit or withdraw on.
  "GET /asset/currencies": { limit: 6, windowMs: 1000, run: () => [] },
};
