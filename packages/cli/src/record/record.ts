import { type ExchangeEvent, type Market, merge } from "@perpkit/connect";
import { EXIT, type ExitCode, UsageError } from "../exit.js";
import { type LineFile, withLineFile } from "../files/line-file.js";
import { withLock } from "../files/lock.js";
import { stemOf } from "../files/names.js";
import type { Screen } from "../output/screen.js";
import { count, toned } from "../output/text.js";
import { destination, loadFor, type Session, withSession } from "../session.js";
import { Recording, type Tally } from "./recording.js";
import { Sorter } from "./sorter.js";

const FLUSH_MS = 100;
/** How long a row waits for older ones. A polled trade comes up to a whole poll late. */
const HOLD_MS = { push: 200, poll: 2000 };

interface RecordOptions {
  readonly config: string;
  readonly out?: string;
  readonly duration?: number;
  readonly depth: number;
}

/** The way from the venue's events to the recording, once there is one. */
interface Relay {
  onEvent?: (event: ExchangeEvent) => void;
}

export async function record(screen: Screen, symbol: string, options: RecordOptions): Promise<ExitCode> {
  checkName(options.out);
  const relay: Relay = {};
  const command = (session: Session): Promise<ExitCode> => {
    const { exchange } = session;
    const market = exchange.market(symbol);
    const { trades, orderBook } = exchange.capabilities.streams;
    if (!trades || !orderBook) throw new UsageError(`${exchange.venue} has no stream of trades or of books.`);
    const stamp = new Date(exchange.now()).toISOString().replace(/[-:]|\.\d+/g, "");
    const path = options.out ?? `${stemOf(exchange.venue, market.symbol)}-${stamp}.jsonl`;
    return withLock(path, () => withLineFile(path, (file) => capture(session, market, file, options, relay)));
  };
  return withSession(await loadFor("record", options.config), screen, command, (event) =>
    relay.onEvent?.(event),
  );
}

/** A packed file that is cut by a kill cannot be continued, and plain text under such a name fails to unpack. */
function checkName(path = ""): void {
  const packed = /\.(?:gz|gzip|tgz|zip|zst|bz2|xz|7z)$/i.exec(path);
  if (packed)
    throw new UsageError(
      `A recording is written as plain text, so its name cannot end in ${packed[0]}. Leave that off, and gzip the file once it is finished. To continue a packed one, unpack it first.`,
    );
}

async function capture(
  { exchange, config, screen, outages }: Session,
  market: Market,
  file: LineFile,
  { duration, depth }: RecordOptions,
  relay: Relay,
): Promise<ExitCode> {
  const { symbol } = market;
  const { streams } = exchange.capabilities;
  const isPolled = streams.trades === "poll" || streams.orderBook === "poll";
  const recording = new Recording(file, exchange.venue, market);
  const sorter = new Sorter();
  const stop = new AbortController();
  const signal = AbortSignal.any([screen.signal, stop.signal]);
  let failure: unknown;
  const write = (action: () => void): void => {
    try {
      if (!failure) action();
    } catch (error) {
      failure = error;
      stop.abort();
    }
  };

  relay.onEvent = (event) => {
    const reason = gapIn(event, isPolled);
    if (reason === undefined) return;
    write(() => recording.add(sorter.take()));
    write(() => recording.gap(reason));
  };
  const timer = setInterval(() => {
    write(() => recording.add(sorter.take(performance.now() - HOLD_MS[isPolled ? "poll" : "push"])));
    screen.progress(`${symbol}: ${totals(recording.tally)}${outages.size > 0 ? ", reconnecting…" : ""}`);
  }, FLUSH_MS);
  const end = (): void => stop.abort();
  if (duration !== undefined) exchange.sleep(duration, { signal }).then(end, end);

  screen.note([`Recording ${symbol} on ${destination(config)} to ${file.path}. Ctrl-C ends.`]);
  try {
    const book = exchange.watchOrderBook(symbol, { depth, signal });
    for await (const event of merge({ trade: exchange.watchTrades(symbol, { signal }), book })) {
      const time = Math.floor(event.value.time ?? exchange.now());
      const entry = event.name === "trade" ? { time, trade: event.value } : { time, book: event.value };
      sorter.add(entry, performance.now());
    }
  } finally {
    end();
    clearInterval(timer);
    relay.onEvent = undefined;
    write(() => recording.add(sorter.take()));
  }
  if (failure) throw failure;

  const { tally } = recording;
  const late = `${count(tally.retimed, "row")} came after a newer one, and took its time.`;
  screen.result({ file: file.path, symbol, ...tally, bytes: file.size }, [
    `Saved ${totals(tally)} to ${file.path}.`,
    ...(tally.retimed > 0 ? [toned("warn", late)] : []),
  ]);
  return EXIT.ok;
}

/** Why an event may have left a hole in the recording. One failed poll is only a delay. */
function gapIn(event: ExchangeEvent, isPolled: boolean): string | undefined {
  if (event.type === "connection" && event.state === "lost")
    return event.reason ?? "The connection was lost.";
  if (event.type === "row_skipped") return event.reason;
  const hasFailed = event.type === "request" && event.error && event.error !== "aborted" && event.attempt > 1;
  return isPolled && hasFailed ? `${event.path} failed as ${event.error}.` : undefined;
}

function totals({ trades, books, gaps }: Tally): string {
  return `${count(trades, "trade")}, ${count(books, "book")} and ${count(gaps, "gap")}`;
}
