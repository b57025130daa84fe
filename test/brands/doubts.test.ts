// What a bare brand leaves unknown is not reported as certain, and keeps no position from its stops.

import { describe, expect, it } from "vitest";
import type { Rewrite } from "../adapters/support.js";
import { BID, BUY, CLOSE, ENTRY, onBrand, refusal, STOP, symbol } from "./support.js";

const HISTORY = "/fapi/v1/orderHistorical";
const BOTH = ["stop_loss 0.1 at 58000", "take_profit 0.1 at 65000"];
const STOPS = { stopLoss: 58_000, takeProfit: 65_000 };

async function long(options: Parameters<typeof onBrand>[0] = {}) {
  const venue = await onBrand({ brand: "bare", ...options });
  await venue.run(venue.exchange.placeOrder(BUY));
  return venue;
}

it.each(["0.02", "0.05"])("does not take another's close of %s for a trigger's order", async (quantity) => {
  const { exchange, engine, run, wait, waiting } = await long();
  // The minute's low is from before the trigger.
  for (const price of [58_900, 60_000]) engine.setPrice(symbol, price);
  const order = await run(exchange.placeOrder({ ...STOP, quantity: "0.05" }));
  await wait(1000);
  engine.placeOrder({ ...CLOSE, quantity });
  await wait(20_000);
  expect((await run(exchange.getOrder(order))).status).toBe("unknown");
  await run(exchange.cancelAllOrders());
  expect(waiting()).toEqual([]);
});

describe("an earlier run's client id", () => {
  const mine = { symbol, clientOrderId: "mine" };

  it("may be that of a waiting trigger", async () => {
    const { exchange, engine, failure } = await onBrand({ brand: "bare" });
    engine.placeOrder({ ...ENTRY, ...mine });
    expect((await failure(exchange.getOrder(mine))).kind).toBe("outcome_unknown");
  });

  describe.each([
    ["bare", refusal(-2013)],
    ["bare", () => "[]"],
    ["chainup", refusal(-2013)],
  ] as const)("that the lookup of %s denies (%#)", (brand, denial) => {
    const lookup: Rewrite = (passOn, sent) => (sent.includes("clientOrderId=") ? denial() : passOn());
    const denying = () => onBrand({ brand, rewrites: { "/fapi/v1/order": lookup } });

    it("is found in history", async () => {
      const { exchange, engine, run } = await denying();
      engine.placeOrder({ ...BUY, ...mine });
      expect((await run(exchange.getOrder(mine))).status).toBe("filled");
    });

    it("may be that of a resting order", async () => {
      const { exchange, engine, failure } = await denying();
      engine.placeOrder({ ...BID, ...mine });
      expect((await failure(exchange.getOrder(mine))).kind).toBe("outcome_unknown");
    });
  });

  it("is not found once the lookup has found another", async () => {
    const { exchange, engine, failure } = await onBrand({});
    engine.placeOrder({ ...BUY, clientOrderId: "other" });
    engine.placeOrder(BID);
    expect((await failure(exchange.getOrder(mine))).kind).toBe("not_found");
  });
});

describe("a stop whose request is lost", () => {
  it.each([58_000, 59_000])("at %i is named by the next call, and not for good", async (stopLoss) => {
    const { exchange, faults, time, run, failure, waiting } = await long();
    faults.next("reset_before", { match: "conditionOrder" });
    expect((await failure(exchange.setStops(symbol, { stopLoss }))).kind).toBe("outcome_unknown");
    expect((await failure(exchange.setStops(symbol, STOPS))).message).toContain(
      `one at ${stopLoss} was lost`,
    );
    expect(waiting()).toEqual(BOTH);
    if (stopLoss !== STOPS.stopLoss) {
      expect((await failure(exchange.setStops(symbol, STOPS))).kind).toBe("outcome_unknown");
      time.suspend(3_600_000);
    }
    await run(exchange.setStops(symbol, STOPS));
    expect(waiting()).toEqual(BOTH);
  });

  it("is canceled by its client id where the brand can do that", async () => {
    const { exchange, engine, faults, rewrites, run, failure, waiting } = await long({ brand: "fameex" });
    rewrites["/fapi/v1/cancel_trigger_order"] = (passOn, sent) => {
      const [, clientOrderId] = /"clientId":"(\w+)"/.exec(sent) ?? [];
      if (!clientOrderId) return passOn();
      engine.cancelOrder({ symbol, clientOrderId });
      return '{"code":"0","msg":"success","data":null}';
    };
    faults.next("reset_after", { match: "conditionOrder" });
    await failure(exchange.setStops(symbol, STOPS));
    await run(exchange.setStops(symbol, STOPS));
    expect(waiting()).toEqual(BOTH);
  });
});

