import { numberReader } from "../cells/numbers.js";
import { TimeReader, type TimeStyle } from "../cells/times.js";
import { contractFor, type Sizing } from "../contracts.js";
import { fault, moment, placed } from "../faults.js";
import type { Batch, Pass } from "../file.js";
import { BY_ARRIVAL, InOrder } from "../in-order.js";
import { type Block, blocksOf, type Syntax, scan, visitBlock } from "../input/blocks.js";
import type { Text } from "../input/text.js";
import { MAX_REVERSED } from "../limits.js";
import { Notes } from "../notes.js";
import type { SourceOptions } from "../source.js";
import { candleDecoder, type Decoder, fundingDecoder, type Setup, tradeDecoder } from "./decoders.js";
import { columnOf, type Shape } from "./layout.js";
import { wantedRows } from "./sample.js";
import type { TimeColumns } from "./style.js";
import type { Table } from "./table.js";
import { comingDecoder, depthDecoder, levelsDecoder } from "./tardis.js";

/** All that a survey found out about a table. */
export interface TablePlan {
  readonly text: Text;
  readonly table: Table;
  readonly options: SourceOptions;
  readonly notes: Notes;
  readonly shape: Shape;
  readonly style: TimeStyle;
  readonly timeColumns: TimeColumns;
  /** How long after a candle's opening it is stamped. */
  readonly lag: number;
  readonly size: number;
  readonly rate: number;
  /** As its column spells it, if it has one. */
  readonly market: string | undefined;
  readonly sizing: Sizing | undefined;
  readonly firstLine: number;
  readonly isMark: boolean;
  readonly isNewestFirst: boolean;
  /** Whether the newest candle was still forming when the file was made. */
  readonly endsUnfinished: boolean;
  /** How many of the first columns are read. */
  readonly used: number;
}

/** A venue's stamp that is this far ahead of its own arrival is wrong, and would hold up every row after it. */
const MAX_LEAD_MS = 60_000;

const FUNDING_GRID_MS = 4 * 3_600_000;

export function timeCell(cells: readonly string[], { time, clock, digits }: TimeColumns): string {
  if (digits) return `${cells[time]} ${cells[clock]?.padStart(digits, "0").replace(/\d\d(?=\d)/g, "$&:")}`;
  return clock < 0 ? (cells[time] ?? "") : `${cells[time]} ${cells[clock]}`;
}

/** The time of the last row of a table that comes newest first. */
export async function oldestTime({
  text,
  table,
  market,
  options,
  style,
  timeColumns,
  lag,
}: TablePlan): Promise<number> {
  const [syntax, isWanted] = [table.syntax(), wantedRows(table, market, options.symbol)];
  let [cell, lastLine] = ["", 0];
  await scan(text, syntax, (cells, line) => {
    if (isWanted(cells, line)) [cell, lastLine] = [timeCell(cells, timeColumns), line];
  });
  try {
    return new TimeReader(style, new Notes()).read(cell) - lag;
  } catch (error) {
    throw placed(error, syntax.place(lastLine));
  }
}

/** The blocks from last to first. They wait as bytes, which are smaller than rows and not on the heap. */
async function* backwards(blocks: AsyncIterable<Block>, name: string): AsyncGenerator<Block, void> {
  const held: { bytes: Buffer; line: number }[] = [];
  let size = 0;
  for await (const { text, line } of blocks) {
    size += text.length;
    if (size > MAX_REVERSED)
      throw fault(
        name,
        `it comes newest first and is over ${MAX_REVERSED / 1e9} GB, which is the limit. Split it.`,
      );
    held.push({ bytes: Buffer.from(text), line });
  }
  for (let block = held.pop(); block; block = held.pop())
    yield { text: String(block.bytes), line: block.line };
}

/** Reversed rather than sorted, or the trades of one sweep, which share a time, would stay backwards. */
function reversed(syntax: Syntax<string[]>): Syntax<string[]> {
  return {
    ...syntax,
    each(block, visit) {
      const rows: [string[], number][] = [];
      syntax.each(block, (cells, line) => rows.push([[...cells], line]));
      return rows.reverse().every(([cells, line]) => visit(cells, line) !== false);
    },
  };
}

