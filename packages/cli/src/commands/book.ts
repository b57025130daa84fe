import { type BookLevel, Decimal, type Market, type OrderBook } from "@perpkit/connect";
import { EXIT, type ExitCode } from "../exit.js";
import { type Column, table, withPlaces } from "../output/table.js";
import { type Line, type Tone, toned, utc } from "../output/text.js";
import { WIDTH, widthOf } from "../output/wrap.js";
import type { Session } from "../session.js";
import { unitsOf } from "./columns.js";

const FRAME_MS = 100;
const BAR_WIDTH = 30;
/** The title, the headings, the spread and the status. */
const OTHER_ROWS = 4;

interface BookOptions {
  readonly depth: number;
  readonly once?: boolean;
  readonly live?: boolean;
}

interface Row extends BookLevel {
  /** This level and all better ones. */
  readonly total: Decimal;
  readonly tone: Tone;
}

export async function book(
  session: Session,
  symbol: string,
  { depth, once, live }: BookOptions,
): Promise<ExitCode> {
  const { exchange, screen, signal } = session;
  const market = exchange.market(symbol);
  if (screen.canRedraw && !once) return redraw(session, market, depth);
  const books = live
    ? exchange.watchOrderBook(symbol, { depth, signal })
    : [await exchange.getOrderBook(symbol, { depth, signal })];
  for await (const each of books) screen.result(each, draw(each, market, depth));
  return EXIT.ok;
}

/** Draws on a timer rather than on each book, so that an outage shows although no book comes. */
async function redraw(
  { exchange, screen, signal, outages }: Session,
  market: Market,
  depth: number,
): Promise<ExitCode> {
  let latest: { readonly book: OrderBook; readonly at: number } | undefined;
  const paint = (): void => {
    if (!latest) return;
    const [outage] = outages.values();
    const age = Math.floor((performance.now() - latest.at) / 1000);
    const status = outage
      ? toned("warn", `Stale for ${age} s, reconnecting.`)
      : toned("faint", `Updated ${age} s ago. Ctrl-C ends.`);
    const fits = Math.max(1, Math.floor((screen.size.rows - OTHER_ROWS) / 2));
    screen.frame([...draw(latest.book, market, Math.min(depth, fits)), status]);
  };
  const timer = setInterval(paint, FRAME_MS);
  try {
    for await (const each of exchange.watchOrderBook(market.symbol, { depth, signal })) {
      latest = { book: each, at: performance.now() };
    }
  } finally {
    clearInterval(timer);
  }
  return EXIT.ok;
}

function draw({ bids, asks, time }: OrderBook, market: Market, depth: number): Line[] {
  const above = accumulate(asks.slice(0, depth), "bad").reverse();
  const below = accumulate(bids.slice(0, depth), "good");
  const deepest = Decimal.max(above[0]?.total ?? 0, below.at(-1)?.total ?? 0);
  const { price, quantity } = unitsOf(market.symbol);
  const rows = [...above, ...below];
  const figures: Column<Row>[] = [
    [`Price (${price})`, (row) => row.price],
    [`Quantity (${quantity})`, (row) => row.quantity],
    [`Total (${quantity})`, (row) => row.total],
  ];
  const room = Math.max(0, Math.min(BAR_WIDTH, WIDTH - widthOf(table(rows, figures)[0] ?? "")));
  const bar = ({ total }: Row): string =>
    total.isPositive() ? "█".repeat(total.mul(room).div(deepest, 0, "up").toNumber()) : "";
  const lines = table(rows, [...figures, ["", (row) => toned(row.tone, bar(row))]]);
  const linesPerRow = rows.length > 0 ? (lines.length - 1) / rows.length : 1;
  const spread = asks[0] && bids[0] && withPlaces(asks[0].price.sub(bids[0].price), market.tickSize.places());
  const middle = toned("faint", spread ? `spread ${spread} ${price}` : "one side is empty");
  const title = [toned("strong", market.symbol), time === undefined ? "" : `  ${utc(time)} UTC`];
  return [title, ...lines.toSpliced(above.length * linesPerRow + 1, 0, middle)];
}

function accumulate(levels: readonly BookLevel[], tone: Tone): Row[] {
  let total = Decimal.ZERO;
  return levels.map(({ price, quantity }) => {
    total = total.add(quantity);
    return { price, quantity, total, tone };
  });
}
