import { Decimal } from "@perpkit/core";
import type { DateOrder } from "../cells/dates.js";
import { numberReader } from "../cells/numbers.js";
import { TimeReader, type TimeStyle } from "../cells/times.js";
import { placed } from "../faults.js";
import type { HistoryFile } from "../file.js";
import { shortName } from "../input/files.js";
import type { Text } from "../input/text.js";
import { marketInName } from "../markets.js";
import { Notes } from "../notes.js";
import type { RowKind } from "../rows.js";
import type { SourceOptions } from "../source.js";
import { isInPercent } from "./decoders.js";
import { columnOf, type Layout, type Role, type Shape, volumeColumns } from "./layout.js";
import { oldestTime, readTable, type TablePlan, timeCell } from "./read.js";
import { sampleTable } from "./sample.js";
import { findSizeColumn, findSizing } from "./sizes.js";
import {
  type Evidence,
  findDateOrder,
  findDecimalMark,
  findTimeColumns,
  runsBackwards,
  usualStep,
  zoneInTitle,
} from "./style.js";
import type { Table } from "./table.js";

const KINDS: Readonly<Record<Shape, RowKind>> = {
  candle: "candle",
  trade: "trade",
  funding: "funding",
  levels: "book",
  depth: "book",
  coming: "funding",
};

const FIGURES: readonly Role[] = ["open", "high", "low", "close", "price", "quantity", "rate"];
const MARK_NAME = /-(?:mark|index|premiumIndex)\.|(?:mark|index)PriceKlines|premiumIndexKlines/;

/** freqtrade keeps funding as candles, with the rate as the open and zeros after it. */
function holdsRates(layout: Layout, { sample }: Evidence, name: string): boolean {
  if (layout.shape !== "candle") return false;
  const rest = (["high", "low", "close"] as const).map((role) => columnOf(layout, role));
  const isZero = (cell = ""): boolean => Decimal.parse(cell.trim().replace(",", "."))?.isZero() === true;
  return (
    /-funding_rate\./i.test(shortName(name)) ||
    sample.every(({ cells }) => rest.every((at) => isZero(cells[at])))
  );
}

function figureColumns(layout: Layout): number[] {
  const levels = layout.keys.flatMap((key, index) => (/^(?:ask|bid)s\d/.test(key) ? [index] : []));
  const named = FIGURES.map((role) => columnOf(layout, role));
  return [...named, ...volumeColumns(layout.keys), ...levels].filter((column) => column >= 0);
}

/**
 * Tells from a table's first rows how to read all of it. `peeked` serves for that, and `text` for the reading.
 * `onOrder` hears of an order of day and month that the file proves.
 */
export async function surveyTable(
  [text, peeked]: readonly [Text, Text],
  table: Table,
  options: SourceOptions,
  onOrder: (order: DateOrder) => void,
): Promise<HistoryFile> {
  const { layout } = table;
  const { name } = text;
  const notes = new Notes();
  const evidence = await sampleTable(peeked, table, options.symbol);
  const { sample, place } = evidence;
  const isRates = holdsRates(layout, evidence, name);
  const shape = isRates ? "funding" : layout.shape;
  const format = isRates ? "freqtrade funding rates" : layout.format;
  const unnamed =
    table.hasHeader || isRates ? "" : `, with the columns ${layout.titles.filter(Boolean).join(", ")}`;
  notes.assume(`The rows are ${format}${unnamed}.`);

  const timeColumns = findTimeColumns(layout, evidence);
  const dates = await findDateOrder(timeColumns.time, evidence, options.dateOrder);
  if (dates) notes.assume(`Dates have the ${dates.order === "dmy" ? "day" : "month"} first.`);
  if (dates?.isShown) onOrder(dates.order);
  const figures = figureColumns(layout);
  const style: TimeStyle = {
    mark: await findDecimalMark(figures, table.delimiter, evidence, notes),
    order: dates?.order ?? options.dateOrder ?? "dmy",
    zone: zoneInTitle(layout.titles[timeColumns.time] ?? "") ?? options.timeZone,
    mayRepeat: shape !== "candle" && shape !== "funding",
  };
  const reader = new TimeReader(style, new Notes());
  const times = sample.map(({ cells, line }) => {
    try {
      return reader.read(timeCell(cells, timeColumns));
    } catch (error) {
      throw placed(error, place(line));
    }
  });

  const market = evidence.market ?? marketInName(name);
  const clues = { layout, sample, number: numberReader(style.mark), market, symbol: options.symbol };
  const hasSizes = KINDS[shape] !== "funding";
  const size = hasSizes ? findSizeColumn(clues, notes) : -1;
  const rate = columnOf(layout, isRates ? "open" : "rate");
  if (shape === "funding" && isInPercent(layout.titles[rate]))
    notes.assume("Rates are in percent, as their title says.");
  const plan: TablePlan = {
    text,
    table,
    options,
    notes,
    shape,
    style,
    timeColumns,
    size,
    rate,
    market: evidence.market,
    sizing: hasSizes ? findSizing(clues, size, notes) : undefined,
    firstLine: sample[0].line,
    isMark: shape === "candle" && MARK_NAME.test(name),
    isNewestFirst: layout.vendor !== "tardis" && runsBackwards(times),
    endsUnfinished:
      layout.vendor === "cdd" || table.preamble.some((line) => /cryptodatadownload/i.test(line)),
    used: 1 + Math.max(size, ...figures, ...usedColumns(layout), timeColumns.time, timeColumns.clock),
  };
  const earliest = Math.min(...times);
  return {
    name,
    format,
    kinds: [KINDS[shape]],
    market,
    interval: style.mayRepeat ? undefined : usualStep(times),
    isMark: plan.isMark,
    place,
    start: async () => (plan.isNewestFirst ? oldestTime(plan) : earliest),
    read: (pass) => readTable(plan, pass),
  };
}

function usedColumns(layout: Layout): number[] {
  const roles: Role[] = ["time", "symbol", "side", "maker", "id", "closed", "arrival", "snapshot", "due"];
  return roles.map((role) => columnOf(layout, role));
}
