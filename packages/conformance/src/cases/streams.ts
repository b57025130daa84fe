import { type Capabilities, isFinal, type Stream, type StreamName } from "@perpkit/core";
import { expectFailure, expectFields, type Group, readUntil, type Setup, type Stage } from "../harness.js";
import { expect } from "../vitest.js";

function streaming(name: StreamName): Setup {
  return { needs: ({ streams }: Capabilities) => streams[name] };
}

/** Public trades and candles have no first value to wait for, so an action is repeated until one comes. */
async function repeatUntil<A>(
  after: Stage["after"],
  stream: Stream<A>,
  act: () => void,
  passes: (value: A) => unknown,
): Promise<A | undefined> {
  const repeat = (): void => {
    cancel = after(25, repeat);
    act();
  };
  let cancel = after(25, repeat);
  try {
    return (await readUntil(stream, passes)).at(-1);
  } finally {
    cancel();
  }
}

export const streamCases: Group = (test, { symbol, other, settle, lots, either }) => {
  test(
    "streams books that do not change once handed out",
    streaming("orderBook"),
    async ({ exchange, engine }) => {
      const books = exchange.watchOrderBook(symbol, { depth: 2 });
      const first = (await books.next()).value;
      engine.setPrice(symbol, "61000");
      const later = await readUntil(books, ({ bids }) => bids[0]?.price.eq("60999.9"));
      const quantity = lots(10);
      expectFields(later.at(-1), {
        symbol,
        asks: [
          { price: "61000.1", quantity },
          { price: "61000.2", quantity },
        ],
      });
      expectFields(first, {
        bids: [
          { price: "59999.9", quantity },
          { price: "59999.8", quantity },
        ],
      });
    },
  );

  test("streams whole tickers", streaming("ticker"), async ({ exchange, engine, ifReported }) => {
    const tickers = exchange.watchTicker(symbol);
    expectFields((await tickers.next()).value, { symbol, last: "60000", bid: "59999.9", ask: "60000.1" });
    engine.setPrice(symbol, "61000");
    const later = await readUntil(tickers, ({ last, bid }) => last?.eq("61000") && bid?.eq("60999.9"));
    expectFields(later.at(-1), { symbol, ask: "61000.1", low: ifReported("ticker.low", "60000") });
  });

  test("streams public trades", streaming("trades"), async ({ exchange, engine, after }) => {
    const buy = (): void => {
      engine.setPrice(symbol, "60000");
      engine.placeOrder({ symbol, side: "buy", type: "market", quantity: lots(2) });
    };
    const trade = await repeatUntil(after, exchange.watchTrades(symbol), buy, ({ price }) =>
      price.eq("60000.1"),
    );
    expectFields(trade, { symbol, side: "buy", quantity: lots(2) });
  });

  test(
    "streams the forming candle",
    streaming("candles"),
    async ({ exchange, engine, capabilities, after }) => {
      const [interval = "1m"] = capabilities.candleIntervals;
      let price = 61_000;
      const candle = await repeatUntil(
        after,
        exchange.watchCandles(symbol, { interval }),
        () => engine.setPrice(symbol, ++price),
        ({ close }) => close.gt(61_000),
      );
      expect(candle?.high.eq(candle.close)).toBe(true);
      expect((candle?.time ?? 1) % 60_000).toBe(0);
    },
  );

  test(
    "streams the orders that are open, then each change in order",
    streaming("orders"),
    async ({ exchange, engine, rest }) => {
      const { id } = await rest("buy", 10, "50000");
      const orders = exchange.watchOrders();
      expectFields((await orders.next()).value, { id, status: "open" });
      engine.trade(symbol, { side: "sell", price: "50000", quantity: lots(4) });
      expectFields((await orders.next()).value, { id, status: "partially_filled", filled: lots(4) });
      engine.setPrice(symbol, "50000");
      expectFields((await orders.next()).value, { id, status: "filled", filled: lots(10) });
    },
  );

  test("streams an order that came and went between two looks", {
    needs: (can) => can.streams.orders && can.orderHistory,
  }, async ({ exchange, engine }) => {
    const orders = exchange.watchOrders();
    engine.placeOrder({ ...other, side: "buy", type: "market" });
    expectFields((await readUntil(orders, isFinal)).at(-1), {
      symbol: other.symbol,
      status: "filled",
      filled: other.quantity,
    });
  });

  test(
    "streams each fill once, from the moment it is asked",
    streaming("fills"),
    async ({ exchange, engine, market }) => {
      const fills = exchange.watchFills({ symbol });
      engine.placeOrder({ ...other, side: "buy", type: "market" });
      for (const count of [1, 2, 3]) await market("buy", count);
      const early = await readUntil(fills, ({ quantity }) => quantity.eq(lots(3)));
      await market("sell", 4);
      const all = [...early, ...(await readUntil(fills, ({ side }) => side === "sell"))];
      expect(all.map(({ quantity }) => String(quantity)).sort()).toEqual([1, 2, 3, 4].map(lots));
    },
  );

  test(
    "streams fills of any market, and from an earlier time",
    streaming("fills"),
    async ({ exchange, engine }) => {
      engine.placeOrder({ ...other, side: "buy", type: "market" });
      expectFields((await exchange.watchFills({ since: engine.now() - 60_000 }).next()).value, other);
    },
  );

  test(
    "streams the open legs, through a flip and back to flat",
    streaming("positions"),
    async ({ exchange, market }) => {
      const positions = exchange.watchPositions();
      expect((await positions.next()).value).toEqual([]);
      await market("buy", 1);
      expectFields((await readUntil(positions, (legs) => legs.length)).at(-1), [
        { symbol, side: "long", quantity: lots(1), entryPrice: "60000.1" },
      ]);
      await market("sell", 3);
      expectFields((await readUntil(positions, (legs) => legs.some(({ side }) => side === "short"))).at(-1), [
        { side: "short", quantity: lots(2) },
      ]);
      await market("buy", 2);
      await readUntil(positions, (legs) => legs.length === 0);
    },
  );

  test("streams the account", {
    ...streaming("account"),
    simulator: { balances: { [settle]: "100000" } },
  }, async ({ exchange, enter }) => {
    const accounts = exchange.watchAccount();
    expectFields((await accounts.next()).value, { balances: [{ currency: settle, total: "100000" }] });
    await enter("buy", 10, "50000");
    const later = await readUntil(accounts, ({ balances }) => balances[0]?.total.lt("100000"));
    expectFields(later.at(-1), { balances: [{ total: either("99990", "99999.99996") }] });
  });

  test("ends a stream on break, on abort and on close", streaming("orderBook"), async ({ exchange }) => {
    const controller = new AbortController();
    const [broken, aborted, closed] = [undefined, controller.signal, undefined].map((signal) =>
      exchange.watchOrderBook(symbol, { signal }),
    );
    for await (const _ of broken ?? []) break;
    await aborted?.next();
    controller.abort();
    await closed?.next();
    expect([(await broken?.next())?.done, (await aborted?.next())?.done]).toEqual([true, true]);
    await exchange.close();
    expect((await closed?.next())?.done).toBe(true);
  });

  test("throws bad input from the first read", streaming("ticker"), async ({ exchange }) => {
    await expectFailure(exchange.watchTicker("NO/SUCH:THING").next(), "invalid_request", /Unknown symbol/);
  });
};
