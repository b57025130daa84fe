// Cuts one market's fills into round trips.

import { Decimal, type FundingPayment, type Market, type PositionSide } from "@perpkit/core";
import type { RoundTrip } from "./report.js";
import type { BacktestFill } from "./run.js";

/** Decimal places of an average price. */
const PRICE_PLACES = 12;

/** Most of what is added up here is zero on one side, which needs no arithmetic. */
function plus(a: Decimal, b: Decimal): Decimal {
  if (b.isZero()) return a;
  return a.isZero() ? b : a.add(b);
}

/** The fills on one end of a round trip. */
interface End {
  quantity: Decimal;
  /** The first one's price. */
  price: Decimal;
  /** Their worth in the settle currency, once their prices differ. */
  value: Decimal | undefined;
}

/** A round trip, finished or not. */
export interface Trip {
  readonly side: PositionSide;
  readonly openedAt: number;
  closedAt: number | undefined;
  readonly entry: End;
  readonly exit: End;
  pnl: Decimal;
  fees: Decimal;
  funding: Decimal;
  liquidated: boolean;
}

/** Every round trip of a market, in the order in which they began. */
export function tripsOf(market: Market, fills: readonly BacktestFill[]): Trip[] {
  const trips: Trip[] = [];
  const open: Record<PositionSide, Trip | undefined> = { long: undefined, short: undefined };

  function extend(end: End, quantity: Decimal, price: Decimal): void {
    if (end.quantity.isZero()) end.price = price;
    else if (end.value || !price.eq(end.price))
      end.value = (end.value ?? market.value(end.quantity, end.price)).add(market.value(quantity, price));
    end.quantity = plus(end.quantity, quantity);
  }

  for (const fill of fills) {
    // A buy can only close a short and open a long, so the legs of a hedge account tell themselves apart.
    const side = fill.side === "buy" ? "long" : "short";
    let { quantity, fee } = fill;
    const closing = fill.closed.isZero() ? undefined : open[side === "long" ? "short" : "long"];
    if (closing) {
      const flips = fill.closed.lt(quantity);
      const share = flips && !fee.isZero() ? fee.mul(fill.closed).div(quantity) : fee;
      extend(closing.exit, fill.closed, fill.price);
      closing.pnl = plus(closing.pnl, fill.pnl);
      closing.fees = plus(closing.fees, share);
      closing.liquidated ||= fill.cause === "liquidation";
      if (closing.exit.quantity.gte(closing.entry.quantity)) {
        closing.closedAt = fill.time;
        open[closing.side] = undefined;
      }
      if (!flips) continue;
      quantity = quantity.sub(fill.closed);
      fee = fee.sub(share);
    }
    let opening = open[side];
    if (!opening) {
      opening = newTrip(side, fill.time);
      open[side] = opening;
      trips.push(opening);
    }
    extend(opening.entry, quantity, fill.price);
    opening.fees = plus(opening.fees, fee);
  }
  return trips;
}

function newTrip(side: PositionSide, openedAt: number): Trip {
  const { ZERO } = Decimal;
  return {
    side,
    openedAt,
    closedAt: undefined,
    entry: { quantity: ZERO, price: ZERO, value: undefined },
    exit: { quantity: ZERO, price: ZERO, value: undefined },
    pnl: ZERO,
    fees: ZERO,
    funding: ZERO,
    liquidated: false,
  };
}

/** Books each payment, oldest first, to the round trip that was open at its time. */
export function bookFunding(trips: readonly Trip[], payments: readonly FundingPayment[]): void {
  if (payments.length === 0) return;
  const newestFirst = trips.toReversed();
  const legs = {
    long: newestFirst.filter(({ side }) => side === "long"),
    short: newestFirst.filter(({ side }) => side === "short"),
  };

  function openAt(side: PositionSide, time: number): Trip | undefined {
    const leg = legs[side];
    while ((leg.at(-1)?.closedAt ?? time) < time) leg.pop();
    const trip = leg.at(-1);
    return trip && trip.openedAt <= time ? trip : undefined;
  }

  for (const { amount, rate, time } of payments) {
    const [long, short] = [openAt("long", time), openAt("short", time)];
    // A payment names no leg, but the long is the one that pays a positive rate.
    const isLong = amount.isNegative() !== (rate?.isNegative() ?? false);
    const trip = isLong ? (long ?? short) : (short ?? long);
    if (trip) trip.funding = plus(trip.funding, amount);
  }
}

/** The round trips that have ended, as the report shows them. */
export function finished(market: Market, trips: readonly Trip[]): RoundTrip[] {
  const average = ({ price, quantity, value }: End): Decimal => {
    if (!value) return price;
    return market.kind === "linear" ? value.div(quantity, PRICE_PLACES) : quantity.div(value, PRICE_PLACES);
  };

  const rows: RoundTrip[] = [];
  for (const { side, openedAt, closedAt, entry, exit, pnl, fees, funding, liquidated } of trips) {
    if (closedAt === undefined) continue;
    rows.push({
      symbol: market.symbol,
      side,
      openedAt,
      closedAt,
      quantity: entry.quantity,
      entryPrice: average(entry),
      exitPrice: average(exit),
      currency: market.settle,
      realizedPnl: pnl,
      fees,
      funding,
      netPnl: plus(fees.isZero() ? pnl : pnl.sub(fees), funding),
      liquidated,
    });
  }
  return rows;
}
