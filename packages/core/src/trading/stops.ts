import { isLeft } from "fp-ts/lib/Either.js";
import { reviewNow } from "../account/known-brackets.js";
import { knownLegs } from "../account/known-legs.js";
import type { StopChanges } from "../contract/adapter.js";
import type { Call } from "../contract/call.js";
import type { Decimal } from "../decimal.js";
import { learnFrom, onFreshMarkets } from "../exchange/fresh-markets.js";
import * as input from "../exchange/input.js";
import { checkSide, chooseLeg } from "../exchange/positions.js";
import type { Operations, Runtime } from "../exchange/runtime.js";
import type { Market } from "../model/market.js";
import type { Position, Stops } from "../model/position.js";
import { type AsyncResult, all, chain, fail, failedAs, ok, type Result } from "../result.js";
import { Turns } from "../util/concurrency.js";
import { holdsStopsHere, withBrackets } from "./client-stops.js";

export function stopOperations(runtime: Runtime): Pick<Operations, "setStops"> {
  const { adapter, account, capabilities } = runtime;
  /** Calls wait for the position in this line, where they do not hold up the stops of a bracket. */
  const turns = new Turns(runtime.lifetime);

  return {
    async setStops(symbol, wanted, options) {
      const setStops = adapter.setStops?.bind(adapter);
      if (!setStops) return input.unsupported(runtime, "take-profit and stop-loss");
      const given = all({ call: input.callOf(options, "side"), side: checkSide(options?.side) });
      if (isLeft(given)) return given;
      const call: Call = { ...given.right.call, closes: true };
      const checked = await onFreshMarkets(runtime, call, () =>
        chain(runtime.markets.find(symbol), (market) =>
          all({ market: ok(market), stops: checkStops(wanted, market) }),
        ),
      );
      if (isLeft(checked)) return checked;
      const { market, stops } = checked.right;
      if (stops.trailingDistance && !capabilities.trailingStops)
        return input.unsupported(runtime, "trailing stops");
      const { side } = given.right;
      const state = account.in(market);
      const write = async (found: readonly Position[], counts: number): AsyncResult<void> => {
        const { brackets } = state;
        // An entry that has filled must have its say first, or its stops would come after these and undo them.
        const look = brackets && reviewNow(runtime, state, brackets, false);
        const isNewer = look?.isExact && state.position.trades.counts !== counts;
        const leg = chooseLeg(market, isNewer ? look.legs : found, side);
        if (isLeft(leg)) return leg;
        // A venue that takes stops with an order keeps those of `setStops` in line with the position itself.
        const isHeldHere = holdsStopsHere(runtime) && !adapter.traits.attachesStops;
        const askedAt = account.timeline.moment();
        const send = async (changes: StopChanges): AsyncResult<void> => {
          const answer = await setStops(market, leg.right, changes, call);
          if (!isLeft(answer) || failedAs(answer, "outcome_unknown")) {
            const adopts =
              isHeldHere || (holdsStopsHere(runtime) && state.brackets?.holds(leg.right.side) === true);
            const how = { askedAt, isConfirmed: !isLeft(answer), adopts };
            if (adopts || state.brackets)
              withBrackets(runtime, state, (held) => held.override(leg.right, changes, how));
          }
          // A refusal of the take-profit can follow a change of the stop-loss.
          else if (hasBoth(changes)) state.brackets?.distrust(leg.right.side);
          account.announce();
          learnFrom(runtime, answer);
          return answer;
        };
        const goApart = isHeldHere && hasBoth(stops) && !adapter.traits.setsStopsTogether;
        return goApart ? sendApart(stops, send) : send(stops);
      };
      return turns.take(market.id, call, async () => {
        const legs = await knownLegs(runtime, state, { side, needsRow: false }, call);
        if (isLeft(legs)) return legs;
        const { counts } = state.position.trades;
        return account.stopTurns.take(market.id, call, () => write(legs.right, counts));
      });
    },
  };
}

function hasBoth({ stopLoss, takeProfit }: StopChanges): boolean {
  return stopLoss !== undefined && takeProfit !== undefined;
}

/** One answer for both stops would not tell whether a refused call has left a stop-loss to look after. */
async function sendApart(
  stops: StopChanges,
  send: (changes: StopChanges) => AsyncResult<void>,
): AsyncResult<void> {
  const first = await send({ ...stops, takeProfit: undefined, trailingDistance: undefined });
  // Doubt about the stop-loss is no reason to go without the take-profit.
  if (isLeft(first) && !failedAs(first, "outcome_unknown")) return first;
  const second = await send({ ...stops, stopLoss: undefined });
  if (!isLeft(first)) return second;
  const rest = isLeft(second)
    ? `As for the take-profit: ${second.left.message}`
    : "The take-profit is as asked.";
  return fail("outcome_unknown", `${first.left.message} ${rest}`, first.left);
}

function checkStops(stops: Stops, market: Market): Result<StopChanges> {
  const known = input.knownFields("the stops", stops, ["takeProfit", "stopLoss", "trailingDistance"]);
  if (isLeft(known)) return known;
  if (Object.values(stops).every((value) => value === undefined)) {
    return input.invalid("Give at least one of takeProfit, stopLoss and trailingDistance.");
  }
  const check = (name: keyof Stops): Result<Decimal | null | undefined> =>
    stops[name] === null
      ? ok(null)
      : input.optional(stops[name], (value) => input.price(name, value, market));
  return all({
    takeProfit: check("takeProfit"),
    stopLoss: check("stopLoss"),
    trailingDistance: check("trailingDistance"),
  });
}