const adding =
  (row: string): Rewrite =>
  async (passOn) =>
    (await passOn()).replace("[", `[${row},`);

it.each([
  ["has an old row that cannot be read", adding('{"orderId":12345,"ctimeMs":1000000000000}'), "untriggered"],
  ["has a row of no age that cannot be read", adding('{"orderId":12345}'), "unknown"],
  ["fails", refusal(-1000), "unknown"],
])("replaces stops and lists orders while history %s", async (_, rewrite, status) => {
  const { exchange, rewrites, run, waiting } = await long();
  await run(exchange.setStops(symbol, { stopLoss: 59_000 }));
  rewrites[HISTORY] = rewrite;
  await run(exchange.setStops(symbol, STOPS));
  expect(waiting()).toEqual(BOTH);
  expect(await run(exchange.getOpenOrders({ symbol }))).toMatchObject([{ status }, { status }]);
});

describe("a coin that cannot be read", () => {
  it.each(['{"marginCoin":"EXUSD","positionVos":[]}', '{"marginCoin":"EXUSD"}'])(
    "hides no position if it is %s",
    async (row) => {
      const { exchange, rewrites, run, held } = await long();
      rewrites["/fapi/v1/account"] = adding(row);
      expect(await run(exchange.getPositions())).toHaveLength(1);
      await run(exchange.setStops(symbol, STOPS));
      await run(exchange.moveToPosition(symbol, 0));
      expect(held()).toEqual([]);
    },
  );

  it.each([
    '{"marginCoin":"USDT"}',
    '{"marginCoin":"USDT","totalPositionNormal":3,"positionVos":[]}',
    '{"marginCoin":"EXUSD","positionVos":[{"contractName":"E-BTC-USDT","positions":[{}]}]}',
    "7",
  ])("does not look flat if it is %s", async (row) => {
    const { exchange, rewrites, failure } = await long();
    rewrites["/fapi/v1/account"] = () => `{"account":[${row}]}`;
    for (const options of [{}, { symbol }])
      expect((await failure(exchange.getPositions(options))).kind).toBe("bad_reply");
  });
});

describe("a passing fault", () => {
  function once(fault: Rewrite): Rewrite {
    let count = 0;
    return (passOn, sent) => (count++ === 0 ? fault(passOn, sent) : passOn());
  }

  it("does not disable stops", async () => {
    const { exchange, run, failure, waiting } = await long({
      rewrites: { "/fapi/v1/conditionOrder": once(refusal(-1002)) },
    });
    expect((await failure(exchange.setStops(symbol, STOPS))).kind).toBe("auth");
    await run(exchange.setStops(symbol, STOPS));
    expect(waiting()).toEqual(BOTH);
  });

  it("does not hide the trigger list", async () => {
    const { exchange, engine, run } = await onBrand({
      rewrites: { "/fapi/v1/trigger_order_list": once(refusal(-1002)) },
    });
    engine.placeOrder(ENTRY);
    expect(await run(exchange.getOpenOrders({ symbol }))).toHaveLength(1);
  });

  it("on connecting does not leave the capabilities wrong", async () => {
    const down = () => refusal(-1000)();
    const paths = ["/fapi/v1/trigger_order_list", "/fapi/v1/get_user_transaction"];
    const { exchange, rewrites, wait } = await onBrand({
      brand: "bare",
      rewrites: Object.fromEntries(paths.map((path) => [path, down])),
    });
    for (const path of paths) delete rewrites[path];
    await wait(60_000);
    expect(exchange.capabilities).toMatchObject({
      leverage: false,
      ledger: false,
      streams: { trades: false },
    });
  });
});
