import { Decimal } from "@perpkit/core";
import { DAY_MS } from "@perpkit/core/adapter";
import { BUDDHIST_YEAR, type DateOrder } from "../cells/dates.js";
import { numberReader } from "../cells/numbers.js";
import { TimeReader, type TimeStyle } from "../cells/times.js";
import { moment, placed } from "../faults.js";
import type { HistoryFile } from "../file.js";
import { shortName } from "../input/files.js";
import type { Text } from "../input/text.js";
import { marketInPath } from "../names.js";
import { Notes } from "../notes.js";
import type { RowKind } from "../rows.js";
import type { SourceOptions } from "../source.js";
import { sinceOpening } from "./closing.js";
import { columnOf, type Layout, type Role, type Shape, volumeColumns } from "./layout.js";
import { oldestTime, readTable, type TablePlan, timeCell } from "./read.js";
import { sampleTable } from "./sample.js";
import { findSizing } from "./sizes.js";
import {
  type Evidence,
  findDateOrder,
  findDecimalMark,
  findTimeColumns,
  runsBackwards,
  usualStep,
} from "./style.js";
import type { Table } from "./table.js";
import { rateUnit, zoneOfTitles } from "./titles.js";
import { findVolumeColumn } from "./volume.js";

const KINDS: Readonly<Record<Shape, RowKind>> = {
  candle: "candle",
  trade: "trade",
  funding: "funding",
  levels: "book",
  depth: "book",
  coming: "funding",
};

const FIRST_PART: Readonly<Record<DateOrder, string>> = { dmy: "day", mdy: "month", ymd: "year" };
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

function at<Result>(place: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw placed(error, place);
  }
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
  if (dates) notes.assume(`Dates have the ${FIRST_PART[dates.order]} first.`);
  if (dates?.isShown) onOrder(dates.order);
  const figures = figureColumns(layout);
  const spelling: TimeStyle = {
    mark: await findDecimalMark(figures, table.delimiter, evidence, notes),
    order: dates?.order ?? options.dateOrder ?? "dmy",
    zone: undefined,
    mayRepeat: shape !== "candle" && shape !== "funding",
  };
  const top = place(sample[0].line);
  const firstTime = timeCell(sample[0].cells, timeColumns);
  const titles = [timeColumns.time, timeColumns.clock].flatMap((column) => layout.titles[column] ?? []);
  const probe = new TimeReader(spelling, new Notes());
  at(top, () => probe.read(firstTime));
  const zone = probe.guessedZone
    ? at(top, () => zoneOfTitles(titles, options.timeZone, name, notes))
    : options.timeZone;
  const style = { ...spelling, zone };
  const reader = new TimeReader(style, new Notes());
  const times = sample.map(({ cells, line }) =>
    at(place(line), () => reader.read(timeCell(cells, timeColumns))),
  );
  if (probe.guessedZone && BUDDHIST_YEAR.test(firstTime))
    notes.assume("Years are of the Buddhist era, 543 ahead.");
  const latest = Math.max(...times);
  if (dates && latest > Date.now() + 2 * DAY_MS)
    notes.warn(
      "doubtful dates",
      () => `${name}: its dates reach ${moment(latest)}, which is yet to come. Check dateOrder.`,
    );
  const stamps = {
    layout,
    sample,
    times,
    column: timeColumns.time,
    isLocal: probe.guessedZone && /\//.test(zone ?? ""),
  };
  const lag = shape === "candle" ? at(top, () => sinceOpening(stamps, notes)) : 0;

  const market = evidence.market ?? marketInPath(name);
  const clues = {
    name,
    layout,
    sample,
    number: numberReader(style.mark),
    market,
    symbol: options.symbol,
    hasContractSize: options.contractSize !== undefined,
  };
  const hasSizes = KINDS[shape] !== "funding";
  const quantity = hasSizes ? columnOf(layout, "quantity") : -1;
  const size = shape === "candle" ? findVolumeColumn(clues, notes) : quantity;
  const rate = columnOf(layout, isRates ? "open" : "rate");
  const unit = shape === "funding" ? at(top, () => rateUnit(layout.titles[rate])) : undefined;
  if (unit) notes.assume(`Rates are in ${unit.name}, as their title says.`);
  const plan: TablePlan = {
    text,
    table,
    options,
    notes,
    shape,
    style,
    timeColumns,
    lag,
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
  const earliest = Math.min(...times) - lag;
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
