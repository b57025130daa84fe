// Where positions are shown much later than fills, the fills tell whether a flat position can be believed.

import { Decimal, ExchangeError, type Fill } from "@perpkit/connect";
import { outcomeOf } from "../outcome.js";
import type { Session } from "../session.js";
import type { Closing, Holding } from "./closing.js";

/** Fill times may be whole seconds. */
const ROUNDING_MS = 1000;
/** More guesses at one position than this are left to the venue's next read. */
const MAX_GUESSES = 4;
/** How long the fills may keep us from watching the positions. */
const PATIENCE_MS = 3000;

/** The fills that a read of the positions may still lack, or `undefined` if they cannot be read. */
export async function recentFills(
  { exchange, signal, lateness, now }: Session,
  symbol: string | undefined,
): Promise<readonly Fill[] | undefined> {
  if (lateness.positionsMs <= lateness.ordersMs) return [];
  const since = now() - lateness.positionsMs - ROUNDING_MS;
  const bounded = AbortSignal.any([signal, AbortSignal.timeout(PATIENCE_MS)]);
  const fills = await outcomeOf(exchange.getFills({ symbol, since, signal: bounded }));
  return fills instanceof ExchangeError ? undefined : fills;
}

/** Until when, on the venue's clock, others' trading keeps a read of the positions in doubt. */
export function doubtUntil(fills: readonly Fill[], legs: readonly Closing[], positionsMs: number): number {
  let until = 0;
  for (const [symbol, its] of byOthers(fills, legs)) {
    const [bought, sold] = [total(its, "buy"), total(its, "sell")];
    const shown = legs.filter((leg) => leg.symbol === symbol);
    // A leg that others did not trade enough to close can only have left the list through our own orders. If
    // those were refused, any closing by others may be the reason, and the true size is worth waiting for.
    const isAccountedFor = ({ side, quantity, closed }: Closing): boolean => {
      const against = side === "long" ? sold : bought;
      return closed.isZero() ? against.isZero() : against.lt(quantity);
    };
    if (shown.length > 0 && shown.every(isAccountedFor)) continue;
    for (const { time } of its) until = Math.max(until, time + ROUNDING_MS + positionsMs);
  }
  return until;
}

/** For each symbol, what may be held by now if the first read lacked the latest fills. The largest comes first. */
export function guessHoldings(fills: readonly Fill[], legs: readonly Closing[]): Holding[][] {
  return [...byOthers(fills, legs)].map(([symbol, its]) => {
    const shown = legs.filter((leg) => leg.symbol === symbol);
    if (shown.some(({ isStopped }) => isStopped)) return [];
    let net = shown.reduce(
      (sum, { side, quantity, closed }) => sum.add(quantity.sub(closed).mul(side === "long" ? 1 : -1)),
      Decimal.ZERO,
    );
    const nets = new Map<string, Decimal>();
    for (const [index, { side, quantity, orderId }] of [...its.entries()].reverse()) {
      net = side === "buy" ? net.add(quantity) : net.sub(quantity);
      if (!net.isZero() && its[index - 1]?.orderId !== orderId) nets.set(String(net), net);
    }
    return [...nets.values()]
      .slice(0, MAX_GUESSES)
      .map((each): Holding => ({ symbol, side: each.isPositive() ? "long" : "short", quantity: each.abs() }))
      .sort((a, b) => b.quantity.cmp(a.quantity));
  });
}

function byOthers(fills: readonly Fill[], legs: readonly Closing[]): Map<string, Fill[]> {
  const bySymbol = new Map<string, Fill[]>();
  for (const fill of fills) {
    if (legs.some(({ orderIds }) => orderIds.has(fill.orderId))) continue;
    const its = bySymbol.get(fill.symbol) ?? [];
    its.push(fill);
    bySymbol.set(fill.symbol, its);
  }
  return bySymbol;
}

function total(fills: readonly Fill[], side: Fill["side"]): Decimal {
  return fills.reduce((sum, fill) => (fill.side === side ? sum.add(fill.quantity) : sum), Decimal.ZERO);
}
