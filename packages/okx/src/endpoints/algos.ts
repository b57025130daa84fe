import type { TriggerSource } from "@perpkit/core";
import type { Amount, Endpoint } from "@perpkit/core/adapter";
import { derivativeRows, firstRow, rows } from "../rows/envelope.js";
import { AlgoRow, type AlgoType, ItemRow } from "../rows/orders.js";
import { type Batch, type Filtered, type OnInstId, type Paged, privateRead, write } from "./define.js";
import type { ExitParams, SideParams } from "./orders.js";

export interface NewAlgoParams extends SideParams, ExitParams {
  readonly ordType: AlgoType;
  readonly algoClOrdId?: string | undefined;
  /** In contracts. A stop on the whole position has `closeFraction` in its place. */
  readonly sz?: Amount | undefined;
  readonly closeFraction?: "1" | undefined;
  readonly cxlOnClosePos?: boolean | undefined;
  readonly triggerPx?: Amount | undefined;
  readonly orderPx?: Amount | undefined;
  readonly triggerPxType?: TriggerSource | undefined;
  readonly advanceOrdType?: "ioc" | "fok" | undefined;
  readonly callbackSpread?: Amount | undefined;
  readonly callbackRatio?: Amount | undefined;
  readonly activePx?: Amount | undefined;
}

export interface AlgoIdParams {
  readonly algoId?: string | undefined;
  readonly algoClOrdId?: string | undefined;
}

/** A take-profit or stop-loss price of 0 removes that stop. */
export interface AmendAlgoParams extends OnInstId, AlgoIdParams {
  readonly newSz?: Amount | undefined;
  readonly newTriggerPx?: Amount | undefined;
  readonly newOrdPx?: Amount | undefined;
  readonly newTriggerPxType?: TriggerSource | undefined;
  readonly newTpTriggerPx?: Amount | undefined;
  readonly newTpOrdPx?: Amount | undefined;
  readonly newSlTriggerPx?: Amount | undefined;
  readonly newSlOrdPx?: Amount | undefined;
}

export interface AlgoListParams extends Filtered, Paged {
  readonly ordType: AlgoType | "conditional,oco";
}

export interface AlgoHistoryParams extends AlgoListParams {
  readonly state: "effective" | "canceled" | "order_failed";
}

/** Places an algo order, such as a trigger or a position's stop. Calls `/api/v5/trade/order-algo`. */
export const createAlgo: Endpoint<NewAlgoParams, ItemRow> = write(
  "/trade/order-algo",
  "write",
  "per instrument",
  firstRow(ItemRow),
);

/** Changes an algo order that still waits. Calls `/api/v5/trade/amend-algos`. */
export const amendAlgo: Endpoint<AmendAlgoParams, ItemRow> = write(
  "/trade/amend-algos",
  "write",
  "per instrument",
  firstRow(ItemRow),
);

/** Cancels algo orders, with a result for each. Calls `/api/v5/trade/cancel-algos`. */
export const cancelAlgos: Endpoint<Batch<OnInstId & AlgoIdParams>, ItemRow[]> = write(
  "/trade/cancel-algos",
  "cancel",
  "per instrument",
  rows(ItemRow),
);

/** One algo order, as a list of one. Calls `/api/v5/trade/order-algo`. */
export const getAlgo: Endpoint<AlgoIdParams, AlgoRow[]> = privateRead(
  "/trade/order-algo",
  20,
  derivativeRows(AlgoRow),
);

/** A page of the algo orders that still wait. Calls `/api/v5/trade/orders-algo-pending`. */
export const getOpenAlgos: Endpoint<AlgoListParams, AlgoRow[]> = privateRead(
  "/trade/orders-algo-pending",
  20,
  derivativeRows(AlgoRow),
);

/** A page of the algo orders that have fired or ended. Calls `/api/v5/trade/orders-algo-history`. */
export const getAlgoHistory: Endpoint<AlgoHistoryParams, AlgoRow[]> = privateRead(
  "/trade/orders-algo-history",
  20,
  derivativeRows(AlgoRow),
);
