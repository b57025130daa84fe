import type { HistoryOptions } from "@perpkit/connect";
import { EXIT, type ExitCode } from "../exit.js";
import { amount, type Column, table } from "../output/table.js";
import type { Session } from "../session.js";
import * as columns from "./columns.js";

function list<Row>(
  { screen }: Session,
  rows: readonly Row[],
  layout: readonly Column<Row>[],
  none: string,
): ExitCode {
  screen.result(rows, rows.length > 0 ? table(rows, layout) : [none]);
  return EXIT.ok;
}

export async function markets(session: Session, text = ""): Promise<ExitCode> {
  const wanted = text.toUpperCase();
  const found = session.exchange.markets.filter(({ symbol, id }) =>
    `${symbol} ${id}`.toUpperCase().includes(wanted),
  );
  return list(session, found, columns.MARKET_COLUMNS, "No market matches.");
}

export async function ticker({ exchange, screen, signal }: Session, symbol: string): Promise<ExitCode> {
  const prices = await exchange.getTicker(symbol, { signal });
  const { last, bid, ask, markPrice, indexPrice, high, low, volume } = prices;
  const { price, quantity } = columns.unitsOf(prices.symbol);
  const rows = Object.entries({
    Last: amount(last, price),
    Bid: amount(bid, price),
    Ask: amount(ask, price),
    Mark: amount(markPrice, price),
    Index: amount(indexPrice, price),
    "24h high": amount(high, price),
    "24h low": amount(low, price),
    "24h volume": amount(volume, quantity),
  });
  screen.result(
    prices,
    table(rows, [
      [prices.symbol, ([name]) => name],
      ["", ([, value]) => value],
    ]),
  );
  return EXIT.ok;
}

export async function orders(session: Session, symbol: string | undefined): Promise<ExitCode> {
  const open = await session.exchange.getOpenOrders({ symbol, signal: session.signal });
  return list(session, open, columns.ORDER_COLUMNS, "No open orders.");
}

export async function positions(session: Session, symbol: string | undefined): Promise<ExitCode> {
  const open = await session.exchange.getPositions({ symbol, signal: session.signal });
  return list(session, open, columns.POSITION_COLUMNS, "No open positions.");
}

export async function balance(session: Session): Promise<ExitCode> {
  const { balances } = await session.exchange.getAccount({ signal: session.signal });
  return list(session, balances, columns.BALANCE_COLUMNS, "The account holds nothing.");
}

export async function fills(
  session: Session,
  symbol: string | undefined,
  { since, until, limit, partial }: HistoryOptions,
): Promise<ExitCode> {
  const rows = await session.exchange.getFills({
    symbol,
    since,
    until,
    limit,
    partial,
    signal: session.signal,
  });
  return list(session, rows, columns.FILL_COLUMNS, "No fills in that time.");
}
