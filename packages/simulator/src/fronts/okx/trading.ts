import { type Decimal, isFinal, type Side } from "@perpkit/core";
import type { EngineOrder } from "../../engine/rows.js";
import { legOpenedBy } from "../../engine/state.js";
import { inBackground } from "../../time/timing.js";
import { decline } from "../../wire/front.js";
import type { Params } from "../../wire/params.js";
import { type Endpoints, isHedged, marketOf, type Okx, type Operation, readLabel } from "./context.js";
import { ENGINE_WAYS, type Intent, inMode, readIntent, readPrice, readSize } from "./order-request.js";
import { clientIdOf, findOrder, isOrdinary, orderIdOf } from "./order-rows.js";
import { readAttached } from "./stops.js";

const ORDER_TYPES = { market: "ioc", limit: "gtc", post_only: "post_only", ioc: "ioc", fok: "fok" } as const;

/** How far through the mark price a limit may lie. It is the reach of the engine's market orders. */
const BAND = { buy: "1.05", sell: "0.95" } as const;

const MOST_IN_MARKET = 500;
const MOST_IN_ALL = 4000;
const MOST_TAGS = 20;
const KEPT_AMENDMENTS = 10;

function checkBand({ engine }: Okx, symbol: string, side: Side, price: Decimal): void {
  const edge = engine.price(symbol, "mark").mul(BAND[side]);
  if (side === "buy" ? price.gt(edge) : price.lt(edge)) decline(51006, `px is beyond the band at ${edge}`);
}

function checkRoom(okx: Okx, { symbol, side, reduceOnly }: Intent, clientOrderId: string | undefined): void {
  const { engine, catalog, orderCaps } = okx;
  const isOpen = (order: EngineOrder): boolean => !order.trigger && !isFinal(order);
  if (clientOrderId !== undefined && engine.order({ clientOrderId }, isOpen))
    decline(51016, `an open order has the client id ${clientOrderId}`);
  if (orderCaps && engine.usage(symbol).resting >= MOST_IN_MARKET)
    decline(51174, `${catalog.name(symbol)} has ${MOST_IN_MARKET} open orders`);
  if (orderCaps && engine.usage().resting >= MOST_IN_ALL) decline(51025, `${MOST_IN_ALL} orders are open`);
  if (reduceOnly && !isHedged(okx, symbol) && engine.positions(symbol)[0]?.side === legOpenedBy(side))
    decline(51170, "a reduce-only order is on the side of the position");
}

function place(okx: Okx, params: Params): object {
  const intent = readIntent(okx, params);
  const { market, symbol, side, reduceOnly, tag } = intent;
  const timeInForce = params.needChoice("ordType", ORDER_TYPES);
  const type = params.text("ordType") === "market" ? "market" : "limit";
  const quantity = readSize(market, params, "sz") ?? params.missing("sz");
  const price = type === "limit" ? (readPrice(market, params, "px") ?? params.missing("px")) : undefined;
  const clientOrderId = readLabel(params, "clOrdId");
  const cancelsMaker = params.choice("stpMode", { cancel_maker: true, cancel_taker: false }) ?? true;
  if (price) checkBand(okx, symbol, side, price);
  else if (quantity.gt(market.maxMarketQuantity)) decline(51202, "sz is above the largest market order");
  const attached = readAttached(okx, intent, params, price);
  checkRoom(okx, intent, clientOrderId);
  const request = { symbol, side, type, quantity, price, timeInForce, reduceOnly, clientOrderId } as const;
  const order = inMode(okx, intent, () => okx.entry.place({ ...request, ...ENGINE_WAYS, cancelsMaker }));
  okx.notes.add(order, { tag, attached });
  return { ordId: order.id, sMsg: "Order placed" };
}

function openOrder(okx: Okx, params: Params, code: number): EngineOrder {
  const order = findOrder(okx, okx.entry, params);
  return order && !isFinal(order) ? order : decline(code, "the order is not open");
}

function idsOf(order: EngineOrder): object {
  return { ordId: orderIdOf(order), clOrdId: clientIdOf(order) };
}

