import { isFinal } from "@perpkit/core";
import { innards } from "../../engine/innards.js";
import type { EngineOrder } from "../../engine/rows.js";
import type { AccountView } from "../../lag/late-view.js";
import { decline } from "../../wire/front.js";
import type { Params } from "../../wire/params.js";
import { type Endpoints, type Okx, pageOf, QUARTER_MS, scopeOf } from "./context.js";
import { blanks, contracts, typeOf } from "./instruments.js";
import { attachedRows, stopFields } from "./order-rows.js";
import { stopOf } from "./stops.js";

/** The engine's orders that make up one algo order. */
export type Legs = readonly [EngineOrder, ...EngineOrder[]];

type View = Pick<AccountView, "order">;

const TYPES = ["conditional,oco", "oco,conditional", "conditional", "oco", "trigger", "move_order_stop"];
const OTHER_TYPES = ["chase", "iceberg", "smart_iceberg", "twap"];

const BLANKS = blanks(
  "activePx callbackRatio callbackSpread ccy chaseType chaseVal clOrdId maxChaseType maxChaseVal moveTriggerPx " +
    "ordPx pxLimit pxSpread pxVar quickMgnType szLimit tgtCcy timeInterval triggerPx triggerPxType",
);

/** The algo order with an id, once a view shows all of it. */
export function legsOf({ notes }: Okx, view: View, id: string | undefined): Legs | undefined {
  const first = id === undefined ? undefined : view.order({ id });
  if (!first?.trigger) return undefined;
  const [firstId, ...otherIds] = notes.algoOf(first).ids;
  const others = otherIds.flatMap((other) => view.order({ id: other }) ?? []);
  return firstId === id && others.length === otherIds.length ? [first, ...others] : undefined;
}

export function findAlgo(okx: Okx, view: View, params: Params): Legs | undefined {
  const [id, clientId] = [params.digits("algoId"), params.text("algoClOrdId")];
  if (id !== undefined) return legsOf(okx, view, id);
  if (clientId === undefined) return decline(50015, "algoId or algoClOrdId is required");
  return legsOf(okx, view, okx.notes.algoId(clientId));
}

export function algoState(legs: Legs): "live" | "effective" | "canceled" | "order_failed" {
  const fired = legs.find((leg) => leg.fired);
  if (fired) return fired.status === "rejected" ? "order_failed" : "effective";
  return legs.some(isFinal) ? "canceled" : "live";
}

function termsOf({ notes }: Okx, legs: Legs): object {
  const [first] = legs;
  const { trigger, trailing, trailingRate, price } = first;
  const { type, activation = trailing?.activation } = notes.algoOf(first);
  if (type === "trigger")
    return {
      triggerPx: trigger?.price,
      triggerPxType: trigger?.by,
      ordPx: price ?? "-1",
      advanceOrdType: price && first.timeInForce !== "gtc" ? first.timeInForce : "",
    };
  if (!trailing) return stopFields(legs.flatMap(stopOf));
  return {
    ...(trailingRate ? { callbackRatio: trailingRate.rate } : { callbackSpread: trailing.distance }),
    activePx: activation ?? "",
    moveTriggerPx: trailing.activation ? "" : trigger?.price,
  };
}

export function algoRow(okx: Okx, legs: Legs): object {
  const [first] = legs;
  const market = okx.engine.market(first.symbol);
  const { mode, leverage, tag, attached } = okx.notes.of(first);
  const { type, clientId = "" } = okx.notes.algoOf(first);
  const [state, fired] = [algoState(legs), legs.find((leg) => leg.fired)];
  const child = state === "effective" ? fired : undefined;
  const isStop = type === "conditional" || type === "oco";
  return {
    ...BLANKS,
    ...stopFields([]),
    ...termsOf(okx, legs),
    instType: typeOf(market),
    instId: okx.catalog.name(first.symbol),
    algoId: first.id,
    algoClOrdId: clientId,
    tag,
    ordType: type,
    side: first.side,
    posSide: first.leg ?? "net",
    tdMode: mode,
    lever: leverage,
    sz: first.wholePosition && !fired ? "" : contracts(market, (fired ?? first).quantity),
    closeFraction: first.wholePosition && isStop ? "1" : "",
    reduceOnly: String(first.reduceOnly),
    last: innards.get(okx.engine)?.world.lastAtPlacing.get(first.id) ?? "",
    state,
    failCode: state === "order_failed" ? (first.reduceOnly ? "51169" : "51008") : "",
    ordId: child?.fired?.id ?? "",
    ordIdList: child?.fired ? [child.fired.id] : [],
    actualSide: fired && isStop ? stopOf(fired)[0]?.kind : "",
    actualSz: child ? contracts(market, child.quantity) : "0",
    actualPx: child?.price ?? "",
    amendPxOnTriggerType: "0",
    attachAlgoOrds: attachedRows(attached),
    linkedOrd: { ordId: "" },
    triggerTime: String(fired?.fired?.time ?? ""),
    cTime: String(first.createdAt),
    uTime: String(fired?.fired?.time ?? Math.max(...legs.map(({ updatedAt }) => updatedAt))),
  };
}

function list(okx: Okx, params: Params, isPending: boolean): object[] {
  const { shown, notes, engine } = okx;
  const types = (params.oneOf("ordType", [...TYPES, ...OTHER_TYPES]) ?? params.missing("ordType")).split(",");
  const { symbol, covers } = scopeOf(okx, params);
  const id = params.digits("algoId");
  const state = isPending ? "live" : params.oneOf("state", ["effective", "canceled", "order_failed"]);
  if (state === undefined && id === undefined) decline(50015, "state or algoId is required");
  const where = (order: EngineOrder): boolean => {
    if (!order.trigger || (id ?? order.id) !== order.id || !covers(order)) return false;
    const legs = types.includes(notes.algoOf(order).type) && legsOf(okx, shown, order.id);
    return legs ? (state ? algoState(legs) === state : algoState(legs) !== "live") : false;
  };
  const query = { ...pageOf(params), symbol, where };
  const found = isPending
    ? shown.openOrders(query)
    : shown.triggerOrders({ ...query, since: engine.now() - QUARTER_MS });
  return found.flatMap((order) => {
    const legs = legsOf(okx, shown, order.id);
    return legs ? [algoRow(okx, legs)] : [];
  });
}

export const ALGO_READS: Endpoints = {
  "GET /trade/order-algo": {
    limit: 20,
    run: (okx, params) => [
      algoRow(okx, findAlgo(okx, okx.shown, params) ?? decline(51603, "there is no such algo order")),
    ],
  },
  "GET /trade/orders-algo-pending": { limit: 20, run: (okx, params) => list(okx, params, true) },
  "GET /trade/orders-algo-history": { limit: 20, run: (okx, params) => list(okx, params, false) },
};
