// Where positions are shown much later than fills, the fills tell whether a flat position can be believed.

import { Decimal, ExchangeError, type Fill } from "@perpkit/connect";
import { outcomeOf } from "../outcome.js";
import type { Session } from "../session.js";
import type { Closing } from "./closing.js";

/** Fill times may be whole seconds. */
const ROUNDING_MS = 1000;

/** What trading by others, too recent for the positions to show it, means for a verdict. */
export interface Doubt {
  /** Until when the positions must be watched, on the venue's clock. */
  readonly until: number;
  /** Symbols whose recent fills cancel out, so that a flat read is right unless it fell between them. */
  readonly churned: readonly string[];
}

/** The fills that a read of the positions may still lack, or `undefined` if they cannot be read. */
export async function recentFills(
  { exchange, signal, lateness, now }: Session,
  symbol: string | undefined,
): Promise<readonly Fill[] | undefined> {
  if (lateness.positionsMs <= lateness.ordersMs) return [];
  const since = now() - lateness.positionsMs - ROUNDING_MS;
  const fills = await outcomeOf(exchange.getFills({ symbol, since, signal }));
  return fills instanceof ExchangeError ? undefined : fills;
}

export function doubtOf(fills: readonly Fill[], legs: readonly Closing[], positionsMs: number): Doubt {
  const others = fills.filter(({ orderId }) => !legs.some(({ orderIds }) => orderIds.has(orderId)));
  const churned: string[] = [];
  let until = 0;
  for (const symbol of new Set(others.map((fill) => fill.symbol))) {
    const its = others.filter((fill) => fill.symbol === symbol);
    const [bought, sold] = [total(its, "buy"), total(its, "sell")];
    const shown = legs.filter((leg) => leg.symbol === symbol);
    // A leg that others did not trade enough to close can only have left the list through our own orders. If
    // those were refused, any closing by others may be the reason, and the true size is worth waiting for.
    const isAccountedFor = ({ side, quantity, closed }: Closing): boolean => {
      const against = side === "long" ? sold : bought;
      return closed.isZero() ? against.isZero() : against.lt(quantity);
    };
    if (shown.length > 0 && shown.every(isAccountedFor)) continue;
    if (bought.eq(sold)) churned.push(symbol);
    else for (const { time } of its) until = Math.max(until, time + ROUNDING_MS + positionsMs);
  }
  return { until, churned };
}

function total(fills: readonly Fill[], side: Fill["side"]): Decimal {
  return fills.reduce((sum, fill) => (fill.side === side ? sum.add(fill.quantity) : sum), Decimal.ZERO);
}
