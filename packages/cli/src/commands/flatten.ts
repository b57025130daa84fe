import {
  Decimal,
  ExchangeError,
  type Market,
  type Order,
  type Position,
  type PositionSide,
} from "@perpkit/connect";
import { EXIT, type ExitCode } from "../exit.js";
import { outcomeOf } from "../outcome.js";
import { type Column, table } from "../output/table.js";
import { count, type Line, toned } from "../output/text.js";
import type { Session } from "../session.js";
import { POSITION_COLUMNS, sideCell } from "./columns.js";
import { exitCode, mayProceed, readBack, type WriteOptions } from "./writes.js";

const FILL_WAIT_MS = 30_000;

/** What became of one leg. */
interface Closing {
  readonly symbol: string;
  readonly side: PositionSide;
  readonly quantity: Decimal;
  /** Confirmed fills only. */
  readonly closed: Decimal;
  readonly problem: string | undefined;
}

const CLOSING_COLUMNS: readonly Column<Closing>[] = [
  ["Symbol", (leg) => leg.symbol],
  ["Side", (leg) => sideCell(leg.side)],
  ["Held", (leg) => leg.quantity],
  ["Closed", (leg) => leg.closed],
];

export async function flatten(
  session: Session,
  symbol: string | undefined,
  options: WriteOptions,
): Promise<ExitCode> {
  const { exchange, screen, signal } = session;
  const before = await exchange.getPositions({ symbol, signal });
  if (before.length === 0) {
    screen.result({ legs: [], left: [] }, ["No open positions."]);
    return EXIT.ok;
  }
  const action = `Close ${count(before.length, "position")} at market`;
  if (!(await mayProceed(session, options, table(before, POSITION_COLUMNS), action)))
    return exitCode(session, false);

  // All at once: closing one leg of a hedge before the other would leave the account exposed meanwhile.
  const legs = await Promise.all(before.map((position) => closeLeg(session, position)));
  const read = (): Promise<Position[]> => exchange.getPositions({ symbol });
  const left = await readBack(session, read, (positions) =>
    positions.every((each) => isExplained(each, legs)),
  );
  const orders = await outcomeOf(exchange.getOpenOrders({ symbol, signal }));
  const openOrders = orders instanceof ExchangeError ? null : orders.filter(mayOpen);

  const isUnknown = left instanceof ExchangeError;
  screen.result({ legs, left: isUnknown ? null : left, openOrders, error: isUnknown ? left : undefined }, [
    ...table(legs, CLOSING_COLUMNS),
    "",
    ...legs.flatMap((leg) => (leg.problem ? [`${leg.symbol} ${leg.side}: ${leg.problem}`] : [])),
    ...verdict(left),
    ...orderWarning(openOrders),
  ]);
  return exitCode(session, !isUnknown && left.length === 0);
}

/** Stops at the first order that does not fill whole: another would trade past the venue's bound on slippage. */
async function closeLeg({ exchange, signal }: Session, position: Position): Promise<Closing> {
  const { symbol, side, quantity } = position;
  const request = {
    symbol,
    side: side === "long" ? "sell" : "buy",
    type: "market",
    reduceOnly: true,
  } as const;
  let closed = Decimal.ZERO;
  const end = (problem?: string): Closing => ({ symbol, side, quantity, closed, problem });
  while (closed.lt(quantity)) {
    const size = nextSize(exchange.market(symbol), quantity.sub(closed));
    const placed = await outcomeOf(exchange.placeOrder({ ...request, quantity: size }, { signal }));
    if (placed instanceof ExchangeError) return end(placed.message);
    const order = await outcomeOf(exchange.waitForOrder(placed, { signal, timeoutMs: FILL_WAIT_MS }));
    if (order instanceof ExchangeError)
      return end(`Order ${placed.id} was placed, and may have filled. ${order.message}`);
    closed = closed.add(order.filled);
    if (order.filled.lt(size))
      return end(`An order for ${size} filled ${order.filled} and was ${order.status}.`);
  }
  return end();
}

/** Keeps to the largest market order, and never leaves less than the smallest. */
function nextSize(market: Market, rest: Decimal): Decimal {
  const cap = market.maxMarketQuantity;
  if (!cap || rest.lte(cap)) return rest;
  return market.roundQuantity(Decimal.min(cap, rest.sub(market.minQuantity)), "down");
}

/** Whether a position is no more than the confirmed fills have left of it. */
function isExplained({ symbol, side, quantity }: Position, legs: readonly Closing[]): boolean {
  const leg = legs.find((each) => each.symbol === symbol && each.side === side);
  return !leg || quantity.lte(leg.quantity.sub(leg.closed));
}

function mayOpen({ reduceOnly, positionStop }: Order): boolean {
  return !reduceOnly && !positionStop;
}

function verdict(left: readonly Position[] | ExchangeError): Line[] {
  if (left instanceof ExchangeError) return [toned("bad", `What is still open is unknown. ${left.message}`)];
  if (left.length === 0) return [toned("good", "Flat: the venue shows no position.")];
  return [
    toned("bad", `Not flat. Still open: ${count(left.length, "position")}.`),
    ...table(left, POSITION_COLUMNS),
  ];
}

function orderWarning(orders: readonly Order[] | null): Line[] {
  if (orders?.length === 0) return [];
  const what = orders ? count(orders.length, "open order") : "Open orders could not be read, and";
  return [toned("warn", `${what} could open a position again. See "perpkit cancel-all".`)];
}
