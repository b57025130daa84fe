import { isFinal } from "@perpkit/core";
import type { Query } from "../../engine/inputs.js";
import type { EngineOrder } from "../../engine/rows.js";
import { statusName } from "../bybit/common.js";
import type { Legacy } from "./context.js";
import { orderRow, stopRow, stopStatus } from "./rows.js";

/** The two families of order endpoints. A conditional order that has fired belongs to both. */
export interface Family {
  readonly idField: string;
  readonly notFound: number;
  readonly statusField: string;
  readonly openStatuses: readonly string[];
  has(order: EngineOrder): boolean;
  canChange(order: EngineOrder): boolean;
  status(order: EngineOrder): string;
  row(legacy: Legacy, order: EngineOrder): object;
  history(legacy: Legacy, query: Query<EngineOrder>): EngineOrder[];
}

const isActive = ({ trigger, fired }: EngineOrder): boolean => !trigger || fired !== undefined;

export const ACTIVE: Family = {
  idField: "order_id",
  notFound: 20001,
  statusField: "order_status",
  openStatuses: ["Created", "New", "PartiallyFilled", "PendingCancel"],
  has: isActive,
  canChange: (order) => isActive(order) && !isFinal(order),
  status: statusName,
  row: orderRow,
  history: ({ shown }, query) => shown.orders(query),
};

export const CONDITIONAL: Family = {
  idField: "stop_order_id",
  notFound: 30034,
  statusField: "stop_order_status",
  openStatuses: ["Untriggered", "Triggered"],
  has: ({ trigger }) => trigger !== undefined,
  canChange: ({ status }) => status === "untriggered",
  status: stopStatus,
  row: stopRow,
  history: ({ shown }, query) => shown.triggerOrders(query),
};