function decoderFor(plan: TablePlan, setup: Setup, times: TimeReader): Decoder {
  switch (plan.shape) {
    case "candle":
      return candleDecoder(setup, plan.isMark);
    case "trade":
      return tradeDecoder(setup);
    case "funding":
      return fundingDecoder(setup, plan.rate);
    case "levels":
      return levelsDecoder(setup);
    case "depth":
      return depthDecoder(setup);
    case "coming":
      return comingDecoder(setup, (cell) => times.read(cell));
  }
}

async function* batchesOf(plan: TablePlan, notes: Notes, times: TimeReader): AsyncGenerator<Batch, void> {
  const { text, table, options, timeColumns, lag, isNewestFirst } = plan;
  const { layout } = table;
  const forwards = table.syntax(plan.used);
  const arrival = layout.vendor === "tardis" ? columnOf(layout, "arrival") : -1;
  const out = new InOrder(forwards.place, notes, arrival >= 0);
  out.line = plan.firstLine;
  try {
    const contract = plan.sizing && contractFor(plan.sizing, plan.market, options, notes);
    const decoder = decoderFor(
      plan,
      { layout, number: numberReader(plan.style.mark), size: plan.size, contract, out },
      times,
    );
    const isWanted = wantedRows(table, plan.market, options.symbol, () =>
      out.warn("lines of totals", "a line of totals is left out."),
    );
    const visit = (cells: readonly string[], line: number): void => {
      out.line = line;
      if (!isWanted(cells, line)) return;
      const time = times.read(timeCell(cells, timeColumns)) - lag;
      const arrived = arrival < 0 ? time : times.read(cells[arrival] ?? "");
      decoder.row(cells, time - arrived > MAX_LEAD_MS ? arrived : time);
    };
    const syntax = isNewestFirst ? reversed(forwards) : forwards;
    const blocks = blocksOf(text, forwards);
    for await (const block of isNewestFirst ? backwards(blocks, text.name) : blocks) {
      visitBlock(block, syntax, visit);
      yield* out.take();
    }
    decoder.end?.();
    yield* out.take();
  } catch (error) {
    throw placed(error, forwards.place(out.line));
  }
}

export async function* readTable(plan: TablePlan, { notes }: Pass): AsyncGenerator<Batch, void> {
  notes.adopt(plan.notes);
  if (plan.isNewestFirst) notes.assume("The rows come newest first, and are turned round.");
  if (plan.shape === "coming")
    notes.assume("Each rate is paid once, at its funding_timestamp, as it last stood before then.");
  else if (plan.table.layout.vendor === "tardis") notes.assume(BY_ARRIVAL);
  const times = new TimeReader(plan.style, notes);
  const batches = batchesOf(plan, notes, times);
  let isFirst = true;
  for await (const batch of plan.endsUnfinished ? endingUnfinished(batches) : batches) {
    if (isFirst && plan.shape === "funding" && times.guessedZone) doubtZone(plan, batch, notes);
    isFirst = false;
    yield batch;
  }
}

async function* endingUnfinished(batches: AsyncIterable<Batch>): AsyncGenerator<Batch, void> {
  let held: Batch | undefined;
  for await (const batch of batches) {
    if (held) yield held;
    held = batch;
  }
  const last = held?.rows.at(-1);
  if (last?.kind === "candle") held?.rows.splice(-1, 1, { ...last, closed: false });
  if (held) yield held;
}

/** Venues settle on a grid that starts at midnight UTC, so rates that never meet it are in another zone. */
function doubtZone({ text }: TablePlan, { rows }: Batch, notes: Notes): void {
  const [first] = rows;
  if (first && rows.length > 3 && rows.every(({ time }) => time % FUNDING_GRID_MS > 60_000))
    notes.warn(
      "doubtful zones",
      () =>
        `${text.name}: read as UTC, funding falls at times such as ${moment(first.time)}, and venues settle at ` +
        "00:00, 08:00 and 16:00. If the dates are local, set timeZone.",
    );
}
