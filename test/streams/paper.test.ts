import { connect } from "perpkit";
import { createSimulator } from "perpkit/simulator";
import { describe, expect, onTestFinished, test } from "vitest";
import { INVERSE, WIRE_VENUES } from "../support.js";
import { bookOf, buy, collect, pricesOf, until } from "./support.js";

// Some sizes below are part of one of Binance's contracts.
describe.each(WIRE_VENUES.filter((venue) => venue !== "binance"))(
  "paper that follows %s with no keys",
  (venue) => {
    async function following() {
      const simulator = createSimulator();
      const server = await simulator.listen();
      onTestFinished(() => server.close());
      simulator.engine.setBook(INVERSE, bookOf(["59990"], ["60010", "60020"]));
      const exchange = await connect({
        venue: "paper",
        follow: { venue, baseUrl: server.config(venue).baseUrl, streams: { pollMs: 20 } },
      });
      onTestFinished(() => exchange.close());
      const fills = collect(exchange.watchFills());
      const filled = (...texts: string[]) =>
        until(() =>
          expect(fills.values.map(({ quantity, price }) => `${quantity} at ${price}`)).toEqual(texts),
        );
      return { simulator, exchange, filled };
    }

    test("fills against that venue's book, and sends it no order", async () => {
      const { simulator, exchange, filled } = await following();
      expect(pricesOf((await exchange.watchOrderBook(INVERSE).next()).value)).toBe("59990 | 60010 60020");
      await exchange.placeOrder(buy(undefined, "150"));
      await filled("100 at 60010", "50 at 60020");
      expect(simulator.requests.filter(({ method }) => method !== "GET")).toEqual([]);

      await exchange.close();
      await until(() => expect(simulator.stats.openSockets).toBe(0));
    });

    test("fills a resting order when the market reaches it, across a reconnection", async () => {
      const { simulator, exchange, filled } = await following();
      await exchange.placeOrder(buy("59000"));
      simulator.faults.dropConnections();
      simulator.engine.setPrice(INVERSE, "58900");
      await filled("100 at 59000");
    });
  },
);
