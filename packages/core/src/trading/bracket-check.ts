// Whether an order's stops lie on the right sides of its entry.

import { isLeft } from "fp-ts/lib/Either.js";
import type { Terms } from "../account/order-record.js";
import { thrown } from "../account/reads.js";
import type { NewOrder } from "../contract/adapter.js";
import type { Call } from "../contract/call.js";
import type { Decimal } from "../decimal.js";
import { invalid } from "../exchange/input.js";
import type { Runtime } from "../exchange/runtime.js";
import type { Market } from "../model/market.js";
import type { Ticker } from "../model/market-data.js";
import { type AsyncResult, chain, done, fail, type Result } from "../result.js";

type Bracket = Pick<NewOrder, "market" | "side" | "stopLoss" | "takeProfit">;

export type ReadTicker = (market: Market) => AsyncResult<Ticker>;

/** Reads each market's ticker once, for the orders of one call. */
export function tickersFor({ adapter }: Runtime, { signal }: Call): ReadTicker {
  const reads = new Map<string, AsyncResult<Ticker>>();
  return (market) => {
    const read =
      reads.get(market.id) ?? adapter.getTicker(market, { signal, readLane: "write" }).catch(thrown);
    reads.set(market.id, read);
    return read;
  };
}

export function hasStops({ stopLoss, takeProfit }: Bracket): boolean {
  return stopLoss !== undefined || takeProfit !== undefined;
}

/** `terms` are the entry's as they are about to be. The ticker is read only if the order may trade on arrival. */
export async function checkBracket(bracket: Bracket, terms: Terms, read: ReadTicker): AsyncResult<void> {
  const { price, trigger, timeInForce } = terms;
  const rests = (against: Decimal): boolean =>
    timeInForce === "post_only" || price?.cmp(against) === (bracket.side === "buy" ? -1 : 1);
  if (trigger)
    return price && rests(trigger.price)
      ? checkSides(bracket, price, "limit")
      : checkSides(bracket, trigger.price, "trigger");
  if (price) {
    // No fill is worse than the limit, so a stop-loss beyond it is wrong at any price of the market.
    const early = checkSides(
      timeInForce === "post_only" ? bracket : { ...bracket, takeProfit: undefined },
      price,
      "limit",
    );
    if (isLeft(early) || timeInForce === "post_only") return early;
  }
  const ticker = await read(bracket.market);
  if (isLeft(ticker)) return ticker;
  const { last = ticker.right.markPrice, bid, ask } = ticker.right;
  const touch = (bracket.side === "buy" ? ask : bid) ?? last;
  if (price && (!touch || rests(touch))) return checkSides(bracket, price, "limit");
  if (!touch) return fail("rejected", `${bracket.market.symbol} has no price to check the stops against.`);
  // The order fills at the touch, and its stops watch the last price.
  return chain(checkSides(bracket, last ?? touch, "current"), () => checkSides(bracket, touch, "current"));
}

function checkSides({ side, stopLoss, takeProfit }: Bracket, entry: Decimal, name: string): Result<void> {
  const gain = side === "buy" ? 1 : -1;
  const wrong = (field: string, price: Decimal, sign: number): Result<never> =>
    invalid(
      `${field} ${price} must be ${sign > 0 ? "above" : "below"} the ${name} price of a ${side}, ${entry}.`,
    );
  if (stopLoss && stopLoss.cmp(entry) !== -gain) return wrong("stopLoss", stopLoss, -gain);
  return takeProfit && takeProfit.cmp(entry) !== gain ? wrong("takeProfit", takeProfit, gain) : done;
}
