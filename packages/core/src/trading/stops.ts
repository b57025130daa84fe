import { isLeft } from "fp-ts/lib/Either.js";
import { knownLegs } from "../account/known-legs.js";
import type { StopChanges } from "../contract/adapter.js";
import type { Call } from "../contract/call.js";
import type { Decimal } from "../decimal.js";
import { learnFrom, onFreshMarkets } from "../exchange/fresh-markets.js";
import * as input from "../exchange/input.js";
import { checkSide, chooseLeg } from "../exchange/positions.js";
import type { Operations, Runtime } from "../exchange/runtime.js";
import type { Market } from "../model/market.js";
import type { Stops } from "../model/position.js";
import { all, chain, ok, type Result } from "../result.js";
import { Turns } from "../util/concurrency.js";

export function stopOperations(runtime: Runtime): Pick<Operations, "setStops"> {
  const { adapter, account, capabilities } = runtime;
  /** Where a stop is replaced in two steps, two calls at once would each leave their own. */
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
      return turns.take(market.id, call, async () => {
        const legs = await knownLegs(
          runtime,
          account.in(market),
          { side: given.right.side, needsRow: false },
          call,
        );
        const leg = chain(legs, (open) => chooseLeg(market, open, given.right.side));
        if (isLeft(leg)) return leg;
        const answer = await setStops(market, leg.right, stops, call);
        learnFrom(runtime, answer);
        return answer;
      });
    },
  };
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
