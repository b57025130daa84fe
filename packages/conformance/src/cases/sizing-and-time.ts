import { expectFailure, expectFields, type Group } from "../harness.js";
import { expect } from "../vitest.js";

export const sizingAndTimeCases: Group = (test, { symbol, either }) => {
  test("takes an order that quantityFor has sized", {}, async ({ exchange, engine, inBook }) => {
    // Each value is a cent more than three lots are worth, and no venue's step is as fine as that.
    const [notional, expected] = [either("15000.01", "3000.01"), either("0.3", "3000")];
    const quantity = exchange.market(symbol).quantityFor(notional, "50000");
    await exchange.placeOrder({ symbol, side: "buy", type: "limit", price: "50000", quantity });
    await inBook();
    expectFields(engine.openOrders(), [{ quantity: expected }]);
  });

  test("tells the venue's time, and not this machine's", {
    before: (engine) => engine.advance(3_600_000),
  }, async ({ exchange, engine }) => {
    const told = exchange.now();
    const behindMs = engine.now() - told;
    // Two readings of a real clock can be rounded a millisecond apart.
    expect(behindMs).toBeGreaterThanOrEqual(-1);
    expect(behindMs).toBeLessThan(10_000);
  });

  test("sleeps until its time has moved by as much", {}, async ({ exchange }) => {
    for (const ms of [0, 0.5, 25]) {
      const start = exchange.now();
      await exchange.sleep(ms);
      expect(exchange.now() - start).toBeGreaterThanOrEqual(ms);
    }
    await expectFailure(exchange.sleep(-1), "invalid_request", /milliseconds/);
  });

  test("ends a sleep on an abort or a close", {}, async ({ exchange, after }) => {
    const controller = new AbortController();
    after(5, () => controller.abort());
    await expectFailure(exchange.sleep(2 ** 32, { signal: controller.signal }), "aborted", /signal/);
    after(5, () => void exchange.close());
    await expectFailure(exchange.sleep(2 ** 32), "aborted", /closed/);
  });
};
