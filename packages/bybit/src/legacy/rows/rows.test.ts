import { decode } from "@perpkit/core/adapter";
import { describe, expect, it } from "vitest";
import { getExecutions, getOrders } from "../endpoints/orders.js";
import { toOrder } from "../mappers/orders.js";
import { OrderRow } from "./orders.js";

describe("a list", () => {
  it("is empty if it, or the result that holds it, is null", () => {
    for (const result of [null, {}, { data: null, trade_list: null }]) {
      expect(decode(getOrders.reply, { result })).toMatchObject({ right: { data: [] } });
      expect(decode(getExecutions.reply, { result })).toMatchObject({ right: [] });
    }
  });

  it("is unreadable if its rows are under another name", () => {
    for (const { reply } of [getOrders, getExecutions])
      expect(decode<unknown>(reply, { result: { list: [{}] } })).toMatchObject({
        left: { kind: "bad_reply" },
      });
  });
});

it("needs an order id on every execution but funding", () => {
  const row = {
    exec_id: "1",
    order_id: "",
    symbol: "BTCUSD",
    side: "Buy",
    exec_price: "9",
    exec_qty: "932",
    exec_fee: "0",
    exec_time: "5",
  };
  const read = (exec_type: string) =>
    decode(getExecutions.reply, { result: { trade_list: [{ ...row, exec_type }] } });
  expect(read("Funding")).toMatchObject({ right: [{ order_id: undefined }] });
  expect(read("Trade")).toMatchObject({
    left: { message: expect.stringContaining("trade_list.0.order_id") },
  });
});

it.each([
  ["the order's price, if that accounts for the value", { cum_exec_value: "0.01428571" }, "7000"],
  ["the last fill's price, if that does", { cum_exec_value: "0.01666666", last_exec_price: "6000" }, "6000"],
  ["quantity over value otherwise", { cum_exec_value: "0.016", last_exec_price: "6500" }, "6250"],
])("takes the average price as %s", (_name, fills, expected) => {
  const terms = {
    order_id: "1",
    symbol: "BTCUSD",
    side: "Buy",
    order_type: "Limit",
    price: "7000",
    qty: "100",
  };
  const row = decode(OrderRow, {
    ...terms,
    order_status: "Filled",
    cum_exec_qty: "100",
    created_at: "2020-01-01T00:00:00Z",
    ...fills,
  });
  expect(String(toOrder((row as any).right, {} as any).averagePrice)).toBe(expected);
});
