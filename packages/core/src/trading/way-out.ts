import { isLeft } from "fp-ts/lib/Either.js";
import type { MarketState } from "../account/market-state.js";
import { surveyOpenOrders } from "../account/reads.js";
import type { Call } from "../contract/call.js";
import { onFreshMarkets } from "../exchange/fresh-markets.js";
import * as input from "../exchange/input.js";
import type { Operations, Runtime } from "../exchange/runtime.js";
import { urgent } from "../limits/lanes.js";
import type { Market } from "../model/market.js";
import type { AsyncResult, Result } from "../result.js";
import { canceledFirst, withdraw } from "./cancel.js";
import { clearMarket } from "./clear-market.js";
import { Clearing } from "./clearing.js";
import type { RiskGate } from "./risk.js";

export function wayOutOperations(
  runtime: Runtime,
  risk: RiskGate,
): Pick<Operations, "cancelAllOrders" | "halt"> {
  const { account } = runtime;

  /** Each market is cleared on its own, and the known ones at once, so that no list that fails or hangs holds up the rest. */
  async function clear(
    goal: Clearing["goal"],
    market: Market | undefined,
    reason: Result<never>,
    call: Call,
  ): AsyncResult<void> {
    const clearing = new Clearing(runtime, goal, market, urgent(call));
    const states = market ? [account.in(market)] : account.known();
    withdraw(
      runtime,
      states.flatMap(({ records }) => [...records].filter((record) => clearing.aimsAt(record))),
      reason,
    );

    const workers = new Map<MarketState, Promise<void>>();
    const start = (state: MarketState): void => {
      const run = async (): Promise<void> => {
        await clearMarket(runtime, clearing, state);
        workers.delete(state);
        work();
      };
      workers.set(state, run());
    };
    const work = (): void => {
      for (const state of market ? states : account.known())
        if (!workers.has(state) && clearing.targetsIn(state).length > 0) start(state);
    };
    clearing.lookEverywhere = () => {
      clearing.survey ??= surveyOpenOrders(runtime, clearing.call, work);
    };
    if (market) start(account.in(market));
    else clearing.lookEverywhere();
    work();
    await Promise.all(workers.values());
    const gaps = (await clearing.survey) ?? [];
    if (!market) clearing.gaps.push(...gaps);
    while (workers.size > 0) await Promise.all(workers.values());
    return clearing.conclude();
  }

  return {
    async cancelAllOrders(options) {
      const call = input.callOf(options, "symbol");
      if (isLeft(call)) return call;
      const finding = onFreshMarkets(runtime, call.right, () => input.onAccount(runtime, options).market);
      const market = finding instanceof Promise ? await finding : finding;
      if (isLeft(market)) return market;
      account.clearedAt.set(market.right?.symbol ?? "", account.timeline.now());
      return clear("all", market.right, canceledFirst(), call.right);
    },

    async halt(options) {
      risk.halt();
      const call = input.callOf(options);
      // Even a halt with bad options stops what is queued.
      const reason = risk.notHalted() as Result<never>;
      const adding = account
        .known()
        .flatMap(({ records }) => [...records].filter(({ terms }) => !terms.reduceOnly));
      withdraw(runtime, adding, reason);
      return isLeft(call) ? call : clear("exposure", undefined, reason, call.right);
    },
  };
}
