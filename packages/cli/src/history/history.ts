import { mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Interval, Market } from "@perpkit/connect";
import { CommandFailure, EXIT, type ExitCode, UsageError } from "../exit.js";
import { stemOf } from "../files/names.js";
import { cannotWrite } from "../files/problem.js";
import type { Screen } from "../output/screen.js";
import { count, type Span as TextSpan, toned, utc, whole } from "../output/text.js";
import { destination, loadFor, type Session, withSession } from "../session.js";
import { download, type Saved } from "./download.js";
import { candleSeries, fundingSeries, type Series, type Span } from "./series.js";

const DAY_MS = 86_400_000;

interface HistoryOptions {
  readonly config: string;
  readonly since: number;
  readonly until?: number;
  readonly interval: string;
  readonly out: string;
  readonly funding: boolean;
}

export async function history(screen: Screen, symbol: string, options: HistoryOptions): Promise<ExitCode> {
  const config = await loadFor("history", options.config);
  try {
    return await withSession(
      config,
      screen,
      (session) => gather(session, session.exchange.market(symbol), options),
      (event) => {
        if (event.type === "retry") screen.progress(`${event.error}, trying ${event.path} again…`);
        if (event.type === "throttle" && event.reason !== "budget") screen.progress(event.message);
      },
    );
  } catch (error) {
    if (screen.signal.aborted) screen.note(["Interrupted. The same command goes on from here."]);
    throw error;
  }
}

async function gather(session: Session, market: Market, options: HistoryOptions): Promise<ExitCode> {
  const { exchange, screen, signal } = session;
  const { candleIntervals, fundingHistory } = exchange.capabilities;
  const { symbol } = market;
  const { since, out } = options;
  const until = Math.min(options.until ?? Number.POSITIVE_INFINITY, exchange.now());
  const interval = candleIntervals.find((each: Interval) => each === options.interval);
  if (!interval) {
    const offered = candleIntervals.join(", ") || "none";
    throw new UsageError(`${exchange.venue} has no ${options.interval} candles. Its intervals: ${offered}.`);
  }
  if (since >= until) throw new UsageError("--since must be in the past, and before --until.");
  try {
    mkdirSync(out, { recursive: true });
  } catch (error) {
    throw new UsageError(cannotWrite(out, error));
  }

  const source = `${symbol} from ${destination(session.config)}`;
  const save = async (series: Series, ending: string, span: Span): Promise<Saved> => {
    const path = join(out, `${stemOf(exchange.venue, symbol)}-${ending}.csv`);
    const onProgress = (share: number, reached: number): void =>
      screen.progress(`${symbol} ${series.name}: ${Math.floor(100 * share)}%, at ${utc(reached)}`);
    const saved = await download({ ...span, path, series, source, onProgress });
    const holds = saved.first === undefined ? "none" : `${utc(saved.first)} to ${utc(saved.last)} UTC`;
    screen.note([`${path}: ${count(saved.added, "new row")}. It holds ${series.name}: ${holds}.`]);
    return saved;
  };

  // Some file systems would take the month's `1M` for the minute's `1m`.
  const ending = interval === "1M" ? "1month" : interval;
  const candles = await save(candleSeries(exchange, symbol, interval, signal), ending, { since, until });
  const { first, last } = candles;
  if (first === undefined || last === undefined || first >= until || last < since)
    throw new CommandFailure(
      `${exchange.venue} has no closed ${interval} candles of ${symbol} in that time.`,
    );

  const wantsFunding = options.funding && market.expiry === undefined;
  const funding =
    wantsFunding && fundingHistory
      ? await save(fundingSeries(exchange, symbol, signal), "funding", {
          since: Math.max(since, first),
          until,
        })
      : undefined;
  const rates = funding?.first === undefined ? undefined : funding;
  if (wantsFunding && !rates)
    screen.note([toned("warn", `${exchange.venue} gives no past funding rates, so the backtest pays none.`)]);
  const keptMs = exchange.capabilities.retention.fundingRatesMs ?? Number.POSITIVE_INFINITY;
  const start = Math.max(since, first);
  // No funding period is longer than a day, so a first rate within one leaves nothing out.
  if (rates?.first !== undefined && start < exchange.now() - keptMs && rates.first > start + DAY_MS) {
    const words = `keeps funding rates for ${Math.floor(keptMs / DAY_MS)} days, so the backtest pays none before`;
    screen.note([toned("warn", `${exchange.venue} ${words} ${utc(rates.first)} UTC.`)]);
  }

  const entry = {
    symbol,
    candles: resolve(candles.file),
    ...(rates && { funding: resolve(rates.file) }),
    tickSize: String(market.tickSize),
    quantityStep: String(market.quantityStep),
  };
  // The files may hold more than was asked for this time.
  const range = {
    ...(first < since && { since: new Date(since).toISOString() }),
    ...(last >= until && { until: new Date(until).toISOString() }),
  };
  screen.result({ candles, funding, config: { venue: "backtest", history: [entry], ...range } }, [
    whole("# Save this as backtest.yaml, then: perpkit run strategy.ts -c backtest.yaml", "faint"),
    "venue: backtest",
    "history:",
    ...yamlOf(entry).map((line, index) => [index === 0 ? "  - " : "    ", ...line]),
    ...yamlOf(range),
  ]);
  return EXIT.ok;
}

/** A long path moves whole to the next line, which YAML allows. */
function yamlOf(fields: Readonly<Record<string, string>>): TextSpan[][] {
  const scalar = (text: string): string =>
    /^[\w/][\w/.:-]*\w$|^\w$/.test(text) ? text : JSON.stringify(text);
  return Object.entries(fields).map(([name, value]) => [`${name}: `, whole(scalar(value))]);
}
