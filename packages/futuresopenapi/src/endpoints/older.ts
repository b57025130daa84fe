// Koinbay's paths for triggers.

import type { Endpoint } from "@perpkit/core/adapter";
import type { TriggerAck } from "../rows/orders.js";
import {
  cancelTriggerOrder,
  createConditionOrder,
  type NewTriggerParams,
  type TriggerIdParams,
} from "./orders.js";

export const createOlderTrigger: Endpoint<NewTriggerParams, TriggerAck> = {
  ...createConditionOrder,
  path: `${createConditionOrder.path}/`,
};

/** It takes `orderId` only. */
export const cancelOlderTrigger: Endpoint<TriggerIdParams, void> = {
  ...cancelTriggerOrder,
  path: "/v1/inner/trigger_order_cancel",
};
