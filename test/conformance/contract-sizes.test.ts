import { describe, expect, it } from "vitest";
import { failureOf, LINEAR, open } from "../support.js";

const symbol = "ADA/USDT:USDT";

function withContractOf(contractSize: string) {
  const ada = {
    base: "ADA",
    quote: "USDT",
    price: "0.5134",
    tickSize: "0.0001",
    quantityStep: "1",
    contractSize,
  };
  return open("futuresopenapi", { simulator: { markets: [ada] } });
}

describe("quantities on a venue that trades in contracts", () => {
  it.each([
    ["1", "120"],
    ["10", "12"],
  ])("holds 120 ADA where a contract is %s ADA", async (contractSize, volume) => {
    const { exchange, simulator, engine } = await withContractOf(contractSize);
    await exchange.placeOrder({ symbol, side: "buy", type: "market", quantity: 120 });

    const sent = JSON.parse(simulator.requests.findLast(({ method }) => method === "POST")!.body);
    // The best ask is 0.5135, and 1% above it, rounded down, is 0.5186.
    expect(sent).toMatchObject({ volume, type: "LIMIT", timeInForce: "IOC", price: "0.5186", open: "OPEN" });
    expect(String(engine.positions()[0]?.quantity)).toBe("120");
    expect(String(await exchange.getNetPosition(symbol))).toBe("120");
  });

  it("refuses 12 ADA where a contract is 10, and sends no order", async () => {
    const { exchange, simulator } = await withContractOf("10");
    const error = await failureOf(exchange.placeOrder({ symbol, side: "buy", type: "market", quantity: 12 }));
    expect(error.message).toBe(
      "quantity 12 is off the grid of ADA/USDT:USDT, whose step is 10. Nearest valid: 10 or 20.",
    );
    expect(simulator.requests.filter(({ path }) => path.endsWith("/order"))).toEqual([]);
  });

  it("bounds a market order by maxSlippage", async () => {
    const { exchange, engine } = await open("futuresopenapi", { config: { maxSlippage: "0.001" } });
    const asks = [60_000, 60_060, "60060.1"].map((price) => ({ price, quantity: 1 }));
    engine.setBook(LINEAR, { bids: [], asks });
    const order = await exchange.placeOrder({ symbol: LINEAR, side: "buy", type: "market", quantity: 3 });
    expect(String((await exchange.waitForOrder(order)).filled)).toBe("2");
  });
});

describe.each(["bybit", "bybit-legacy", "futuresopenapi"] as const)("a limit order on %s", (venue) => {
  it("is one request", async () => {
    const { exchange, simulator } = await open(venue);
    const before = simulator.stats.requests;
    await exchange.placeOrder({
      symbol: "BTC/USD:BTC",
      side: "buy",
      type: "limit",
      quantity: 100,
      price: 50_000,
    });
    expect(simulator.stats.requests - before).toBe(1);
  });
});
