import { type Decimal, ExchangeError } from "@perpkit/core";
import { openHistory } from "../history/open.js";
import type { BookRow, CandleRow, FundingRow, HistoryRow, RowKind, TradeRow } from "../history/rows.js";
import type { HistoryPaths, HistorySource } from "../history/source.js";
import type { Material } from "./candles.js";
import { Cursor } from "./cursor.js";
import { affordable, pricesOf, quantitiesOf, stepOf } from "./grid.js";
import { type CheckedHistory, currenciesOf } from "./settings.js";
import { spanOfBars } from "./span.js";

/** How many rows of each kind tell the grid and the length of bars. */
export const SAMPLE_ROWS = 1000;

/** One market's files, opened, and what their first rows tell. */
export interface Files {
  readonly entry: CheckedHistory;
  readonly bars: Cursor<CandleRow> | undefined;
  /** Trades and books. A file that holds both is read once, which keeps their order. */
  readonly ticks: readonly Cursor<TradeRow | BookRow>[];
  readonly funding: Cursor<FundingRow> | undefined;
  readonly sources: readonly HistorySource[];
  readonly material: Material | undefined;
  readonly firstTime: number;
  readonly firstPrice: Decimal;
  readonly tickSize: Decimal | undefined;
  readonly quantityStep: Decimal | undefined;
  readonly isGridStated: boolean;
}

/** Every cursor is added to `opened` at once, so that the caller can close it whatever fails. */
export async function openFiles(entry: CheckedHistory, opened: Cursor<HistoryRow>[]): Promise<Files> {
  const { symbol, candles, trades, book, timeZone, dateOrder, contractSize } = entry;
  const open = (paths: HistoryPaths, ...kinds: RowKind[]): HistorySource =>
    openHistory(paths, { kinds, symbol, timeZone, dateOrder, contractSize });
  function cursorOf<Row extends HistoryRow>(
    paths: HistoryPaths | undefined,
    ...kinds: Row["kind"][]
  ): Cursor<Row>[] {
    const cursors = paths === undefined ? [] : [new Cursor<Row>(open(paths, ...kinds))];
    opened.push(...cursors);
    return cursors;
  }

  type Tick = TradeRow | BookRow;
  const [bars] = cursorOf<CandleRow>(candles, "candle");
  const [funding] = cursorOf<FundingRow>(entry.funding, "funding");
  const ticks =
    String(trades) === String(book)
      ? cursorOf<Tick>(trades, "trade", "book")
      : [...cursorOf<Tick>(trades, "trade"), ...cursorOf<Tick>(book, "book")];
  const barSample = (await bars?.load(SAMPLE_ROWS)) ?? [];
  const sample: HistoryRow[] = [...barSample];
  for (const cursor of ticks) sample.push(...(await cursor.load(SAMPLE_ROWS)));
  await funding?.load();

  const first = sample.toSorted((a, b) => a.time - b.time).find((row) => pricesOf(row).length > 0);
  const [firstPrice] = first ? pricesOf(first) : [];
  if (!first || !firstPrice) throw new ExchangeError("config", `The history of ${symbol} has no prices.`);
  const stated = [bars, ...ticks].find((cursor) => cursor?.source.grid)?.source.grid;
  const { quote, settle } = currenciesOf(symbol);
  const step = stepOf(sample.flatMap(quantitiesOf));
  const times = barSample.map(({ time }) => time);
  let material: Material | undefined;
  if (candles) {
    const [firstTime = first.time] = times;
    material = {
      bars: { span: spanOfBars(symbol, times), firstTime },
      reopen: () => open(candles, "candle"),
    };
  } else if (trades) material = { bars: undefined, reopen: () => open(trades, "trade") };
  return {
    entry,
    bars,
    ticks,
    funding,
    sources: [bars, ...ticks, funding].flatMap((cursor) => cursor?.source ?? []),
    material,
    firstTime: first.time,
    firstPrice,
    tickSize: entry.tickSize ?? stated?.tickSize ?? stepOf(sample.flatMap(pricesOf)),
    quantityStep:
      entry.quantityStep ??
      stated?.quantityStep ??
      (step && settle === quote ? affordable(step, firstPrice) : step),
    isGridStated: stated !== undefined,
  };
}
