import { isLeft } from "fp-ts/lib/Either.js";
import type { StopChanges } from "../contract/adapter.js";
import type { Call } from "../contract/call.js";
import type { Decimal } from "../decimal.js";
import type { SettingScope } from "../model/capabilities.js";
import type { Market } from "../model/market.js";
import { netQuantity, type Position, type Stops } from "../model/position.js";
import { type AsyncResult, all, chain, done, fail, map, ok, type Result } from "../result.js";
import * as input from "./input.js";
import { accountOf, openLegs } from "./lists.js";
import type { Operations, Runtime } from "./runtime.js";

type PositionOperations = Pick<
  Operations,
  | "getAccount"
  | "getPositions"
  | "getNetPosition"
  | "setLeverage"
  | "setMarginMode"
  | "setPositionMode"
  | "adjustMargin"
  | "setStops"
>;

export function positionOperations(runtime: Runtime): PositionOperations {
  const { adapter, capabilities } = runtime;
  const lacks = (what: string): Result<never> => input.unsupported(runtime, what);

  return {
    getAccount: async (options) =>
      map(await chain(input.callOf(options), (call) => adapter.getBalances(call)), accountOf),

    getPositions: async (options) =>
      chain(all(input.onAccount(runtime, options)), ({ market, call }) =>
        listPositions(runtime, market, call),
      ),

    async getNetPosition(symbol, options) {
      const checked = all(input.onMarket(runtime, symbol, options));
      return map(
        await chain(checked, ({ market, call }) => listPositions(runtime, market, call)),
        netQuantity,
      );
    },

    async setLeverage(symbol, value, options) {
      const checked = all({
        ...input.onMarket(runtime, symbol, options),
        leverage: input.positive("leverage", value),
      });
      if (isLeft(checked)) return checked;
      const { market, leverage, call } = checked.right;
      if (leverage.lt(1) || (market.maxLeverage && leverage.gt(market.maxLeverage))) {
        const range = market.maxLeverage ? `from 1 to ${market.maxLeverage}` : "at least 1";
        return input.invalid(`leverage on ${market.symbol} must be ${range}, not ${leverage}.`);
      }
      return adapter.setLeverage?.(market, leverage, call) ?? lacks("setting leverage");
    },

    async setMarginMode(value, options) {
      const checked = all({
        ...input.onAccount(runtime, options),
        mode: input.oneOf("mode", value, ["cross", "isolated"]),
      });
      if (isLeft(checked)) return checked;
      const { mode, market, call } = checked.right;
      const inScope = checkScope(runtime, "margin mode", capabilities.marginMode, market);
      return isLeft(inScope)
        ? inScope
        : (adapter.setMarginMode?.(mode, market, call) ?? lacks("setting the margin mode"));
    },

    async setPositionMode(value, options) {
      const checked = all({
        ...input.onAccount(runtime, options),
        mode: input.oneOf("mode", value, ["one_way", "hedge"]),
      });
      if (isLeft(checked)) return checked;
      const { mode, market, call } = checked.right;
      if (!adapter.setPositionMode) return mode === "one_way" ? done : lacks("hedge mode");
      const inScope = checkScope(runtime, "position mode", capabilities.positionMode, market);
      return isLeft(inScope) ? inScope : adapter.setPositionMode(mode, market, call);
    },

    async adjustMargin(symbol, value, options) {
      if (!adapter.adjustMargin) return lacks("adjusting margin");
      const checked = all({
        ...input.onMarket(runtime, symbol, options, "side"),
        amount: input.decimal("amount", value),
      });
      if (isLeft(checked)) return checked;
      const { market, amount, call } = checked.right;
      if (amount.isZero()) return input.invalid("amount must not be zero.");
      const leg = await findLeg(runtime, market, options?.side, call);
      return isLeft(leg) ? leg : adapter.adjustMargin(market, leg.right, amount, call);
    },

    async setStops(symbol, wanted, options) {
      if (!adapter.setStops) return lacks("take-profit and stop-loss");
      const checked = all(input.onMarket(runtime, symbol, options, "side"));
      if (isLeft(checked)) return checked;
      const { market, call } = checked.right;
      const stops = checkStops(wanted, market);
      if (isLeft(stops)) return stops;
      if (stops.right.trailingDistance && !capabilities.trailingStops) return lacks("trailing stops");
      const leg = await findLeg(runtime, market, options?.side, call);
      return isLeft(leg) ? leg : adapter.setStops(market, leg.right, stops.right, call);
    },
  };
}

export async function listPositions(
  { adapter }: Runtime,
  market: Market | undefined,
  call: Call,
): AsyncResult<Position[]> {
  return map(await adapter.getPositions(market, call), openLegs);
}

/** A call does no more than it says: a symbol's setting never changes the account's, nor the other way round. */
function checkScope(
  runtime: Runtime,
  what: string,
  scope: SettingScope,
  market: Market | undefined,
): Result<void> {
  if (scope === (market ? "symbol" : "account")) return done;
  if (!scope) return input.unsupported(runtime, `setting the ${what}`);
  const remedy = market
    ? "the whole account. Leave out symbol to change that"
    : "one symbol at a time. Give a symbol";
  return fail("unsupported", `${runtime.venue} sets the ${what} for ${remedy}.`);
}

async function findLeg(runtime: Runtime, market: Market, wanted: unknown, call: Call): AsyncResult<Position> {
  const side = input.optional(wanted, (value) => input.oneOf("side", value, ["long", "short"]));
  const positions = await chain(side, () => listPositions(runtime, market, call));
  if (isLeft(positions)) return positions;
  const [leg, other] = positions.right.filter((position) => wanted === undefined || position.side === wanted);
  if (other)
    return input.invalid(`${market.symbol} has both a long and a short. Choose one with the side option.`);
  return leg ? ok(leg) : fail("not_found", `There is no ${wanted ?? "open"} position in ${market.symbol}.`);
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
