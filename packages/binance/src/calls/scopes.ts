// Most histories must be asked for by symbol or by pair, and asking for every one would take minutes of the rate limit.

import { ExchangeError, type Market, type MarketKind } from "@perpkit/core";
import {
  type AsyncResult,
  type Call,
  type HistoryRange,
  isLeft,
  map,
  ok,
  type Result,
  resultOf,
  type TimeRange,
} from "@perpkit/core/adapter";
import type { AnyPair } from "../endpoints/define.js";
import { ENDPOINTS } from "../endpoints/index.js";
import { pairOf } from "../mappers/markets.js";
import { isReadable } from "../rows/words.js";
import type { Session } from "../session.js";
import { readIncome } from "./income.js";

/** What one request of a history covers. */
export interface Scope extends AnyPair {
  readonly kind: MarketKind;
}

export function scopeOf({ kind, id }: Market): Scope {
  return { kind, symbol: id };
}

/** The listed markets in which this Exchange has placed or seen an order or a position. */
export function marketsInUse({ inUse, markets }: Session): Market[] {
  return markets.all.filter(({ id }) => inUse.has(id));
}

/**
 * Binance may refuse to speak of a contract that it has delisted. That must not end the whole account's stream, which
 * reports it and asks no more.
 */
export function unlessDelisted<Row>(
  { inUse }: Session,
  { market }: HistoryRange,
  { symbol }: AnyPair,
  rows: Result<Row[]>,
  { onUnreadable }: Call,
): Result<Row[]> {
  if (market || symbol === undefined || !isLeft(rows) || rows.left.kind !== "invalid_request") return rows;
  const message = `Binance gives no history of ${symbol}, which may be delisted. ${rows.left.message}`;
  const error = new ExchangeError("invalid_request", message, { code: rows.left.code });
  if (!onUnreadable) return resultOf<Row[]>(error);
  inUse.delete(symbol);
  onUnreadable(error);
  return ok([]);
}

/** COIN-M's pairs. A poll keeps to those in use and those whose coin the wallet holds, as no other can have an order. */
export async function inversePairs(session: Session, call: Call): AsyncResult<Scope[]> {
  const { api, markets, inUse } = session;
  const account = call.background ? await api.send(ENDPOINTS.inverse.getAccount, {}, call) : ok(undefined);
  return map(account, (wallet) => {
    const isFunded = ({ settle }: Market): boolean =>
      wallet?.assets.some(({ asset, walletBalance }) => asset === settle && !walletBalance.isZero()) ?? true;
    const wanted = markets.all.filter(
      (market) => market.kind === "inverse" && (inUse.has(market.id) || isFunded(market)),
    );
    return [...new Set(wanted.map(pairOf))].map((pair) => ({ kind: "inverse", pair }));
  });
}

/**
 * The USDⓈ-M symbols that can have traded since a time. A fill leaves a fee or a profit in the income, or else,
 * being free and opening, a position that is still there or has left its profit since.
 */
export async function tradedLinear(session: Session, { since }: TimeRange, call: Call): AsyncResult<Scope[]> {
  const { api, markets, now } = session;
  // Income is dated in whole seconds, and our clock may be behind.
  const range = { since: since - (since % 1000), until: now() + 60_000 };
  // Positions come first: one that closes meanwhile is then in the income.
  const positions = await api.send(ENDPOINTS.linear.getPositions, {}, call);
  if (isLeft(positions)) return positions;
  return map(await readIncome(session, range, [{ kind: "linear" }], call), (income) => {
    const ids = [
      ...positions.right.map(({ symbol }) => symbol),
      ...income.filter(isReadable).flatMap(({ symbol }) => symbol ?? []),
      ...(call.background ? [] : marketsInUse(session).map(({ id }) => id)),
    ];
    const linear = [...new Set(ids)].filter((id) => markets.byId(id)?.kind !== "inverse");
    return linear.map((symbol) => ({ kind: "linear", symbol }));
  });
}
