// Take-profits and stop-losses: reading them, placing them, and what follows when an order fills or fires.

import { type Decimal, ExchangeError, isFinal, type Side, type TriggerDirection } from "@perpkit/core";
import type { EngineOrderRequest } from "../../engine/inputs.js";
import type { EngineMarket } from "../../engine/market.js";
import { opposite } from "../../engine/outside-book.js";
import type { EngineOrder } from "../../engine/rows.js";
import { decline } from "../../wire/front.js";
import type { Params } from "../../wire/params.js";
import { type Okx, readLabel } from "./context.js";
import type { Algo, Attached, Note, Stop } from "./notes.js";
import { ENGINE_WAYS, type Intent, readOrderPrice, readPrice } from "./order-request.js";

export const SOURCES = ["last", "mark", "index"] as const;

/** The codes for a stop that has been reached, by what it watches: for a buy, then for a sell. */
const REACHED = {
  last: { tp: [51277, 51279], sl: [51278, 51280] },
  mark: { tp: [51300, 51303], sl: [51302, 51304] },
  index: { tp: [51305, 51307], sl: [51306, 51308] },
} as const;

export function directionOf(kind: Stop["kind"], side: Side): TriggerDirection {
  return (kind === "tp") === (side === "sell") ? "rising" : "falling";
}

/** A trigger order as the half of a TP/SL that it is. */
export function stopOf({ trigger, side, price }: EngineOrder): Stop[] {
  if (!trigger) return [];
  const kind = trigger.direction === directionOf("tp", side) ? "tp" : "sl";
  return [{ kind, triggerPrice: trigger.price, by: trigger.by, price }];
}

export function readStops(market: EngineMarket, params: Params): Stop[] {
  return (["tp", "sl"] as const).flatMap((kind) => {
    const triggerPrice = readPrice(market, params, `${kind}TriggerPx`);
    if (!triggerPrice) return [];
    const by = params.oneOf(`${kind}TriggerPxType`, SOURCES) ?? "last";
    return [{ kind, triggerPrice, by, price: readOrderPrice(market, params, `${kind}OrdPx`) }];
  });
}

function isReached({ kind, triggerPrice }: Stop, side: Side, price: Decimal): boolean {
  return directionOf(kind, side) === "rising" ? price.gte(triggerPrice) : price.lte(triggerPrice);
}

export function requireUnreached({ engine }: Okx, symbol: string, side: Side, stop: Stop): void {
  const price = engine.price(symbol, stop.by);
  if (isReached(stop, side, price))
    decline(REACHED[stop.by][stop.kind][side === "buy" ? 0 : 1], `the ${stop.by} price is ${price} already`);
}

/** The TP/SL that an order carries. It must lie on the right side of the order's price, or else of the market. */
export function readAttached(
  okx: Okx,
  { market, side, reduceOnly }: Intent,
  params: Params,
  price: Decimal | undefined,
): Attached | undefined {
  const [item] = params.isEmptyList("attachAlgoOrds") ? [] : params.items("attachAlgoOrds", 1);
  if (!item) return undefined;
  if (reduceOnly) decline(51333, "a closing order cannot carry stops");
  const stops = readStops(market, item);
  if (stops.length === 0) item.missing("slTriggerPx");
  for (const stop of stops) {
    if (!price) requireUnreached(okx, market.symbol, opposite(side), stop);
    else if (isReached(stop, opposite(side), price))
      decline((side === "buy" ? 51046 : 51048) + (stop.kind === "tp" ? 0 : 1), "a stop is on the wrong side");
  }
  okx.watchOrders();
  return { clientId: readLabel(item, "attachAlgoClOrdId"), stops };
}

/** The engine's request for one half of a TP/SL. One that is `tied` is canceled when its position closes. */
export function stopRequest(
  { kind, triggerPrice, by, price }: Stop,
  order: Pick<EngineOrderRequest, "symbol" | "side" | "quantity" | "reduceOnly" | "clientOrderId">,
  tied: boolean,
): EngineOrderRequest {
  return {
    ...order,
    type: price ? "limit" : "market",
    price,
    trigger: { price: triggerPrice, direction: directionOf(kind, order.side), by },
    positionStop: tied ? (kind === "tp" ? "take_profit" : "stop_loss") : undefined,
    ...ENGINE_WAYS,
  };
}

/** Makes one algo order of the engine's orders, and gives its id. */
export function noteAlgo(
  okx: Okx,
  legs: readonly EngineOrder[],
  algo: Omit<Algo, "ids">,
  note: Partial<Note>,
): string {
  const ids = legs.map(({ id }) => id);
  for (const leg of legs) okx.notes.add(leg, { ...note, algo: { ...algo, ids } });
  if (legs.length > 1) okx.watchOrders();
  return ids[0] ?? "";
}

function placeAttached(okx: Okx, parent: EngineOrder, { clientId, stops }: Attached): void {
  const { engine, notes } = okx;
  const order = { symbol: parent.symbol, side: opposite(parent.side), quantity: parent.filled };
  const legs: EngineOrder[] = [];
  try {
    for (const stop of stops) {
      if (legs.some(({ fired }) => fired)) break;
      const request = stopRequest(stop, { ...order, clientOrderId: clientId }, true);
      legs.push(engine.placeOrder({ ...request, allowReached: true, allowOversize: true }));
    }
  } catch (error) {
    // The fill may have left no position to protect.
    if (!(error instanceof ExchangeError)) throw error;
  }
  noteAlgo(
    okx,
    legs,
    { type: stops.length > 1 ? "oco" : "conditional", clientId },
    { tag: notes.of(parent).tag },
  );
}

/** Places the TP/SL of an order that has filled, and ends the other half of an `oco` that has fired or ended. */
export function followUp(okx: Okx, order: EngineOrder): void {
  const { engine, notes } = okx;
  const { attached, algo } = notes.of(order);
  if (attached && order.status === "filled") notes.writing(() => placeAttached(okx, order, attached));
  if (order.status === "untriggered") return;
  for (const id of algo?.ids ?? []) {
    const other = engine.order({ id });
    if (other && id !== order.id && !other.fired && !isFinal(other)) engine.cancelOrder(other);
  }
}
