import { isLeft } from "fp-ts/lib/Either.js";
import { knownLegs } from "../account/known-legs.js";
import { listPositions } from "../account/reads.js";
import type { SettingScope } from "../model/capabilities.js";
import type { Market } from "../model/market.js";
import { netQuantity, type Position, type PositionSide } from "../model/position.js";
import { all, chain, done, fail, map, ok, type Result } from "../result.js";
import { misfit } from "../stale-markets.js";
import * as input from "./input.js";
import { accountOf } from "./lists.js";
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
        return misfit(`leverage on ${market.symbol} must be ${range}, not ${leverage}.`);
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
      if (!adapter.setPositionMode || !runtime.capabilities.positionMode)
        return mode === "one_way" ? done : lacks("hedge mode");
      const inScope = checkScope(runtime, "position mode", capabilities.positionMode, market);
      const set = isLeft(inScope) ? inScope : await adapter.setPositionMode(mode, market, call);
      if (!isLeft(set)) runtime.account.isHedged = mode === "hedge";
      return set;
    },

    async adjustMargin(symbol, value, options) {
      if (!adapter.adjustMargin || !runtime.capabilities.adjustMargin) return lacks("adjusting margin");
      const checked = all({
        ...input.onMarket(runtime, symbol, options, "side"),
        amount: input.decimal("amount", value),
      });
      if (isLeft(checked)) return checked;
      const { market, amount, call } = checked.right;
      if (amount.isZero()) return input.invalid("amount must not be zero.");
      const side = checkSide(options?.side);
      if (isLeft(side)) return side;
      const legs = await knownLegs(
        runtime,
        runtime.account.in(market),
        { side: side.right, needsRow: true },
        call,
      );
      const leg = chain(legs, (open) => chooseLeg(market, open, side.right));
      return isLeft(leg) ? leg : adapter.adjustMargin(market, leg.right, amount, call);
    },
  };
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

export function checkSide(side: unknown): Result<PositionSide | undefined> {
  return input.optional(side, (value) => input.oneOf("side", value, ["long", "short"]));
}

/** The one leg that a call means. */
export function chooseLeg(
  market: Market,
  legs: readonly Position[],
  side: PositionSide | undefined,
): Result<Position> {
  const [leg, other] = legs.filter((position) => side === undefined || position.side === side);
  if (other)
    return input.invalid(`${market.symbol} has both a long and a short. Choose one with the side option.`);
  return leg ? ok(leg) : fail("not_found", `There is no ${side ?? "open"} position in ${market.symbol}.`);
}
