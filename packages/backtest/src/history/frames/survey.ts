// Files with one of a venue's frames on each line, behind the time of its arrival if hftbacktest recorded it.

import { contractFor } from "../contracts.js";
import { placed } from "../faults.js";
import type { Batch, HistoryFile, Pass } from "../file.js";
import { BY_ARRIVAL, InOrder } from "../in-order.js";
import { blocksOf, scan, visitBlock } from "../input/blocks.js";
import { cellOf } from "../input/json.js";
import { own, type Peeked, type Text } from "../input/text.js";
import { isSameMarket, marketFilter } from "../markets.js";
import type { SourceOptions } from "../source.js";
import { BINANCE } from "./binance.js";
import { BYBIT } from "./bybit.js";
import { frameIn, lineSyntax, parseFrame } from "./lines.js";
import { OKX } from "./okx.js";
import type { Dialect, Frame } from "./values.js";

const DIALECTS = [BYBIT, OKX, BINANCE];
const SAMPLE_LINES = 100;
const STAMP = /^\s*(\d{13})(?:\d{3}){0,2} +(?=\{)/;

interface FramePlan {
  readonly text: Text;
  readonly options: SourceOptions;
  readonly dialect: Dialect;
  readonly format: string;
  readonly market: string;
}

async function sampleOf(text: Text): Promise<Frame[]> {
  const frames: Frame[] = [];
  await scan(text, lineSyntax(text.name), (line) => {
    const frame = frameIn(line.replace(STAMP, ""));
    return frame !== undefined && frames.push(frame) < SAMPLE_LINES;
  });
  return frames;
}

async function* readFrames(
  { text, options, dialect, format, market }: FramePlan,
  pass: Pass,
): AsyncGenerator<Batch, void> {
  const { notes } = pass;
  const syntax = lineSyntax(text.name);
  const out = new InOrder(syntax.place, notes, true);
  const isOurs = marketFilter(market, options.symbol);
  const isWanted = (frame: Frame): boolean => dialect.owns(frame) && isOurs(cellOf(dialect.marketOf(frame)));
  notes.assume(`The rows are ${format}, with times in epoch milliseconds.`);
  notes.assume(BY_ARRIVAL);
  out.line = 1;
  try {
    const contract = contractFor(dialect.sizing(market), market, options, notes);
    const sample = (await sampleOf(text)).filter((frame) =>
      isSameMarket(cellOf(dialect.marketOf(frame)), market),
    );
    const decoder = dialect.decoder({ out, pass, contract, sample });
    const held: Batch[] = [];
    for await (const block of blocksOf(text, syntax)) {
      visitBlock(block, syntax, (content, line) => {
        out.line = line;
        const stamp = STAMP.exec(content);
        const frame = parseFrame(stamp ? content.slice(stamp[0].length) : content);
        if (isWanted(frame)) decoder.frame(frame, stamp ? Number(stamp[1]) : undefined);
        else
          notes.assume(
            "Frames other than the market's trades and book changes, such as best quotes, are passed over.",
          );
      });
      held.push(...out.take());
      // Reading ahead tells the next file where the sequence ended, even if it begins a moment early.
      yield* held.splice(0, held.length - 2);
    }
    decoder.end?.();
    yield* held;
  } catch (error) {
    throw placed(error, syntax.place(out.line));
  }
}

/** Gives `undefined` if the lines are not a venue's frames. */
export async function surveyFrames(
  text: Text,
  peeked: Peeked,
  options: SourceOptions,
): Promise<HistoryFile | undefined> {
  const isStamped = STAMP.test(peeked.head);
  if (!isStamped && !/^\s*\{/.test(peeked.head)) return undefined;
  const sample = await sampleOf(peeked);
  const dialect = DIALECTS.find(({ owns }) => sample.some(owns));
  if (!dialect) return undefined;
  const frames = sample.filter(dialect.owns);
  const markets = frames.map((frame) => cellOf(dialect.marketOf(frame))).filter(Boolean);
  const { symbol } = options;
  const market = own(markets.find((each) => symbol && isSameMarket(each, symbol)) ?? markets[0] ?? "");
  const start = Math.min(...frames.map((frame) => Number(dialect.timeOf(frame))).filter((time) => time >= 0));
  const format = isStamped ? `${dialect.format} as hftbacktest records them` : dialect.format;
  // Bybit's own files are of the book alone, and are too large to search for trades that they do not have.
  const isBookOnly = !isStamped && frames.every(({ topic }) => cellOf(topic).startsWith("orderbook"));
  const plan = { text, options, dialect, format, market };
  return {
    name: text.name,
    format,
    kinds: isBookOnly ? ["book"] : dialect.kinds,
    market: market || undefined,
    interval: undefined,
    isMark: false,
    place: lineSyntax(text.name).place,
    start: async () => (Number.isFinite(start) ? start : 0),
    read: (pass) => readFrames(plan, pass),
  };
}
