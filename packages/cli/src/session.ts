import { type Config, connect, type Exchange, type ExchangeEvent, loadConfig } from "@perpkit/connect";
import type { ExitCode } from "./exit.js";
import { LATENESS, type Lateness } from "./lateness.js";
import type { Screen } from "./output/screen.js";
import { count } from "./output/text.js";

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
  if (config.venue === "paper")
    return config.follow ? `paper, following ${destination(config.follow)}` : "paper";
  return `${config.venue} (${config.baseUrl ?? config.environment ?? "live"})`;
}

/** Connects with a config file, shows progress while a command runs, and closes. */
export async function withSession(
  file: string,
  screen: Screen,
  command: (session: Session) => Promise<ExitCode>,
): Promise<ExitCode> {
  const config = await loadConfig(file);
  const outages = new Map<string, string>();
  const name = destination(config);
  let requests = 0;
  // Counted on the monotonic clock, so that a step in the system's time cuts no wait short.
  let anchor = Date.now() - performance.now();
  const onEvent = (event: ExchangeEvent): void => {
    if (event.type === "clock") anchor = Date.now() + event.offsetMs - performance.now();
    if (event.type === "request") screen.progress(`${name}: ${count(++requests, "request")}…`);
    if (event.type === "retry") screen.progress(`${name}: ${event.error}, trying ${event.path} again…`);
    if (event.type === "throttle") screen.progress(`${name}: ${event.message}`);
    if (event.type !== "connection") return;
    if (event.state === "lost") outages.set(event.name, event.reason ?? "The connection was lost.");
    if (event.state === "open") outages.delete(event.name);
  };
  const { signal } = screen;
  screen.progress(`${name}: connecting…`);
  const exchange = await connect({ ...config, onEvent }, { signal });
  try {
    const now = (): number => Math.floor(anchor + performance.now());
    return await command({
      exchange,
      config,
      screen,
      signal,
      outages,
      lateness: LATENESS[config.venue],
      now,
    });
  } finally {
    await exchange.close();
  }
}
