// What `perpkit record` writes. Every version that was ever released has to stay readable.

import { readSide } from "../cells/trades.js";
import { Flaw, moment, quote } from "../faults.js";
import { type Batch, type HistoryFile, NoRows, type Pass } from "../file.js";
import { InOrder } from "../in-order.js";
import { blocksOf, type Syntax, scan, visitBlock } from "../input/blocks.js";
import { cellOf } from "../input/json.js";
import type { Peeked, Text } from "../input/text.js";
import type { SourceOptions } from "../source.js";
import { frameIn, lineSyntax, parseFrame } from "./lines.js";
import { bookRow, type Frame, positiveOf, tradeRow, wholeOf } from "./values.js";

const FORMAT = "perpkit-recording";
const VERSION = 1;
const HEADER_START = `{"format":"${FORMAT}"`;

function checkVersion({ version }: Frame): void {
  if (cellOf(version) === String(VERSION)) return;
  throw new Flaw(
    `it is a recording of version ${
      cellOf(version)
        .replace(/[^\w.]/g, "?")
        .slice(0, 20) || "unknown"
    }, and this perpkit reads version ${VERSION}. Upgrade perpkit.`,
  );
}

function readHeader(header: Frame, market: string, pass: Pass): void {
  checkVersion(header);
  const symbol = cellOf(header.symbol);
  if (symbol !== market) throw new Flaw(`the symbol changes from ${quote(market)} to ${quote(symbol)}.`);
  if (header.tickSize === undefined || header.quantityStep === undefined) return;
  const tickSize = positiveOf(header.tickSize, "tickSize");
  const quantityStep = positiveOf(header.quantityStep, "quantityStep");
  pass.grid ??= { tickSize, quantityStep };
  if (!tickSize.eq(pass.grid.tickSize) || !quantityStep.eq(pass.grid.quantityStep))
    pass.notes.warn(
      "changes of grid",
      () =>
        `The recording's grid changes to a tick of ${tickSize} and a step of ${quantityStep}. The first one is kept.`,
    );
}

function readRow(row: Frame, out: InOrder): void {
  const { type, time, id, price, quantity, snapshot = false } = row;
  if (type === "trade") {
    // An id is kept to the letter, as no spreadsheet has been at it.
    const trade = tradeRow({ time, id, price, quantity }, readSide(cellOf(row.side)), undefined);
    out.add(typeof id === "string" && id !== trade.id ? { ...trade, id } : trade);
  } else if (type === "book") {
    if (typeof snapshot !== "boolean") throw new Flaw("snapshot is neither true nor false.");
    out.add(bookRow(time, snapshot, [row.bids, row.asks], undefined));
  } else if (type === "gap")
    out.warn(
      "gaps",
      `the recording has a gap at ${moment(wholeOf(time, "time"))}: ${quote(cellOf(row.reason))}.`,
    );
  else throw new Flaw(`the type ${quote(cellOf(type))} is none of trade, book and gap.`);
}

/** Lines as a recorder leaves them that may have been killed at any byte. */
function killable(name: string, onCut: (line: number) => void): Syntax<string> {
  return { ...lineSyntax(name), onCutShort: onCut };
}

async function* readRecording(
  text: Text,
  market: string,
  options: SourceOptions,
  pass: Pass,
): AsyncGenerator<Batch, void> {
  const { notes } = pass;
  const cut = (line: number): void =>
    notes.warn(
      "cuts",
      () => `${syntax.place(line)}: the recording is cut short here, and is read up to its last whole row.`,
    );
  const syntax = killable(text.name, cut);
  const out = new InOrder(syntax.place, notes, false);
  notes.assume(`The rows are a perpkit recording of version ${VERSION}.`);
  if (options.contractSize)
    notes.assume("A recording's sizes are in the market's quantity unit, so contractSize does not apply.");
  // A broken line is a cut if it is the last, or if the recording was resumed after it.
  let broken: { content: string; line: number } | undefined;
  function visit(content: string, line: number): void {
    out.line = line;
    const resumed = content.lastIndexOf(HEADER_START);
    const frame = frameIn(content) ?? (resumed > 0 ? frameIn(content.slice(resumed)) : undefined);
    const isHeader = frame?.format === FORMAT;
    if (broken && !isHeader) refuse(broken);
    if (broken || (isHeader && resumed > 0 && !frameIn(content))) cut(broken?.line ?? line);
    broken = frame ? undefined : { content, line };
    if (isHeader) readHeader(frame, market, pass);
    else if (frame) readRow(frame, out);
  }
  function refuse({ content, line }: { content: string; line: number }): void {
    visitBlock({ text: content, line }, syntax, parseFrame);
  }
  for await (const block of blocksOf(text, syntax)) {
    visitBlock(block, syntax, visit);
    yield* out.take();
  }
  if (broken) cut(broken.line);
}

/** Gives `undefined` if the text is not a recording. */
export async function surveyRecording(
  text: Text,
  peeked: Peeked,
  options: SourceOptions,
): Promise<HistoryFile | undefined> {
  const header = /^\s*\{/.test(peeked.head)
    ? frameIn(peeked.head.trimStart().split("\n", 1)[0] ?? "")
    : undefined;
  if (header?.format !== FORMAT) return undefined;
  const syntax = killable(text.name, () => {});
  let start: number | undefined;
  await scan(peeked, syntax, (content) => {
    const frame = frameIn(content);
    if (frame?.format === FORMAT) checkVersion(frame);
    else if (frame) start = wholeOf(frame.time, "time");
    return start === undefined;
  });
  const first = start;
  if (first === undefined) throw new NoRows();
  const market = cellOf(header.symbol);
  return {
    name: text.name,
    format: "a perpkit recording",
    kinds: ["trade", "book"],
    market: market || undefined,
    interval: undefined,
    isMark: false,
    place: syntax.place,
    start: async () => first,
    read: (pass) => readRecording(text, market, options, pass),
  };
}
