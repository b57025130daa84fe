// What the reply to a trigger's cancel does and does not prove.

import { describe, expect, it } from "vitest";
import type { Rewrite } from "../adapters/support.js";
import { BUY, ENTRY, onBrand, refusal, symbol } from "./support.js";

const CANCEL = "/fapi/v1/cancel";
const ACK = '{"code":"0","msg":"success","data":null}';
/** Once it has fired, it rests. */
const RESTING = { ...ENTRY, price: 60_500 } as const;

/** Acknowledges the cancel of any order that there has been. */
const queueing: Rewrite = async (passOn, sent) => {
  const reply = await passOn();
  return sent.includes('"orderId":"1"') ? reply : ACK;
};

describe.each([
  ["bare", CANCEL],
  ["chainup", "/fapi/v1/cancel_trigger_order"],
] as const)("on %s, a trigger that fires just before its cancel is acknowledged", (brand, path) => {
  async function justFired(request: typeof ENTRY | typeof RESTING) {
    const venue = await onBrand({ brand, lag: { ordersMs: 3000 }, rewrites: { [path]: queueing } });
    const order = await venue.run(venue.exchange.placeOrder(request));
    await venue.wait(10_000);
    venue.engine.setPrice(symbol, 61_000);
    return { ...venue, order };
  }

  it("leaves no order behind a halt", async () => {
    const { exchange, engine, run } = await justFired(RESTING);
    await run(exchange.halt());
    expect(engine.openOrders()).toEqual([]);
  });

  it("is reported as filled", async () => {
    const { exchange, run, order } = await justFired(ENTRY);
    await run(exchange.cancelOrder(order));
    expect((await run(exchange.waitForOrder(order))).status).toBe("filled");
  });
});

it.each(["bare", "chainup"] as const)(
  "shows a trigger near the price as canceling at first on %s",
  async (brand) => {
    const { exchange, run } = await onBrand({ brand });
    const order = await run(
      exchange.placeOrder({ ...ENTRY, trigger: { price: 60_100, direction: "rising" } }),
    );
    await run(exchange.cancelOrder(order));
    expect((await run(exchange.getOrder(order))).status).toBe("canceling");
    expect((await run(exchange.waitForOrder(order))).status).toBe("canceled");
  },
);

describe.each([
  ["-2013", refusal(-2013)],
  ["-1145", refusal(-1145)],
  ["-1164", refusal(-1164)],
  ["an acknowledgement", () => ACK],
])("where cancel does nothing, and answers any id with %s,", (_, reply) => {
  const ignoring = () => onBrand({ brand: "bare", rewrites: { [CANCEL]: reply } });

  it("one halt names the trigger, which stays unknown", async () => {
    const { exchange, run, failure } = await ignoring();
    const order = await run(exchange.placeOrder(ENTRY));
    expect((await failure(exchange.halt())).message).toContain(
      `${order.id} may have gone, or may still wait`,
    );
    await run(exchange.halt());
    expect((await run(exchange.getOrder(order))).status).toBe("unknown");
    expect(await run(exchange.getOpenOrders({ symbol }))).toEqual([]);
  });

  it("setStops warns of the old stop, and sets both new ones", async () => {
    const { exchange, run, failure, waiting } = await ignoring();
    await run(exchange.placeOrder(BUY));
    await run(exchange.setStops(symbol, { stopLoss: 59_000 }));
    const error = await failure(exchange.setStops(symbol, { stopLoss: 58_000, takeProfit: 65_000 }));
    expect(error.kind).toBe("outcome_unknown");
    expect(waiting().slice(1)).toEqual(["stop_loss 0.1 at 58000", "take_profit 0.1 at 65000"]);
  });
});

describe("on a bare brand", () => {
  it("a stop that has gone unseen fails one setStops, and not the next", async () => {
    const { exchange, engine, run, wait, failure, waiting } = await onBrand({ brand: "bare" });
    await run(exchange.placeOrder(BUY));
    await run(exchange.setStops(symbol, { stopLoss: 59_000 }));
    await wait(10_000);
    engine.cancelOrder(engine.openOrders()[0]!);
    const stops = { stopLoss: 58_000, takeProfit: 65_000 };
    expect((await failure(exchange.setStops(symbol, stops))).kind).toBe("outcome_unknown");
    await run(exchange.setStops(symbol, stops));
    expect(waiting()).toEqual(["stop_loss 0.1 at 58000", "take_profit 0.1 at 65000"]);
  });

  it("a trigger that has gone is known to be canceled once cancel has taken another", async () => {
    const { exchange, engine, run, wait } = await onBrand({ brand: "bare" });
    await run(exchange.cancelOrder(await run(exchange.placeOrder(ENTRY))));
    const order = await run(exchange.placeOrder(ENTRY));
    await wait(10_000);
    engine.cancelOrder({ symbol, id: order.id });
    await run(exchange.halt());
    expect((await run(exchange.getOrder(order))).status).toBe("canceled");
  });

  it("a cancel whose reply is lost does not fail every halt", async () => {
    const { exchange, faults, run, failure } = await onBrand({ brand: "bare" });
    const order = await run(exchange.placeOrder(ENTRY));
    faults.next("reset_after", { match: `POST ${CANCEL} ` });
    expect((await failure(exchange.cancelOrder(order))).kind).toBe("outcome_unknown");
    await run(exchange.halt());
  });
});
