import { describe, expect, it } from "vitest";
import { buy, play, type Scene } from "../late/support.js";
import { collect } from "../streams/support.js";
import { failureOf, INVERSE } from "../support.js";
import { DAY } from "./support.js";

const NEW = "NEW/USD:NEW";
const SPEC = { base: "NEW", quote: "USD", settle: "NEW", price: 4 };
const bid = (price: string) => ({ ...buy(100), type: "limit", price }) as const;

describe.each(["bybit", "bybit-legacy"] as const)("on %s, after connecting,", (venue) => {
  const options = { lag: undefined, simulator: { balances: { BTC: 10, NEW: 1000 } } };
  const scene = (body: (scene: Scene) => Promise<unknown>) => () => play(venue, options, body);

  it(
    "a finer tick is taken by the first order that needs it",
    scene(async ({ exchange, engine }) => {
      engine.changeMarket(INVERSE, { tickSize: "0.01" });
      await exchange.placeOrder(bid("50000.01"));
      expect(engine.openOrders().map(({ price }) => String(price))).toEqual(["50000.01"]);
      expect(String(exchange.market(INVERSE).tickSize)).toBe("0.01");
    }),
  );

  it(
    "a finer tick is taken by an amendment and by a stop",
    scene(async ({ exchange, engine }) => {
      await exchange.moveToPosition(INVERSE, 100);
      const order = await exchange.placeOrder(bid("50000"));
      engine.changeMarket(INVERSE, { tickSize: "0.05" });
      await exchange.amendOrder(order, { price: "50000.05" });
      engine.changeMarket(INVERSE, { tickSize: "0.01" });
      await exchange.setStops(INVERSE, { stopLoss: "55000.01" });
      expect(String(engine.order({ id: order.id })?.price)).toBe("50000.05");
      expect(String(engine.positions()[0]?.stopLoss)).toBe("55000.01");
    }),
  );

  it(
    "a coarser tick is learnt from the first refusal, and an order on the old one is still canceled",
    scene(async ({ exchange, engine, time }) => {
      const old = await exchange.placeOrder(bid("50000.1"));
      engine.changeMarket(INVERSE, { tickSize: "0.5" });
      const refused = await failureOf(exchange.placeOrder(bid("50000.3")));
      expect(refused).toMatchObject({ kind: "invalid_request", code: "10001" });
      await time.sleep(100);
      expect(String(exchange.market(INVERSE).roundPrice("50000.3", "down"))).toBe("50000");
      await exchange.cancelOrder(old);
      expect(engine.openOrders()).toEqual([]);
    }),
  );

  it(
    "a lower cap is learnt from the first refusal, and the move is then split",
    scene(async ({ exchange, engine }) => {
      engine.changeMarket(INVERSE, { maxQuantity: 600, maxMarketQuantity: 600 });
      await exchange.moveToPosition(INVERSE, 1000);
      expect(engine.fills().map(({ quantity }) => String(quantity))).toEqual(["600", "400"]);
    }),
  );

  it(
    "the close of a position that is off a new step is left to the venue to judge",
    scene(async ({ exchange, engine }) => {
      await exchange.moveToPosition(INVERSE, 105);
      engine.changeMarket(INVERSE, { quantityStep: 10 });
      await exchange.reloadMarkets();
      expect((await failureOf(exchange.moveToPosition(INVERSE, 0))).code).toBe("10001");
    }),
  );

  it(
    "a paused contract refuses orders, shows what it holds, and lets halt cancel",
    scene(async ({ exchange, engine, time }) => {
      await exchange.moveToPosition(INVERSE, 100);
      await exchange.placeOrder(bid("50000"));
      engine.changeMarket(INVERSE, { active: false });
      const code = venue === "bybit" ? "110074" : "10001";
      expect((await failureOf(exchange.placeOrder(bid("50000")))).code).toBe(code);
      await time.sleep(3_601_000);
      expect(exchange.market(INVERSE).active).toBe(false);
      expect((await failureOf(exchange.placeOrder(bid("50000")))).message).toContain("not open for trading");
      // A close is not stopped here, so it gets the venue's own answer.
      expect((await failureOf(exchange.moveToPosition(INVERSE, 0))).code).toBe(code);
      expect(String(await exchange.getNetPosition(INVERSE))).toBe("100");
      await exchange.halt();
      expect(engine.openOrders()).toEqual([]);
    }),
  );

  it(
    "a paused contract takes the first order after it resumes",
    scene(async ({ exchange, engine, net }) => {
      engine.changeMarket(INVERSE, { active: false });
      await exchange.reloadMarkets();
      engine.changeMarket(INVERSE, { active: true });
      await exchange.moveToPosition(INVERSE, 100);
      expect([net(), exchange.market(INVERSE).active]).toEqual(["100", true]);
    }),
  );

  it(
    "a contract is opened and closed in pre-market trading, and goes on after its launch",
    scene(async ({ exchange, engine }) => {
      engine.addMarket({ ...SPEC, base: "PRE", settle: "PRE", phase: "continuous" });
      engine.deposit("PRE", 1000);
      await exchange.moveToPosition("PRE/USD:PRE", 100);
      engine.changeMarket("PRE/USD:PRE", { phase: null });
      await exchange.moveToPosition("PRE/USD:PRE", 0);
      expect(engine.fills().map(({ side }) => side)).toEqual(["buy", "sell"]);
    }),
  );

  it(
    "a delisting reaches the streams, and leaves the fills to be read",
    scene(async ({ exchange, engine, time }) => {
      engine.addMarket(SPEC);
      await exchange.moveToPosition(NEW, 100);
      await exchange.placeOrder({ ...bid("3"), symbol: NEW });
      await time.sleep(5000);
      const [fills, positions] = [collect(exchange.watchFills()), collect(exchange.watchPositions())];
      const orders = collect(exchange.watchOrders());
      await time.sleep(10_000);
      engine.setPrice(NEW, 5);
      engine.delistMarket(NEW);
      await exchange.reloadMarkets();
      await time.sleep(30_000);
      expect([fills.error, positions.error, orders.error]).toEqual([undefined, undefined, undefined]);
      expect(fills.values.map(({ side, price, fee }) => `${side} ${price} ${fee}`)).toEqual(["sell 5 0"]);
      expect(positions.values.at(-1)).toEqual([]);
      expect(orders.values).toContainEqual(expect.objectContaining({ type: "limit", status: "canceled" }));
      expect(await exchange.getFills({ symbol: NEW })).toMatchObject([{ side: "buy" }, { side: "sell" }]);
      expect(await exchange.moveToPosition(NEW, 0)).toEqual([]);
    }),
  );

  it(
    "the first ten candles of a new contract come from a year before its listing",
    scene(async ({ exchange, engine, simulator }) => {
      const listedAt = engine.now() - (engine.now() % DAY) - 30 * DAY;
      engine.addMarket({ ...SPEC, listedAt });
      const candles = await exchange.getCandles(NEW, {
        interval: "1m",
        since: listedAt - 365 * DAY,
        limit: 10,
      });
      expect(candles.map(({ time }) => (time - listedAt) / 60_000)).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
      expect(simulator.requests.filter(({ path }) => path.includes("kline")).length).toBeLessThanOrEqual(5);
    }),
  );
});
