import {
  type Config,
  connect,
  type Exchange,
  ExchangeError,
  type ExchangeEvent,
  type Market,
} from "@perpkit/connect";
import type { Doctor } from "@perpkit/core/adapter";
import { outcomeOf } from "../outcome.js";
import { destination } from "../session.js";
import { checkClock, checkMarkets, unreachable } from "./connection.js";
import { checkDeadManSwitch } from "./dead-man-switch.js";
import { type Check, ok } from "./finding.js";
import { readAccount, readMarket, readNative } from "./reads.js";
import { unarmed } from "./unarmed.js";
import { type Checks, checksOf } from "./venue-checks.js";

const DEFAULT_TIMEOUT_MS = 10_000;

export interface Examination {
  readonly config: Config;
  readonly doctor: Doctor | undefined;
  readonly symbol: string | undefined;
  readonly signal: AbortSignal;
  readonly check: Check;
  /** Starts a group of checks. */
  section(title: string): void;
}

/** Runs every check that the earlier ones allow. The Exchange that it opens refuses every write. */
export async function examine(examination: Examination): Promise<void> {
  const { config, signal, check } = examination;
  const { onEvent, ...heard } = listen();
  const guarded = {
    ...unarmed(config),
    risk: { ...config.risk, readOnly: true },
    onEvent,
  };
  let exchange: Exchange | undefined;
  try {
    await check("reach", async () => {
      const outcome = await outcomeOf(connect(guarded, { signal }));
      if (outcome instanceof ExchangeError) return unreachable(outcome, config, heard.events);
      exchange = outcome;
      return ok(destination(config));
    });
    if (exchange) await examineOpen(examination, exchange, heard);
  } finally {
    await exchange?.close();
  }
}

interface Heard {
  readonly events: readonly ExchangeEvent[];
  readonly loggedIn: Promise<void>;
}

function listen(): Heard & { onEvent(event: ExchangeEvent): void } {
  const events: ExchangeEvent[] = [];
  let onLogin = (): void => {};
  const loggedIn = new Promise<void>((resolve) => {
    onLogin = resolve;
  });
  /** A venue may have several private sockets, each with more to its name. */
  const states = new Map<string, string>();
  const onEvent = (event: ExchangeEvent): void => {
    events.push(event);
    if (event.type !== "connection" || !/^private\b/.test(event.name)) return;
    states.set(event.name, event.state);
    if ([...states.values()].every((state) => state === "open")) onLogin();
  };
  return { events, loggedIn, onEvent };
}

async function examineOpen(
  examination: Examination,
  exchange: Exchange,
  { events, loggedIn }: Heard,
): Promise<void> {
  const { config, symbol, signal, check, section } = examination;
  await check("clock", () => checkClock(config, events));
  await check("markets", () => checkMarkets(exchange, events));
  const markets = symbol === undefined ? typicalMarkets(exchange) : [exchange.market(symbol)];
  if (!markets[0]) return;

  const venue = checksOf(examination.doctor, exchange, markets[0], { signal });
  const hasAccount = config.venue === "paper" || (await checkAccess(examination, venue));
  if (config.cancelAfterMs ?? (config.venue === "paper" && config.follow?.cancelAfterMs))
    await check("cancelAfterMs", () => checkDeadManSwitch(config, exchange, hasAccount, venue));
  const reader = {
    exchange,
    check,
    hasAccount,
    signal,
    loggedIn,
    streamWaitMs: config.timeoutMs ?? DEFAULT_TIMEOUT_MS,
  };
  if (hasAccount) {
    section("Account");
    await readAccount(reader);
  }
  for (const market of markets) {
    section(market.symbol);
    await readMarket(reader, market);
  }
  if (config.venue !== "paper") section("Native");
  await readNative(reader, venue);
}

/** A refused key is tried once only: venues ban an address that keeps failing to sign. */
async function checkAccess({ config, check }: Examination, venue: Checks): Promise<boolean> {
  const key = await check("key", async () => {
    if (config.apiKey === undefined)
      return { status: "skip", detail: "The config has none, so only public data is read." };
    await venue.key();
    return ok("The venue accepts the key and its signature.");
  });
  if (key.status !== "ok") return false;
  await check("permissions", venue.permissions);
  await check("account mode", venue.accountMode);
  if (venue.brand) await check("brand", venue.brand);
  return true;
}

/** A perpetual of each kind, on bitcoin where there is one. */
function typicalMarkets({ markets }: Exchange): Market[] {
  const rank = ({ base, settle, expiry }: Market): number =>
    (expiry === undefined ? 0 : 4) + (base === "BTC" ? 0 : 2) + (settle === "USDT" ? 0 : 1);
  const ranked = markets.filter(({ active }) => active).sort((a, b) => rank(a) - rank(b));
  return ["linear", "inverse"].flatMap((kind) => ranked.find((market) => market.kind === kind) ?? []);
}
