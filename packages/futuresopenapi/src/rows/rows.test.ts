import { decode } from "@perpkit/core/adapter";
import { describe, expect, it } from "vitest";
import * as endpoints from "../endpoints/index.js";
import { asOrderRow } from "../mappers/orders.js";

const wrapped = (data: unknown) => ({ code: "0", msg: "success", data });
const read = ({ reply }: any, body: unknown): any => {
  const result = decode(reply, body);
  return result._tag === "Right" ? result.right : result.left.message;
};

describe.each([
  ["records", endpoints.getPositionList],
  ["trigOrderList", endpoints.getTriggerOrders],
  ["transList", endpoints.getTransactions],
])("a page of %s", (key, endpoint) => {
  it("is empty if it is null, has a null list or only counts", () => {
    for (const data of [null, {}, { [key]: null }, { count: "0" }])
      expect(read(endpoint, wrapped(data))[key]).toEqual([]);
  });

  it("is unreadable if its rows are under another name", () => {
    expect(read(endpoint, wrapped({ rows: [{}] }))).toContain(`unreadable at data.${key}`);
  });
});

describe("a coin whose balance is null", () => {
  const account = (coin: object) => read(endpoints.getAccount, { account: [{ marginCoin: "BTC", ...coin }] });

  it("is read if it is not in use", () => {
    expect(account({ accountNormal: null, accountLock: "0", positionVos: null })).toMatchObject([
      { accountNormal: undefined },
    ]);
  });

  it("is unreadable if it holds margin, as is one whose balance is missing", () => {
    for (const coin of [{ accountNormal: null, accountLock: "5" }, {}])
      expect(account(coin)).toContain("account.0.accountNormal");
  });
});

describe("order history", () => {
  const row = {
    orderId: "1",
    side: "SELL",
    openOrClose: "CLOSE",
    type: "1",
    status: "2",
    volume: "2",
    dealVolume: "2",
    price: "9",
    ctimeMs: "5",
  };
  const order = (changes: object) => asOrderRow(read(endpoints.getOrderHistory, [{ ...row, ...changes }])[0]);

  it("reads every numbered status, and a new one as unknown", () => {
    expect([..."012345678"].map((status) => order({ status }).status).join(" ")).toBe(
      "pending open filled partially_filled canceled canceling rejected canceled unknown",
    );
  });

  it("reads every numbered type, and a new one by whether it has a price", () => {
    const terms = (changes: object) => `${order(changes).type} ${order(changes).timeInForce}`;
    expect([..."123456"].map((type) => terms({ type }))).toEqual([
      "limit gtc",
      "market ioc",
      "limit ioc",
      "limit fok",
      "limit post_only",
      "limit undefined",
    ]);
    expect(terms({ type: "6", price: "0E-8" })).toBe("market undefined");
  });
});

it("finds the id of a new order or trigger in each form of the reply", () => {
  expect(read(endpoints.createOrder, wrapped({ ids: ["7"] })).orderId).toBe("7");
  expect(read(endpoints.createConditionOrder, { orderId: "7" }).triggerIds).toEqual(["7"]);
  expect(read(endpoints.createConditionOrder, wrapped({ triggerIds: [] }))).toContain("at least one id");
});

it("reads a candle's time in seconds or in milliseconds", () => {
  const candles = ["1594640340", "1594640340000"].map((idx) => ({
    idx,
    open: "1",
    high: "1",
    low: "1",
    close: "1",
    vol: "1",
  }));
  expect(read(endpoints.getKlines, candles)).toMatchObject([
    { idx: 1_594_640_340_000 },
    { idx: 1_594_640_340_000 },
  ]);
});