function checkPostOnly({ engine }: Okx, { symbol, side, timeInForce }: EngineOrder, price: Decimal): void {
  if (timeInForce !== "post_only") return;
  const { bids, asks } = engine.orderBook(symbol, 1);
  if (side === "buy" ? asks[0]?.price.lte(price) : bids[0]?.price.gte(price))
    decline(51511, "newPx would take liquidity");
}

function amend(okx: Okx, params: Params): object {
  const market = marketOf(okx, params);
  const [quantity, price] = [readSize(market, params, "newSz"), readPrice(market, params, "newPx")];
  const [reqId, cancelsOnFailure] = [readLabel(params, "reqId") ?? "", params.flag("cxlOnFail")];
  if (!params.isEmptyList("attachAlgoOrds")) params.refuse("attachAlgoOrds", "cannot be amended here");
  if (!quantity && !price) decline(51500, "newSz or newPx is required");
  const order = openOrder(okx, params, 51503);
  try {
    if (price) checkBand(okx, order.symbol, order.side, price);
    if (price) checkPostOnly(okx, order, price);
    const amended = okx.entry.amend(order, { quantity, price, allowBelowFilled: true });
    const earlier = okx.notes.of(order).amendments?.slice(-KEPT_AMENDMENTS) ?? [];
    okx.notes.add(order, { amendments: [...earlier, { reqId, order: amended }] });
  } catch (error) {
    if (cancelsOnFailure) okx.entry.cancel(order);
    throw error;
  }
  return idsOf(order);
}

function cancel(okx: Okx, params: Params): object {
  return idsOf(okx.entry.cancel(openOrder(okx, params, 51400)));
}

/** The documents speak of orders in the book, so algo orders are spared. */
function timeOut({ engine, entry, catalog, notes, countdowns }: Okx, tag: string): void {
  countdowns.delete(tag);
  for (const order of entry.openOrders({ where: isOrdinary })) {
    if (catalog.name(order.symbol) === "" || (tag !== "" && notes.of(order).tag !== tag)) continue;
    if (engine.order(order)?.endReason !== undefined) continue;
    notes.add(order, { timedOut: true });
    engine.cancelOrder(order);
  }
}

function cancelAllAfter(okx: Okx, params: Params): object[] {
  const { engine, countdowns, limiter } = okx;
  const seconds = params.integer("timeOut", 0, 120) ?? params.missing("timeOut");
  if (seconds > 0 && seconds < 10) params.refuse("timeOut", "must be 0, or from 10 to 120");
  const tag = readLabel(params, "tag", 16) ?? "";
  const others = [...countdowns.keys()].filter((each) => each !== "" && each !== tag);
  if (seconds > 0 && tag !== "" && others.length >= MOST_TAGS) decline(51071, "too many tags count down");
  countdowns.get(tag)?.();
  countdowns.delete(tag);
  const timing = inBackground(limiter.timing);
  if (seconds > 0)
    countdowns.set(
      tag,
      timing.after(seconds * 1000, () => timeOut(okx, tag)),
    );
  const now = Math.floor(engine.now() / 1000);
  return [{ triggerTime: String(seconds && now + seconds), tag, ts: String(now) }];
}

const SINGLE = { limit: 60, per: "instId", timed: true } as const;

const PLACE: Operation = { ...SINGLE, entersBook: true, echoes: ["clOrdId", "ordId", "tag"], each: place };

const AMEND: Operation = {
  ...SINGLE,
  entersBook: true,
  echoes: ["clOrdId", "ordId", "reqId"],
  codes: { funds: 51502 },
  each: amend,
};

const CANCEL: Operation = { ...SINGLE, echoes: ["clOrdId", "ordId"], each: cancel };

const BATCH = { limit: 300, most: 20 } as const;

export const TRADING: Endpoints = {
  "POST /trade/order": PLACE,
  "POST /trade/amend-order": AMEND,
  "POST /trade/cancel-order": CANCEL,
  "POST /trade/batch-orders": { ...PLACE, ...BATCH, single: "POST /trade/order" },
  "POST /trade/amend-batch-orders": { ...AMEND, ...BATCH, single: "POST /trade/amend-order" },
  "POST /trade/cancel-batch-orders": { ...CANCEL, ...BATCH, single: "POST /trade/cancel-order" },
  "POST /trade/cancel-all-after": { limit: 1, windowMs: 1000, per: "tag", run: cancelAllAfter },
};
