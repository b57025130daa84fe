import { ExchangeError, type Order, type Position } from "@perpkit/connect";
import { blindSpotOf } from "../blind-spots.js";
import type { ExitCode } from "../exit.js";
import type { Closing } from "../flatten/closing.js";
import { type Unwound, unwind } from "../flatten/unwind.js";
import { outcomeOf } from "../outcome.js";
import { type Column, table } from "../output/table.js";
import { count, type Line, toned } from "../output/text.js";
import type { Session } from "../session.js";
import { amounts, POSITION_COLUMNS, sideCell } from "./columns.js";
import { exitCode, mayProceed, seconds, type WriteOptions } from "./writes.js";

const MOST_NAMED = 12;

const CLOSING_COLUMNS: readonly Column<Closing>[] = [
  ["Symbol", (leg) => leg.symbol],
  ["Side", (leg) => sideCell(leg.side)],
  amounts("Held", "quantity", (leg) => leg.quantity),
  amounts("Closed", "quantity", (leg) => leg.closed),
];

export async function flatten(
  session: Session,
  symbol: string | undefined,
  options: WriteOptions,
): Promise<ExitCode> {
  const { exchange, screen, signal } = session;
  if (symbol !== undefined) exchange.market(symbol);
  const ask = (positions: readonly Position[]): Promise<boolean> =>
    mayProceed(
      session,
      options,
      table(positions, POSITION_COLUMNS),
      `Close ${count(positions.length, "position")} at market`,
    );
  const unwound = await unwind(session, symbol, ask, options.yes === true);
  if (!unwound) return exitCode(session, false);

  const { legs, left, isSettled } = unwound;
  const { positions, error, unread } = left;
  const isWhole = isSettled && !error;
  const isFlat = isWhole && positions.length === 0;
  const orders = await outcomeOf(exchange.getOpenOrders({ symbol, signal }));
  const openOrders = orders instanceof ExchangeError ? null : orders.filter(mayOpen);
  const warning = await blindSpotOf(session);
  const data = {
    legs: legs.map(({ symbol: its, side, quantity, closed, problem }) => ({
      symbol: its,
      side,
      quantity,
      closed,
      problem,
    })),
    left: isWhole || positions.length > 0 ? positions : null,
    unread,
    openOrders,
    error,
    warning,
  };
  screen.result(data, [
    ...(legs.length > 0 ? [...table(legs, CLOSING_COLUMNS), ""] : []),
    ...legs.flatMap((leg) => (leg.problem && !isFlat ? [`${leg.symbol} ${leg.side}: ${leg.problem}`] : [])),
    ...(isFlat
      ? [toned("good", legs.length > 0 ? "Flat: the venue shows no position." : "No open positions.")]
      : []),
    ...whatIsLeft(unwound, symbol === undefined),
    ...latenessWarning(session, unwound),
    ...orderWarning(openOrders),
    ...(warning ? [toned("warn", `${warning} One could open a position again.`)] : []),
  ]);
  return exitCode(session, isFlat);
}

function whatIsLeft({ left: { positions, error, unread }, isSettled }: Unwound, isAccount: boolean): Line[] {
  const lines: Line[] = [];
  if (positions.length > 0)
    lines.push(
      toned("bad", `Not flat. Still open: ${count(positions.length, "position")}.`),
      ...table(positions, POSITION_COLUMNS),
    );
  if (error) {
    const more = unread.length > MOST_NAMED ? [`${unread.length - MOST_NAMED} more markets`] : [];
    const places = [
      ...unread.slice(0, MOST_NAMED),
      ...more,
      ...(isAccount ? ["any contract that perpkit does not list"] : []),
    ];
    lines.push(toned("bad", `A position may still be open in ${places.join(", ")}. ${error.message}`));
  }
  if (!isSettled) lines.push(toned("bad", "Interrupted before the venue's positions had caught up."));
  return lines;
}

function latenessWarning({ lateness: { positionsMs } }: Session, { left }: Unwound): Line[] {
  if (left.positions.length === 0 || positionsMs === 0) return [];
  return [
    toned("warn", `The venue can show positions ${seconds(positionsMs)} late, so a size may be out of date.`),
  ];
}

function mayOpen({ reduceOnly, positionStop }: Order): boolean {
  return !reduceOnly && !positionStop;
}

function orderWarning(orders: readonly Order[] | null): Line[] {
  if (orders?.length === 0) return [];
  const what = orders ? count(orders.length, "open order") : "Open orders could not be read, and";
  return [toned("warn", `${what} could open a position again. See "perpkit cancel-all".`)];
}
