import { Decimal, type Fill, type Order } from "@perpkit/connect";
import type { Trial } from "./trial.js";

/** One figure, as each venue reports it. */
export interface Figure {
  readonly name: string;
  readonly values: readonly string[];
  readonly agrees: boolean;
}

export interface Comparison {
  readonly totals: readonly Figure[];
  readonly orders: readonly Figure[];
  readonly fills: readonly Figure[];
}

function figure(name: string, values: readonly (string | number | Decimal | undefined)[]): Figure {
  const texts = values.map((value) => String(value ?? "-"));
  return { name, values: texts, agrees: new Set(texts).size === 1 };
}

/** Compares the totals, and every order and fill. Nothing is rounded, and only ids and times are left out. */
export function compare(trials: readonly Trial[], unit: string, settle: string): Comparison {
  const each = (name: string, read: (trial: Trial) => string | number | Decimal | undefined): Figure =>
    figure(name, trials.map(read));
  const orders = (name: string, test: (order: Order) => boolean): Figure =>
    each(name, (trial) => trial.orders.filter(test).length);
  const fees = ({ fills }: Trial): Decimal => Decimal.sum(fills.map(({ fee }) => fee));
  return {
    totals: [
      orders("Orders placed", () => true),
      orders("  filled", ({ status }) => status === "filled"),
      orders("  canceled", ({ status }) => status === "canceled"),
      each("Fills", ({ fills }) => fills.length),
      each(`Position (${unit})`, ({ position }) =>
        position ? `${position.side} ${position.quantity}` : "flat",
      ),
      each("Entry price", ({ position }) => position?.entryPrice),
      each(`Fees (${settle})`, fees),
      each(`Realized PnL (${settle})`, (trial) => trial.balanceChange.add(fees(trial))),
      each(`Unrealized PnL (${settle})`, ({ position }) => (position ? position.unrealizedPnl : 0)),
      each(`Balance change (${settle})`, ({ balanceChange }) => balanceChange),
    ],
    orders: rowByRow(trials.map((trial) => trial.orders.map(describeOrder))),
    // Some venues date fills to the second, which leaves their order open.
    fills: rowByRow(
      trials.map((trial) => trial.fills.map(describeFill).sort(([a], [b]) => a.localeCompare(b))),
    ),
  };
}

/** What was asked for, and what came of it. */
type Described = readonly [terms: string, outcome: string];

function describeOrder({ side, quantity, price, status, filled }: Order): Described {
  const part = status !== "filled" && filled.isPositive() ? `, ${filled} filled` : "";
  return [`${side} ${quantity} at ${price}`, status === "filled" ? `filled ${filled}` : status + part];
}

function describeFill({ side, quantity, price, liquidity, fee, feeCurrency }: Fill): Described {
  return [`${liquidity} ${side} ${quantity} at ${price}`, `fee ${fee} ${feeCurrency}`];
}

/** The terms name the row if all venues agree on them, and are otherwise shown for each. */
function rowByRow(lists: readonly (readonly Described[])[]): Figure[] {
  return Array.from({ length: Math.max(...lists.map((list) => list.length)) }, (_, index) => {
    const rows = lists.map((list) => list[index]);
    const terms = figure(
      `#${index + 1}`,
      rows.map((row) => row?.[0]),
    );
    return terms.agrees
      ? figure(
          `${terms.name} ${terms.values[0]}`,
          rows.map((row) => row?.[1]),
        )
      : terms;
  });
}
