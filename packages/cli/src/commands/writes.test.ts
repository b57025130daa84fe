import { describe, expect, test, vi } from "vitest";
import { bid, ETHER, INVERSE, LINEAR, market, serve, start, WIRE_VENUES } from "../cli.fixture.js";

// The commands wait out each venue's lateness, and these simulators have none.
vi.mock("../lateness.js", () => ({
  latenessOf: () => ({ ordersMs: 100, positionsMs: 100 }),
}));

const isOpen = ({ status }: any) => status === "open" || status === "untriggered";

describe("flatten", () => {
  test.each(WIRE_VENUES)("closes one symbol, or all, with reduce-only orders on %s", async (venue) => {
    const { engine, cli } = await serve(venue);
    engine.placeOrder(market(INVERSE, "buy", 100));
    engine.placeOrder(market(ETHER, "sell", 50));
    expect((await cli("flatten", ETHER, "--yes")).code).toBe(0);
    expect(engine.positions()).toMatchObject([{ symbol: INVERSE }]);
    expect(await cli("flatten", "--yes")).toMatchObject({ code: 0, out: expect.stringContaining("Flat:") });
    expect(engine.positions()).toEqual([]);
    expect(engine.orders().slice(2)).toMatchObject([
      { side: "buy", reduceOnly: true },
      { side: "sell", reduceOnly: true },
    ]);
  });

  test.each(["bybit", "futuresopenapi"] as const)(
    "closes both legs of a hedge that nets to zero on %s",
    async (venue) => {
      const { engine, cli } = await serve(venue, { positionMode: "hedge" });
      engine.placeOrder(market(LINEAR, "buy", 0.5));
      engine.placeOrder(market(LINEAR, "sell", 0.5));
      const result = await cli("flatten", "--yes", "--json");
      expect(result.json()).toMatchObject({
        legs: [
          { side: "long", closed: "0.5" },
          { side: "short", closed: "0.5" },
        ],
        left: [],
      });
      expect(engine.positions()).toEqual([]);
    },
  );

  test("splits a position larger than an order may be, and leaves no dust", async () => {
    const limits = { base: "BTC", quote: "USDT", price: 100, minQuantity: 2, maxQuantity: 10 };
    const { engine, cli } = await serve("bybit", { markets: [limits] });
    for (const quantity of [10, 8, 3]) engine.placeOrder(market(LINEAR, "buy", quantity));
    expect((await cli("flatten", "--yes")).code).toBe(0);
    expect(
      engine
        .orders()
        .slice(3)
        .map(({ filled }) => String(filled)),
    ).toEqual(["10", "9", "2"]);
  });

  test("reports what a thin book leaves, and the orders that could open it again", async () => {
    const { engine, cli } = await serve("bybit");
    engine.placeOrder(market(INVERSE, "buy", 100));
    engine.placeOrder(bid(ETHER));
    engine.setBook(INVERSE, {
      bids: [{ price: 59_999, quantity: 30 }],
      asks: [{ price: 60_001, quantity: 30 }],
    });
    const { code, out } = await cli("flatten", "--yes");
    expect(code).toBe(1);
    expect(out).toMatch(
      /An order for 100 USD filled 30 USD.*Not flat.*long +70 USD .*1 open order could open/s,
    );
  });

  test("does not reverse a position that closed while it was asking", async () => {
    const { engine, file } = await serve("bybit");
    engine.placeOrder(market(INVERSE, "buy", 100));
    const flatten = start(["flatten", "-c", file], true);
    await flatten.shown("Close 1 position at market on bybit (http://127.0.0.1");
    engine.placeOrder(market(INVERSE, "sell", 100));
    flatten.stdin.write("y\n");
    expect((await flatten.done).code).toBe(0);
    expect([engine.positions(), engine.fills().length]).toEqual([[], 2]);
  });

  test("never claims to be flat when it cannot read the positions back", async () => {
    const { engine, faults, cli } = await serve("bybit");
    engine.placeOrder(market(INVERSE, "buy", 100));
    faults.set({
      rate: 1,
      kinds: ["error_before"],
      match: ({ path }) => path === "/v5/position/list" && engine.fills().length > 1,
    });
    const result = await cli("flatten", INVERSE, "--yes", "--json");
    expect([result.code, result.json()]).toMatchObject([1, { left: null, error: { kind: "unavailable" } }]);
  });
});

describe("cancel-all", () => {
  test.each(WIRE_VENUES)("cancels one symbol, or all, and leaves a position's stop on %s", async (venue) => {
    const { engine, cli } = await serve(venue);
    engine.placeOrder(market(INVERSE, "buy", 100));
    engine.setStops(INVERSE, { stopLoss: 50_000 });
    engine.placeOrder(bid(INVERSE));
    engine.placeOrder(bid(ETHER));
    expect((await cli("cancel-all", ETHER, "-y")).code).toBe(0);
    expect(engine.orders().filter(isOpen)).toHaveLength(2);
    expect(await cli("cancel-all", "-y")).toMatchObject({
      code: 0,
      out: expect.stringContaining("1 position stop"),
    });
    expect(engine.orders().filter(isOpen)).toMatchObject([{ positionStop: "stop_loss" }]);
  });

  test("lists what is still open when the venue refuses", async () => {
    const { engine, cli } = await serve("bybit", { credentials: { readOnly: true } });
    const { id } = engine.placeOrder(bid(INVERSE));
    const { code, out } = await cli("cancel-all", "--yes");
    expect(code).toBe(1);
    expect(out).toMatch(new RegExp(`10005.*Still open: 1 order.*${id}`, "s"));
  });
});

describe.each(["flatten", "cancel-all"])("%s changes nothing", (command) => {
  async function account(fields = {}) {
    const venue = await serve("bybit", {}, fields);
    venue.engine.placeOrder(market(INVERSE, "buy", 100));
    venue.engine.placeOrder(bid(INVERSE));
    return { ...venue, writes: () => venue.simulator.requests.filter(({ method }) => method === "POST") };
  }

  test.each([
    ["n\n", 1],
    ["\n", 1],
    ["yesterday\n", 1],
    ["", 1],
    [undefined, 130],
  ])("on the answer %j", async (answer, code) => {
    const { file, writes } = await account();
    const asking = start([command, "-c", file], true);
    await asking.shown("[y/N]");
    if (answer === undefined) asking.interrupt();
    else asking.stdin.end(answer);
    expect(await asking.done).toMatchObject({ code, out: "Nothing was changed.\n" });
    expect(writes()).toEqual([]);
  });

  test("without a terminal or --yes, or on a read-only config", async () => {
    const [piped, guarded] = [await account(), await account({ risk: { readOnly: true } })];
    expect(await piped.cli(command)).toMatchObject({ code: 2, err: expect.stringContaining("--yes") });
    expect(await guarded.cli(command, "-y")).toMatchObject({
      code: 2,
      err: expect.stringContaining("readOnly"),
    });
    expect([...piped.writes(), ...guarded.writes()]).toEqual([]);
  });
});
