import type { Market } from "@perpkit/core";
import {
  type Adapter,
  type Call,
  codec,
  DAY_MS,
  type Endpoint,
  failedAs,
  isLeft,
  ok,
  type Result,
} from "@perpkit/core/adapter";
import { briefly } from "../briefly.js";
import * as account from "../endpoints/account.js";
import { getTriggerRows } from "../endpoints/by-row.js";
import type { Session } from "../session.js";

const PATIENCE_MS = 3000;
const SOCKET_PATIENCE_MS = 1000;
const LATER_SOCKET_PATIENCE_MS = 15_000;
const PAUSES_MS = [1000, 5000, 30_000, 120_000, 600_000];

const SETTINGS = {
  setLeverage: account.setLeverage,
  setMarginMode: account.setMarginMode,
  setPositionMode: account.setPositionMode,
  adjustMargin: account.changePositionMargin,
};

/** The adapter's methods that nothing in the specification can stand in for, were this path missing. */
export function methodsOn(path: string): (keyof Adapter)[] {
  if (path === account.getTransactions.path) return ["getLedger", "getFundingPayments"];
  return (Object.keys(SETTINGS) as (keyof typeof SETTINGS)[]).filter((name) => SETTINGS[name].path === path);
}

type TrySocket = (market: Market, patienceMs: number, call: Call) => Promise<boolean>;

/** Finds out which extras the brand has. What it cannot learn in a short time, it goes on asking in the background. */
export async function discover(
  session: Session,
  isReadOnly: boolean,
  trySocket: TrySocket | undefined,
  given: Call,
): Promise<void> {
  const market = session.markets.all.find(({ active }) => active);
  if (!session.hasKey || !market) return;
  const askSocket = (ms: number, call: Call) => async () => (await trySocket?.(market, ms, call)) ?? true;
  const first = await briefly(session.clock, PATIENCE_MS, given, async (call) =>
    ok(await probe(session, market, isReadOnly, askSocket(SOCKET_PATIENCE_MS, call), call)),
  );
  if (!isLeft(first) && first.right) return;
  const call: Call = { detached: true, background: true };
  void (async () => {
    for (const pauseMs of PAUSES_MS) {
      if (isLeft(await session.sleep(pauseMs, call))) return;
      if (await probe(session, market, isReadOnly, askSocket(LATER_SOCKET_PATIENCE_MS, call), call)) return;
    }
  })();
}

/**
 * A brand with both reads is taken for a whole ChainUP until a call shows otherwise. Any other is asked for each
 * setting with an empty body, which names nothing that could be changed. Says whether everything was answered.
 */
async function probe(
  session: Session,
  market: Market,
  isReadOnly: boolean,
  askSocket: () => Promise<boolean>,
  call: Call,
): Promise<boolean> {
  const { extras, habits } = session;
  const endTime = session.now();
  const query = { symbol: market.settle, beginTime: endTime - DAY_MS, endTime, page: 1, limit: 1 };
  const reads: Result<unknown>[] = await Promise.all([
    extras.send(getTriggerRows, { contractName: market.id, page: 1, limit: 1 }, call).then((triggers) => {
      if (!isLeft(triggers)) habits.listsTriggers = true;
      return triggers;
    }),
    extras.send(account.getTransactions, query, call),
  ]);
  // Venues ban an address that keeps failing to sign.
  if (reads.some((read) => failedAs(read, "auth", "forbidden"))) return true;
  const lacking = reads.filter((read) => failedAs(read, "unsupported"));
  const settings = Object.values<Endpoint>(SETTINGS);
  if (isReadOnly && lacking.length === 2) for (const setting of settings) extras.noteMissing(setting);
  if (lacking.length === 0) return reads.every(isAnswered);
  const asking = isReadOnly ? [] : settings.map((setting) => extras.send(askingOnly(setting), {}, call));
  const [replies, isSocketKnown] = await Promise.all([Promise.all(asking), askSocket()]);
  return isSocketKnown && [...reads, ...replies].every(isAnswered);
}

function isAnswered(result: Result<unknown>): boolean {
  return !failedAs(result, "aborted", "timeout", "unavailable", "rate_limited", "outcome_unknown");
}

function askingOnly({ method, path }: Endpoint): Endpoint<object, unknown> {
  return { method, path, signed: true, effect: "write", reply: codec.unknown };
}
