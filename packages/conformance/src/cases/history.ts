import { Decimal } from "@perpkit/core";
import { expectFields, type Group } from "../harness.js";
import { expect } from "../vitest.js";

const DAY = 86_400_000;

export const historyCases: Group = (test, { symbol, other, settle, lots, either }) => {
  test("lists fills with their fees", { needs: ({ fills }) => fills }, async ({
    exchange,
    engine,
    enter,
    market,
  }) => {
    const maker = await enter("buy", 4, "50000");
    engine.setPrice(symbol, "62500.1");
    const taker = await market("sell", 1);
    // 0.02% of 20000 USDT or 0.08 BTC, then 0.055% of 6250 USDT or 0.016 BTC.
    expectFields(await exchange.getFills({ symbol }), [
      {
        orderId: maker.id,
        symbol,
        side: "buy",
        price: "50000",
        quantity: lots(4),
        liquidity: "maker",
        fee: either("4", "0.000016"),
        feeCurrency: settle,
      },
      {
        orderId: taker.id,
        symbol,
        side: "sell",
        price: "62500",
        quantity: lots(1),
        liquidity: "taker",
        fee: either("3.4375", "0.0000088"),
      },
    ]);
  });

  test("narrows fills by symbol and by count", { needs: ({ fills }) => fills }, async ({
    exchange,
    engine,
    market,
  }) => {
    const since = engine.now() - 60_000;
    for (const count of [1, 2, 3]) await market("buy", count);
    engine.advance(1000);
    engine.placeOrder({ ...other, side: "buy", type: "market" });
    const sized = (...counts: number[]): object[] =>
      counts.map((count) => ({ symbol, quantity: lots(count) }));
    expectFields(await exchange.getFills(), [...sized(1, 2, 3), other]);
    expectFields(await exchange.getFills({ symbol, limit: 2 }), sized(2, 3));
    expectFields(await exchange.getFills({ symbol, since, limit: 2 }), sized(1, 2));
  });

  // 24 fills a day, on every day of a month but those of its second week.
  const start = Math.floor(Date.now() / 1000) * 1000 - 30 * DAY;
  const days = Array.from({ length: 30 }, (_, day) => day).filter((day) => day < 7 || day >= 14);
  test("reads a month of fills with an empty week: all of them, once each", {
    needs: ({ fills }) => fills,
    simulator: { clock: () => start },
    before(engine) {
      for (let day = 0; day < 30; day++) {
        for (let count = 0; count < 24 && days.includes(day); count++) {
          engine.placeOrder({ symbol, side: count % 2 ? "sell" : "buy", type: "market", quantity: lots(1) });
        }
        engine.setPrice(symbol, "60000");
        engine.advance(DAY);
      }
    },
  }, async ({ exchange }) => {
    const timesOf = async (since: number, until?: number): Promise<number[]> =>
      (await exchange.getFills({ symbol, since, until })).map(({ time }) => time);
    const expected = (wanted: number[]): number[] =>
      wanted.flatMap((day) => Array<number>(24).fill(start + day * DAY));
    expect(await timesOf(start)).toEqual(expected(days));
    expect(await timesOf(start + 6 * DAY, start + 15 * DAY)).toEqual(expected([6, 14]));
    expect(await timesOf(start + 28 * DAY)).toEqual(expected([28, 29]));
  });

  test("lists finished orders only", { needs: ({ orderHistory }) => orderHistory }, async ({
    exchange,
    engine,
    limit,
    market,
  }) => {
    const filled = await market("buy", 1);
    const canceled = await limit("buy", 2, "50000");
    await exchange.cancelOrder(canceled);
    await limit("buy", 3, "50000");
    for (let count = 0; count < 120; count++)
      engine.placeOrder({
        symbol,
        side: "buy",
        type: "limit",
        quantity: lots(1),
        price: "50000",
        timeInForce: "ioc",
      });
    expectFields(await exchange.getOrderHistory({ symbol }), [
      { id: filled.id, status: "filled", type: "market", filled: lots(1) },
      { id: canceled.id, status: "canceled", clientOrderId: canceled.clientOrderId, quantity: lots(2) },
      ...Array<object>(120).fill({ status: "canceled", timeInForce: "ioc" }),
    ]);
  });

  test("tells funding from fills, and received from paid", {
    needs: (can) => can.fundingPayments && can.fills,
  }, async ({ exchange, engine, enter }) => {
    await enter("buy", 10, "50000");
    engine.settleFunding(symbol, "0.0001");
    engine.advance(1000);
    engine.settleFunding(symbol, "-0.0003");
    // The rate times 50000 USDT, or times 0.2 BTC. A long pays when it is positive.
    expectFields(await exchange.getFundingPayments({ symbol }), [
      { symbol, currency: settle, amount: either("-5", "-0.00002") },
      { symbol, currency: settle, amount: either("15", "0.00006") },
    ]);
    expect(await exchange.getFills({ symbol })).toHaveLength(1);
  });

  test("reports closed profit after fees", { needs: ({ closedPnl }) => closedPnl }, async ({
    exchange,
    enter,
  }) => {
    await enter("buy", 10, "50000");
    await enter("sell", 10, "62500");
    // 12500 − 10 − 12.5, or 0.04 − 0.00004 − 0.000032.
    const pnl = either("12477.5", "0.039928");
    expectFields(await exchange.getClosedPnl({ symbol }), [
      { symbol, side: "long", quantity: lots(10), entryPrice: "50000", pnl, currency: settle },
    ]);
  });

  test("keeps a ledger that adds up to the balance", {
    needs: ({ ledger }) => ledger,
    simulator: { balances: {} },
  }, async ({ exchange, engine, enter }) => {
    engine.deposit(settle, either("100000", "2"));
    await enter("buy", 10, "50000");
    engine.settleFunding(symbol, "0.0001");
    await enter("sell", 10, "62500");
    engine.withdraw(settle, either("1000", "0.5"));

    const ledger = await exchange.getLedger();
    const sum = (entries: typeof ledger): string => String(Decimal.sum(entries.map(({ amount }) => amount)));
    const ofType = (type: string): string => sum(ledger.filter((entry) => entry.type === type));
    const transfers = ledger.filter(({ type }) => type === "transfer").map(({ amount }) => String(amount));
    const moved = exchange.capabilities.ledgerDeposits
      ? [ofType("deposit"), ofType("withdrawal")]
      : transfers;
    expect(moved).toEqual(either(["100000", "-1000"], ["2", "-0.5"]));
    // Some venues book funding as part of realized profit, so only the sum of the two is the same everywhere.
    expect(String(Decimal.from(ofType("trade")).add(ofType("funding")))).toBe(either("12472.5", "0.039908"));
    const total = either("111472.5", "1.539908");
    expect(sum(await exchange.getLedger({ wallet: "trading" }))).toBe(total);
    expectFields((await exchange.getAccount()).balances, [{ total }]);
  });
};
