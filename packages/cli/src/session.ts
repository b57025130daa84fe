import {
  type Config,
  connect,
  type Exchange,
  ExchangeError,
  type ExchangeEvent,
  loadConfig,
} from "@perpkit/connect";
import { venueNamed } from "@perpkit/connect/venues";
import { map, type Traits, type Venue } from "@perpkit/core/adapter";
import { unarmed } from "./doctor/unarmed.js";
import { type ExitCode, UsageError } from "./exit.js";
import { type Lateness, latenessOf } from "./lateness.js";
import type { Screen } from "./output/screen.js";
import { count, toned } from "./output/text.js";

/** A connected venue, for the length of one command. */
export interface Session {
  readonly exchange: Exchange;
  readonly config: Config;
  readonly screen: Screen;
  readonly signal: AbortSignal;
  /** Why a socket is down, for each that is. */
  readonly outages: ReadonlyMap<string, string>;
  readonly lateness: Lateness;
  /** The venue's time in epoch milliseconds. It may be a little behind, and is never ahead. */
  now(): number;
}

/** Such as `bybit (testnet)`: which system a config reaches. */
export function destination(config: Config): string {
  if (config.venue === "backtest") return "backtest";
  if (config.venue === "paper")
    return config.follow ? `paper, following ${destination(config.follow)}` : "paper";
  return `${config.venue} (${config.baseUrl ?? config.environment ?? "live"})`;
}

/** The commands that have an answer at the start of a backtest. */
const ON_BACKTEST: readonly string[] = ["markets", "ticker", "balance"];

/** Reads the config for a command other than `run`. */
export async function loadFor(command: string, file: string): Promise<Config> {
  const config = await loadConfig(file);
  if (config.venue === "backtest" && !ON_BACKTEST.includes(command)) {
    const problem = `${command} needs a live or simulated venue, and ${file} names a backtest.`;
    throw new UsageError(`${problem} Try: perpkit run <strategy> -c ${file}`);
  }
  return unarmed(config);
}

/** The commands whose answer depends on what was traded before. */
const ON_ACCOUNT: readonly string[] = ["orders", "positions", "balance", "fills", "cancel-all", "flatten"];

/** Says that an empty paper account is no news of a strategy that another process runs. */
export function noteNewAccount(command: string, config: Config, screen: Screen): void {
  if (config.venue !== "paper" || !ON_ACCOUNT.includes(command)) return;
  const text =
    "This is a new paper account, as each process has its own. For one that lasts, use perpkit simulate.";
  screen.note([[toned("warn", text)]]);
}

/** Connects, shows progress while a command runs, and closes. A command with a `listener` shows its own progress. */
export async function withSession(
  config: Config,
  screen: Screen,
  command: (session: Session) => Promise<ExitCode>,
  listener?: (event: ExchangeEvent) => void,
): Promise<ExitCode> {
  const outages = new Map<string, string>();
  const name = destination(config);
  let requests = 0;
  // Counted on the monotonic clock, so that a step in the system's time cuts no wait short.
  let anchor = Date.now() - performance.now();
  const showProgress = (event: ExchangeEvent): void => {
    if (event.type === "request") screen.progress(`${name}: ${count(++requests, "request")}…`);
    if (event.type === "retry") screen.progress(`${name}: ${event.error}, trying ${event.path} again…`);
    if (event.type === "throttle") screen.progress(`${name}: ${event.message}`);
  };
  const onEvent = (event: ExchangeEvent): void => {
    if (event.type === "clock") anchor = Date.now() + event.offsetMs - performance.now();
    (listener ?? showProgress)(event);
    if (event.type !== "connection") return;
    if (event.state === "lost") outages.set(event.name, event.reason ?? "The connection was lost.");
    if (event.state === "open") outages.delete(event.name);
  };
  const { signal } = screen;
  screen.progress(`${name}: connecting…`);
  let traits: Traits | undefined;
  const venue = showingTraits(await venueNamed(config.venue), (its) => {
    traits = its;
  });
  const exchange = await connect({ ...config, venue, onEvent }, { signal }).catch((error: unknown) => {
    if (!(error instanceof ExchangeError) || (error.kind !== "unavailable" && error.kind !== "timeout"))
      throw error;
    throw new ExchangeError(error.kind, `${name}: ${error.message}`, error);
  });
  try {
    const now = (): number => Math.floor(anchor + performance.now());
    return await command({
      exchange,
      config,
      screen,
      signal,
      outages,
      lateness: latenessOf(traits),
      now,
    });
  } finally {
    await exchange.close();
  }
}

/** An Exchange keeps its adapter to itself, so the traits are read as the adapter is made. */
function showingTraits(venue: Venue, show: (traits: Traits) => void): Venue {
  return {
    ...venue,
    create: async (context) =>
      map(await venue.create(context), (adapter) => {
        show(adapter.traits);
        return adapter;
      }),
  };
}
