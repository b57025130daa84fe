// The lists as the adapter reads them. A row that cannot be read is an error in its place, and fails alone.

import type { ExchangeError } from "@perpkit/core";
import { codec, type Endpoint, type NoParams } from "@perpkit/core/adapter";
import { ProfitRow } from "../rows/account.js";
import { holding, listed, payload } from "../rows/envelope.js";
import { KlineRow, TickerRow } from "../rows/market.js";
import { OrderRow, TradeRow, type TriggerPage, TriggerRow, triggerPage } from "../rows/orders.js";
import * as account from "./account.js";
import type { FromId, OnContract, PageParams } from "./define.js";
import * as market from "./market.js";
import * as orders from "./orders.js";

type Rows<A> = (A | ExchangeError)[];

export const getOpenOrderRows: Endpoint<{ readonly contractName: string | undefined }, Rows<OrderRow>> = {
  ...orders.getOpenOrders,
  cost: undefined,
  reply: listed(codec.separately("orderId", OrderRow)),
};

export const getTriggerRows: Endpoint<OnContract & PageParams, TriggerPage<TriggerRow | ExchangeError>> = {
  ...orders.getTriggerOrders,
  reply: holding("trigOrderList", triggerPage(codec.separately("triggerOrderId", TriggerRow))),
};

export const getTradeRows: Endpoint<FromId, Rows<TradeRow>> = {
  ...orders.getMyTrades,
  reply: listed(codec.separately("tradeId", TradeRow)),
};

export const getProfitRows: Endpoint<FromId, Rows<ProfitRow>> = {
  ...account.getProfitHistory,
  reply: listed(codec.separately("id", ProfitRow)),
};

export const getKlineRows: Endpoint<market.KlineParams, Rows<KlineRow>> = {
  ...market.getKlines,
  reply: listed(codec.separately("idx", KlineRow)),
};

/** By stream id. */
export const getTickerRows: Endpoint<NoParams, Record<string, TickerRow | ExchangeError>> = {
  ...market.getAllTickers,
  reply: payload(codec.dictionary(codec.separately("symbol", TickerRow))),
};
