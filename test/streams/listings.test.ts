import { describe, expect, test } from "vitest";
import { INVERSE, WIRE_VENUES } from "../support.js";
import { buy, collect } from "./support.js";
import { ids, MINUTE, openMeddled } from "./virtual-support.js";

const ETHER = "ETH/USD:ETH";
const LISTS = /instruments-info|symbols|contracts/;
const SOLANA = {
  base: "SOL",
  quote: "USD",
  settle: "SOL",
  price: "100",
  tickSize: "0.01",
  quantityStep: "1",
};

describe.each(WIRE_VENUES)("the whole account's streams on %s", (venue) => {
  async function watching() {
    const opened = await openMeddled(venue, { config: { streams: { pollMs: 5000 } } });
    const { exchange, engine, pass } = opened;
    const fills = collect(exchange.watchFills());
    const orders = collect(exchange.watchOrders());
    await pass(10_000);
    const expectWhole = () => {
      expect([fills.error, orders.error]).toEqual([undefined, undefined]);
      expect(ids(fills.values).sort()).toEqual(ids(engine.fills()).sort());
      const filled = orders.values.filter(({ status }) => status === "filled");
      expect(ids(filled).sort()).toEqual(
        engine
          .fills()
          .map(({ orderId }) => orderId)
          .sort(),
      );
    };
    return { ...opened, expectWhole };
  }

  test("find a market that is listed while they run", async () => {
    const { engine, pass, expectWhole } = await watching();
    const { symbol } = engine.addMarket(SOLANA);
    engine.deposit("SOL", "1000");
    engine.placeOrder({ ...buy(), symbol });
    await pass(6 * MINUTE);
    expectWhole();
  });

  test("go on when a market is delisted", async () => {
    const { exchange, engine, simulator, meddling, pass, expectWhole } = await watching();
    const { id } = exchange.market(ETHER);
    engine.placeOrder({ ...buy(), symbol: ETHER });
    await pass(MINUTE);
    const isKept = (row: unknown) => !JSON.stringify(row).includes(`"${id}"`);
    meddling.reply = async (request) => {
      if (`${request.url}${await request.clone().text()}`.includes(id))
        return new Response("", { status: 400 });
      if (!LISTS.test(request.url)) return undefined;
      const text = await (await simulator.fetch(request)).text();
      return Response.json(
        JSON.parse(text, (_, value) => (Array.isArray(value) ? value.filter(isKept) : value)),
      );
    };
    await pass(MINUTE);
    engine.placeOrder({ ...buy(), symbol: INVERSE });
    await pass(MINUTE);
    expectWhole();
  });
});
