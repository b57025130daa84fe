// One strategy on one venue, from a file's first price to a halt and a close after its last.

import { Decimal, type Exchange, ExchangeError, type Fill } from "perpkit";
import { createVirtualTime, type Engine, type Lag, type VirtualTime } from "perpkit/simulator";
import type { VenueName } from "../support.js";
import { openVirtual } from "../virtual.js";
import { Audit } from "./audit.js";
import { type Plan, RISK } from "./plan.js";
import type { Strategy } from "./strategies.js";

export interface ReplayOptions {
  readonly seed: number;
  readonly lag: Lag;
  /** Overrides the client's config. */
  readonly config?: object;
}

/** Amounts are decimal text. */
export interface Outcome {
  readonly fills: number;
  /** Both in the settle currency. `pnl` is after fees. */
  readonly fees: string;
  readonly pnl: string;
  readonly largestExposure: string;
  /** How often a limit refused an order, and every other error that interrupted the strategy. */
  readonly refusals: number;
  readonly errors: readonly string[];
  /** What the audit found. Any of it fails the replay. */
  readonly findings: readonly string[];
}

interface Run {
  readonly time: VirtualTime;
  readonly engine: Engine;
  readonly exchange: Exchange;
  readonly plan: Plan;
  readonly audit: Audit;
  readonly signal: AbortSignal;
  /** Long enough for every read, poll and push to have caught up. */
  readonly settleMs: number;
}

const PAUSE_MS = 5000;
const STREAMS = { pollMs: 3000 };
const LONGEST_ENDING_MS = 3_600_000;

async function playPrices({ time, engine, plan }: Run): Promise<void> {
  for (const tick of plan.ticks) {
    const waitMs = tick.time - engine.now();
    if (waitMs > 0) await time.sleep(waitMs);
    engine.setPrice(plan.symbol, tick.price);
  }
}

async function trade({ time, exchange, plan, signal }: Run, strategy: Strategy): Promise<ExchangeError[]> {
  const errors: ExchangeError[] = [];
  while (!signal.aborted) {
    await strategy(exchange, plan, signal).catch((error: unknown) => {
      if (!(error instanceof ExchangeError)) throw error;
      if (!signal.aborted) errors.push(error);
    });
    if (!signal.aborted) await time.sleep(PAUSE_MS);
  }
  return errors;
}

/** Compares the positions whenever nothing has filled for long enough that they must agree. */
async function samplePositions({
  time,
  engine,
  exchange,
  plan,
  audit,
  signal,
  settleMs,
}: Run): Promise<void> {
  const lastFill = (): string | undefined => engine.fills({ newestFirst: true, limit: 1 })[0]?.id;
  while (!signal.aborted) {
    const before = lastFill();
    await time.sleep(settleMs);
    const seen = await exchange.getNetPosition(plan.symbol);
    if (lastFill() === before) audit.comparePosition(seen);
  }
}

async function drive(run: Run, strategy: Strategy, stop: () => void): Promise<ExchangeError[]> {
  const { time, exchange, plan, audit } = run;
  const attempt = (what: string, work: Promise<unknown>): Promise<unknown> =>
    work.catch((error: unknown) => audit.find(`${what} failed`, String(error)));
  const fills: Fill[] = [];
  const collect = async (): Promise<void> => {
    for await (const fill of exchange.watchFills({ symbol: plan.symbol })) fills.push(fill);
  };
  void attempt("watchFills", collect());
  const sampling = attempt("getNetPosition", samplePositions(run));
  const trading = trade(run, strategy);
  await Promise.race([playPrices(run), trading]);

  // The strategy is still at work when the halt comes, and the close waits for no read to catch up.
  const halting = attempt("halt", exchange.halt());
  stop();
  await halting;
  audit.expectNoOrders("after halt");
  const errors = await trading;
  await attempt("the close", exchange.moveToPosition(plan.symbol, 0));
  audit.expectFlat("after the close");

  await Promise.all([time.sleep(run.settleMs), sampling]);
  audit.expectNoOrders("at the end");
  audit.expectFlat("at the end");
  audit.compareFills(fills);
  await attempt(
    "getNetPosition",
    exchange.getNetPosition(plan.symbol).then((net) => audit.comparePosition(net)),
  );
  await exchange.close();
  return errors;
}

/** Gives nothing if the venue has no market of this kind. */
export async function replay(
  venue: VenueName,
  strategy: Strategy,
  plan: Plan,
  { seed, lag, config }: ReplayOptions,
): Promise<Outcome | undefined> {
  const { symbol, ticks, market, settle, balance } = plan;
  const time = createVirtualTime({ seed, start: ticks[0].time });
  const { engine, exchange } = await openVirtual(venue, {
    seed,
    lag,
    simulator: {
      time,
      markets: [market],
      defaultMarkets: false,
      balances: { [settle]: balance },
      rateLimits: true,
      latencyMs: [10, 40],
    },
    config: { rateLimit: true, risk: RISK, streams: STREAMS, ...config },
  });
  if (!exchange.capabilities[engine.market(symbol).kind]) return undefined;

  const audit = new Audit(engine, symbol);
  const controller = new AbortController();
  const settleMs = 30_000 + 2 * Math.max(lag.ordersMs ?? 0, lag.positionsMs ?? 0);
  const run = { time, engine, exchange, plan, audit, settleMs, signal: controller.signal };
  const limitMs = (ticks.at(-1)?.time ?? 0) - ticks[0].time + 2 * settleMs + LONGEST_ENDING_MS;
  const errors = await time.run(
    drive(run, strategy, () => controller.abort()),
    { limitMs },
  );

  const others = errors.filter(({ kind }) => kind !== "risk_limit");
  return {
    fills: engine.fills().length,
    fees: String(Decimal.sum(engine.fills().map(({ fee }) => fee))),
    pnl: String(engine.realizedPnl(symbol)),
    largestExposure: String(audit.largestExposure.round(2, "up")),
    refusals: errors.length - others.length,
    errors: others.map(({ kind, message }) => `${kind}: ${message}`),
    findings: audit.findings,
  };
}
