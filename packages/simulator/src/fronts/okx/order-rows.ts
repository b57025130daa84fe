// Ordinary orders and their fills. A trigger order that has fired is one too, under the second id that it then gets.

import { Decimal } from "@perpkit/core";
import type { EndReason, EngineFill, EngineOrder } from "../../engine/rows.js";
import type { AccountView } from "../../lag/late-view.js";
import { blanking, decline, type Responder } from "../../wire/front.js";
import type { Params } from "../../wire/params.js";
import { billId, marketOf, type Okx } from "./context.js";
import { blanks, contracts, typeOf } from "./instruments.js";
import type { Attached, Stop } from "./notes.js";

export const WITHOUT_IDS: Responder["withoutIds"] = blanking("ordId", "algoId");

const CANCEL_SOURCES: Readonly<Record<EndReason, string>> = {
  user: "1",
  post_only: "31",
  ioc: "14",
  fok: "13",
  self_trade: "32",
  position_closed: "23",
  liquidation: "3",
  delisted: "7",
  refused: "0",
  expired: "0",
};

const SOURCES = { trigger: "6", conditional: "7", oco: "7", move_order_stop: "25" } as const;

const NO_STOPS = blanks("tpTriggerPx tpTriggerPxType tpOrdPx slTriggerPx slTriggerPxType slOrdPx");

const BLANKS = blanks("attachAlgoClOrdId ccy pxType pxUsd pxVol quickMgnType stpId tgtCcy");

export function isOrdinary({ trigger, fired, status }: EngineOrder): boolean {
  return !trigger || (fired !== undefined && status !== "rejected");
}

export function orderIdOf({ id, fired }: EngineOrder): string {
  return fired?.id ?? id;
}

export function clientIdOf({ fired, clientOrderId }: EngineOrder): string {
  return fired ? `O${fired.id}` : (clientOrderId ?? "");
}

export function placedAt({ fired, createdAt }: EngineOrder): number {
  return fired?.time ?? createdAt;
}

export function stateName({ status }: EngineOrder): string {
  return status === "open" ? "live" : status === "rejected" ? "canceled" : status;
}

export function typeName({ type, timeInForce }: EngineOrder): string {
  return type === "market" ? "market" : timeInForce === "gtc" ? "limit" : timeInForce;
}

/** The order that `ordId` names, or else the latest with a `clOrdId`. */
export function findOrder(
  okx: Okx,
  view: Pick<AccountView, "order">,
  params: Params,
): EngineOrder | undefined {
  const { symbol } = marketOf(okx, params);
  const [ordId, clientOrderId] = [params.digits("ordId"), params.text("clOrdId")];
  const withId = (id: string | undefined): EngineOrder | undefined => {
    const order = id === undefined ? undefined : view.order({ symbol, id });
    return order && isOrdinary(order) && orderIdOf(order) === id ? order : undefined;
  };
  if (ordId !== undefined) return withId(ordId);
  if (clientOrderId === undefined) return decline(51003, "ordId or clOrdId is required");
  const latest = okx.engine.order({ symbol, clientOrderId }, ({ id }) => withId(id) !== undefined);
  return withId(latest?.id ?? /^O(\d+)$/.exec(clientOrderId)?.[1]);
}

export function stopFields(stops: readonly Stop[]): object {
  const fields = stops.map(({ kind, triggerPrice, by, price }) => ({
    [`${kind}TriggerPx`]: triggerPrice,
    [`${kind}TriggerPxType`]: by,
    [`${kind}OrdPx`]: price ?? "-1",
  }));
  return Object.assign({}, NO_STOPS, ...fields);
}

export function attachedRows(attached: Attached | undefined): object[] {
  return attached ? [{ attachAlgoClOrdId: attached.clientId ?? "", ...stopFields(attached.stops) }] : [];
}

export function isForced({ liquidation, settlement }: EngineOrder): boolean {
  return liquidation || settlement === true;
}

