import type { Market } from "@perpkit/core";
import {
  type Adapter,
  type Call,
  codec,
  DAY_MS,
  type Endpoint,
  failedAs,
  isLeft,
} from "@perpkit/core/adapter";
import { briefly } from "../briefly.js";
import * as account from "../endpoints/account.js";
import { getTriggerRows } from "../endpoints/by-row.js";
import type { Session } from "../session.js";

const PATIENCE_MS = 3000;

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

/**
 * Finds out which extras the brand has. One with both reads is taken for a whole ChainUP until a call shows
 * otherwise. Any other is asked for each setting with an empty body, which names nothing that could be changed.
 */
export async function discover(
  session: Session,
  isReadOnly: boolean,
  trySocket: ((market: Market) => Promise<void>) | undefined,
  given: Call,
): Promise<void> {
  const { extras, markets, clock, habits } = session;
  const market = markets.all.find(({ active }) => active);
  if (!session.hasKey || !market) return;
  await briefly<unknown>(clock, PATIENCE_MS, given, async (call) => {
    const triggers = await extras.send(getTriggerRows, { contractName: market.id, page: 1, limit: 1 }, call);
    if (!isLeft(triggers)) habits.listsTriggers = true;
    // Venues ban an address that keeps failing to sign.
    if (failedAs(triggers, "auth", "forbidden")) return triggers;
    const endTime = session.now();
    const query = { symbol: market.settle, beginTime: endTime - DAY_MS, endTime, page: 1, limit: 1 };
    const ledger = await extras.send(account.getTransactions, query, call);
    const lacking = [triggers, ledger].filter((read) => failedAs(read, "unsupported"));
    const settings = Object.values<Endpoint>(SETTINGS);
    if (isReadOnly && lacking.length === 2) for (const setting of settings) extras.noteMissing(setting);
    if (lacking.length === 0) return ledger;
    const asking = isReadOnly ? [] : settings.map((setting) => extras.send(askingOnly(setting), {}, call));
    await Promise.all([...asking, trySocket?.(market)]);
    return ledger;
  });
}

function askingOnly({ method, path }: Endpoint): Endpoint<object, unknown> {
  return { method, path, signed: true, effect: "write", reply: codec.unknown };
}
