import { expectFields, type Group } from "../harness.js";

export const accountCases: Group = (test, { symbol, settle, either }) => {
  const simulator = { balances: { [settle]: either("100000", "2") } };

  test("reports a balance at rest", { simulator }, async ({ exchange, ifReported }) => {
    const total = either("100000", "2");
    const equity = ifReported("balance.equity", total);
    const unrealizedPnl = ifReported("balance.unrealizedPnl", "0");
    expectFields(await exchange.getAccount(), {
      balances: [{ currency: settle, total, available: total, equity, unrealizedPnl }],
    });
  });

  for (const marginMode of ["cross", "isolated"] as const) {
    test(`counts fees, ${marginMode} margin and unrealized profit`, {
      simulator: { ...simulator, marginMode },
    }, async ({ exchange, engine, enter, limit, ifReported }) => {
      await enter("buy", 10, "50000");
      engine.setPrice(symbol, "62500");
      await limit("buy", 10, "40000");
      // Linear: a fee of 10, margins of 5000 and 4000, and a profit of 12500.
      // Inverse: a fee of 0.00004, margins of 0.02 and 0.025, and a profit of 0.04.
      const linear = { total: "99990", available: "90990", unrealizedPnl: "12500", equity: "112490" };
      const inverse = { total: "1.99996", available: "1.95496", unrealizedPnl: "0.04", equity: "2.03996" };
      const expected = either(linear, inverse);
      const equity = ifReported("balance.equity", expected.equity);
      const unrealizedPnl = ifReported("balance.unrealizedPnl", expected.unrealizedPnl);
      expectFields((await exchange.getAccount()).balances, [{ ...expected, equity, unrealizedPnl }]);
    });
  }
};
