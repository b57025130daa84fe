// The four revisions of the legacy documents spell some replies differently. The simulator speaks the last.

import { describe, expect, it } from "vitest";
import { INVERSE } from "../support.js";
import { stubbed } from "./stub.js";
import { gives } from "./tour.js";

const symbol = "BTCUSD";
const CREATED = "2019-01-02T03:04:05.000Z";
const createdAt = Date.UTC(2019, 0, 2, 3, 4, 5);

const terms = {
  user_id: 7,
  symbol,
  side: "Buy",
  order_type: "Limit",
  price: 4000.5,
  qty: 30,
  time_in_force: "GoodTillCancel",
  order_link_id: "",
  created_at: CREATED,
  updated_at: CREATED,
};
const bareOrder = {
  ...terms,
  order_id: "order-1",
  order_status: "PartiallyFilled",
  last_exec_time: 1546398245.5,
  last_exec_price: 4000,
  leaves_qty: 10,
  cum_exec_qty: 20,
  cum_exec_value: 0.005,
  cum_exec_fee: 0,
  reject_reason: "",
};
const quotedOrder = {
  ...terms,
  order_id: "order-1",
  order_status: "New",
  price: "4000.5",
  ext_fields: {},
  leaves_value: "0.00749906",
  cum_exec_qty: 0,
  created_at: "2019-01-02T03:04:05.000999Z",
};
const stopOrder = {
  ...terms,
  stop_order_id: "stop-1",
  stop_order_status: "Untriggered",
  stop_order_type: "Stop",
  base_price: 3900,
  stop_px: 3950,
};
const earlyPosition = {
  id: 1,
  symbol,
  side: "sell",
  size: 30,
  entry_price: 4000,
  leverage: 1,
  auto_add_margin: 0,
  position_margin: 0.0075,
  liq_price: 999999,
  take_profit: 0,
  stop_loss: 0,
  trailing_stop: 0,
  wallet_balance: 1,
};
const laterPosition = { ...earlyPosition, occ_funding_fee: 0, unrealised_pnl: -0.0015 };

const REVISIONS = [
  { revision: 1, envelope: {}, paging: { total: 1 }, ack: bareOrder, position: earlyPosition },
  {
    revision: 2,
    envelope: { rate_limit_status: 9 },
    paging: { last_page: 1 },
    ack: bareOrder,
    position: earlyPosition,
  },
  {
    revision: 3,
    envelope: { rate_limit_status: 9 },
    paging: { last_page: 1 },
    ack: bareOrder,
    position: laterPosition,
  },
  {
    revision: 4,
    envelope: {
      ext_info: null,
      rate_limit_status: 9,
      rate_limit: "75",
      rate_limit_reset_ms: 1546398245000123,
    },
    paging: { last_page: 1 },
    ack: quotedOrder,
    position: laterPosition,
  },
];

describe.each(REVISIONS)("revision $revision", ({ revision, envelope, paging, ack, position }) => {
  const serving = (results: Record<string, unknown>) => {
    const wrap = (result: unknown) => ({
      ret_code: 0,
      ret_msg: "ok",
      ext_code: "",
      result,
      time_now: "1546398245.123456",
      ...envelope,
    });
    return stubbed(
      "bybit-legacy",
      Object.fromEntries(Object.entries(results).map(([path, result]) => [path, wrap(result)])),
    );
  };

  it("acknowledges orders and conditional orders", async () => {
    const { native } = await serving({
      "/open-api/order/create": ack,
      "/open-api/order/cancel": bareOrder,
      "/open-api/stop-order/create": stopOrder,
      "/open-api/stop-order/cancel": stopOrder,
    });
    for (const call of [native.createOrderV1, native.cancelOrderV1])
      await gives(call({ symbol }), { order_id: "order-1" });
    for (const call of [native.createStopOrder, native.cancelStopOrder])
      await gives(call({ symbol }), { stop_order_id: "stop-1" });
  });

  it("lists orders and conditional orders", async () => {
    const page = (row: object) => ({ data: [row], current_page: 1, ...paging });
    const { exchange, native } = await serving({
      "/open-api/order/list": page(bareOrder),
      "/open-api/stop-order/list": page(stopOrder),
    });
    await gives(native.getOrders(), paging);
    await gives(exchange.getOpenOrders({ symbol: INVERSE }), [
      {
        id: "stop-1",
        status: "untriggered",
        trigger: { price: "3950", direction: "rising" },
        positionStop: undefined,
      },
      {
        id: "order-1",
        status: "partially_filled",
        price: "4000.5",
        filled: "20",
        averagePrice: "4000",
        clientOrderId: undefined,
        createdAt,
      },
    ]);
  });

  it("lists positions and leverage, and changes settings", async () => {
    const { exchange, native } = await serving({
      "/position/list": [position, { ...position, symbol: "ETHUSD", side: "None", size: 0, entry_price: 0 }],
      "/user/leverage": { BTCUSD: { leverage: 25 } },
      "/user/leverage/save": null,
      "/position/change-position-margin": null,
    });
    const unrealizedPnl = revision < 3 ? undefined : "-0.0015";
    await gives(exchange.getPositions(), [
      { side: "short", quantity: "30", liquidationPrice: undefined, marginMode: "isolated", unrealizedPnl },
    ]);
    await gives(native.getLeverage(), { BTCUSD: { leverage: "25" } });
    expect([await native.setLeverage({ symbol }), await native.changePositionMargin({ symbol })]).toEqual([
      undefined,
      undefined,
    ]);
  });

  if (revision < 2) return;
  it("reports funding in seconds, with rates quoted or bare", async () => {
    const { native } = await serving({
      "/open-api/funding/prev-funding-rate": {
        symbol,
        funding_rate: "0.00010000",
        funding_rate_timestamp: 1546398245,
      },
      "/open-api/funding/prev-funding": {
        symbol,
        side: "Sell",
        size: 30,
        funding_rate: 0.0001,
        exec_fee: -7.5e-7,
        exec_timestamp: 1546398245,
      },
    });
    await gives(native.getPreviousFundingRate({ symbol }), {
      funding_rate: "0.0001",
      funding_rate_timestamp: createdAt,
    });
    await gives(native.getPreviousFunding({ symbol }), {
      side: "short",
      exec_fee: "-0.00000075",
      exec_timestamp: createdAt,
    });
  });

  if (revision < 3) return;
  it("finds one order, amends with a bare ok, and describes the key", async () => {
    const expiry = revision === 4 ? { type: "personal", expired_at: null } : {};
    const { exchange, native } = await serving({
      "/v2/private/order": quotedOrder,
      "/open-api/order/replace": "ok",
      "/open-api/stop-order/replace": "ok",
      "/open-api/api-key": [{ api_key: "key", ips: [], permissions: ["Order"], read_only: true, ...expiry }],
    });
    await gives(exchange.getOrder({ symbol, id: "order-1" }), {
      status: "open",
      price: "4000.5",
      filled: "0",
      averagePrice: undefined,
      createdAt,
    });
    expect([await native.replaceOrder({ symbol }), await native.replaceStopOrder({ symbol })]).toEqual([
      undefined,
      undefined,
    ]);
    await gives(native.getApiKeys(), [{ read_only: true, expired_at: undefined }]);
  });
});