export function execType({ order, liquidity }: EngineFill): string {
  return isForced(order) ? "" : liquidity === "maker" ? "M" : "T";
}

export function tradeIdOf({ id, order }: EngineFill): string {
  return order.liquidation ? `-${id}` : id;
}

/** `fills` are the order's so far, oldest first. */
export function orderRow(okx: Okx, order: EngineOrder, fills: readonly EngineFill[]): object {
  const market = okx.engine.market(order.symbol);
  const { mode, leverage, tag, attached, timedOut } = okx.notes.of(order);
  const algo = order.trigger && okx.notes.algoOf(order);
  const last = fills.at(-1);
  return {
    ...BLANKS,
    ...NO_STOPS,
    instType: typeOf(market),
    instId: okx.catalog.name(order.symbol),
    ordId: orderIdOf(order),
    clOrdId: clientIdOf(order),
    algoId: algo?.ids[0] ?? "",
    algoClOrdId: algo?.clientId ?? "",
    source: algo ? SOURCES[algo.type] : "",
    tag,
    side: order.side,
    posSide: order.leg ?? "net",
    tdMode: mode,
    lever: leverage,
    ordType: typeName(order),
    px: order.price ?? "",
    sz: contracts(market, order.quantity),
    reduceOnly: String(order.reduceOnly && !order.leg),
    state: stateName(order),
    category: order.liquidation ? "full_liquidation" : order.settlement ? "delivery" : "normal",
    cancelSource: timedOut && order.endReason ? "20" : order.endReason ? CANCEL_SOURCES[order.endReason] : "",
    accFillSz: contracts(market, order.filled),
    avgPx: order.averagePrice ?? "",
    fillPx: last?.price ?? "",
    fillSz: last ? contracts(market, last.quantity) : "0",
    fillTime: String(last?.time ?? ""),
    tradeId: last && order.liquidation ? "0" : (last?.id ?? ""),
    fee: order.fee.neg(),
    feeCcy: market.settle,
    rebate: "0",
    rebateCcy: market.settle,
    pnl: Decimal.sum(fills.map(({ pnl }) => pnl)),
    stpMode: order.cancelsMaker ? "cancel_maker" : "cancel_taker",
    isTpLimit: "false",
    linkedAlgoOrd: { algoId: "" },
    attachAlgoOrds: attachedRows(attached),
    cTime: String(placedAt(order)),
    uTime: String(order.updatedAt),
  };
}

/** A bill's `subType` for a fill. */
export function subTypeOf({ order, side }: EngineFill): string {
  const isBuy = side === "buy";
  if (order.settlement) return isBuy ? "113" : "112";
  if (order.liquidation) return order.leg ? (isBuy ? "105" : "104") : isBuy ? "106" : "107";
  if (!order.leg) return isBuy ? "1" : "2";
  return order.reduceOnly ? (isBuy ? "6" : "5") : isBuy ? "3" : "4";
}

const FILL_BLANKS = blanks("feeRate fillFwdPx fillIdxPx fillMarkVol fillPxUsd fillPxVol");

export function fillRow(okx: Okx, fill: EngineFill): object {
  const market = okx.engine.market(fill.symbol);
  return {
    ...FILL_BLANKS,
    instType: typeOf(market),
    instId: okx.catalog.name(fill.symbol),
    tradeId: tradeIdOf(fill),
    billId: billId(fill.id),
    ordId: orderIdOf(fill.order),
    clOrdId: clientIdOf(fill.order),
    tag: okx.notes.of(fill.order).tag,
    subType: subTypeOf(fill),
    side: fill.side,
    posSide: fill.order.leg ?? "net",
    fillPx: fill.price,
    fillSz: contracts(market, fill.quantity),
    fillPnl: fill.pnl,
    fillMarkPx: fill.markPrice,
    execType: execType(fill),
    fee: fill.fee.neg(),
    feeCcy: fill.feeCurrency,
    fillTime: String(fill.time),
    ts: String(fill.time),
  };
}
