import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test, vi } from "vitest";
import { bid, ETHER, INVERSE, LINEAR, market, serve, start, WIRE_VENUES } from "../cli.fixture.js";

// The real bounds, scaled down.
vi.mock("../lateness.js", () => ({
  latenessOf: ({ lateness }: any) =>
    lateness.positionsMs > lateness.ordersMs
      ? { ordersMs: 1000, positionsMs: 4000 }
      : { ordersMs: 1500, positionsMs: 1500 },
}));

const LAG_MS = 1000;
const lagOn = (venue: string) => ({ positionsMs: venue === "futuresopenapi" ? 3000 : LAG_MS });
const failing = (match: (request: any) => boolean) => ({ rate: 1, kinds: ["error_before" as const], match });
const isInverseList = (path: string) => (request: any) =>
  request.path === path && String(request.query).includes("category=inverse");

describe.each(WIRE_VENUES)("flatten, when %s shows positions late,", (venue) => {
  test("closes one that is not shown yet", async () => {
    const { engine, cli } = await serve(venue, { lag: lagOn(venue) });
    engine.placeOrder(market(INVERSE, "buy", 100));
    const result = await cli("flatten", "--yes", "--json");
    expect([result.code, result.json()]).toMatchObject([0, { legs: [{ closed: "100" }], left: [] }]);
    expect(engine.positions()).toEqual([]);
  });

  test.each([
    ["grown", "buy", 200, "300"],
    ["shrunk", "sell", 70, "30"],
  ] as const)("closes all of one that has %s", async (_, side, quantity, closed) => {
    const lag = lagOn(venue);
    const { engine, cli } = await serve(venue, { lag });
    engine.placeOrder(market(INVERSE, "buy", 100));
    await sleep(lag.positionsMs);
    engine.placeOrder(market(INVERSE, side, quantity));
    const result = await cli("flatten", "--yes", "--json");
    expect([result.code, result.json()]).toMatchObject([0, { legs: [{ closed }], left: [] }]);
    expect(engine.positions()).toEqual([]);
  });
});

describe("flatten", () => {
  test("closes both legs of a hedge that is not shown yet", async () => {
    const { engine, cli } = await serve("futuresopenapi", {
      positionMode: "hedge",
      lag: { positionsMs: 3000 },
    });
    engine.placeOrder(market(INVERSE, "buy", 100));
    engine.placeOrder(market(INVERSE, "sell", 100));
    expect(engine.positions()).toHaveLength(2);
    expect([(await cli("flatten", "--yes")).code, engine.positions()]).toEqual([0, []]);
  });

  test("closes what the fills show before the positions do", async () => {
    const { engine, file } = await serve("futuresopenapi", { lag: { positionsMs: 600_000 } });
    engine.placeOrder(market(INVERSE, "buy", 100));
    const result = await start(["flatten", "--yes", "--json", "-c", file]).done;
    expect([result.json().legs, engine.positions()]).toMatchObject([[{ closed: "100" }], []]);
  });

  test("sends a close again that was throttled", async () => {
    const { engine, faults, cli } = await serve("futuresopenapi");
    engine.placeOrder(market(INVERSE, "buy", 100));
    faults.next("throttle", { match: "POST /fapi/v1/order" });
    expect([(await cli("flatten", "--yes")).code, engine.positions()]).toEqual([0, []]);
  });

  test("closes anew after a close was lost on a venue where none is sent twice", async () => {
    const { engine, faults, cli } = await serve("binance", {}, { recoveryMs: 100 });
    engine.placeOrder(market(INVERSE, "buy", 100));
    faults.next("error_before", { match: "POST /dapi/v1/order" });
    expect([(await cli("flatten", "--yes")).code, engine.positions()]).toEqual([0, []]);
  });

  test("does not say flat when it is interrupted while it waits", async () => {
    const { engine, simulator, file } = await serve("futuresopenapi", { lag: { positionsMs: 60_000 } });
    engine.placeOrder(market(INVERSE, "buy", 100));
    const running = start(["flatten", "--yes", "--json", "-c", file]);
    // The first read of the account is part of connecting.
    const reads = () => simulator.requests.filter(({ path }) => path.endsWith("/account")).length;
    await vi.waitUntil(() => reads() > 1, 10_000);
    running.interrupt();
    const result = await running.done;
    expect([result.code, result.json().left]).toEqual([130, null]);
  });

  test("closes the rest when one list fails, and names what it could not read", async () => {
    const { engine, faults, cli } = await serve("bybit");
    engine.placeOrder(market(INVERSE, "buy", 100));
    engine.placeOrder(market(LINEAR, "buy", 0.1));
    faults.set(failing(isInverseList("/v5/position/list")));
    const { code, out } = await cli("flatten", "--yes");
    expect(code).toBe(1);
    expect(out).toMatch(/may still be open in BTC\/USD:BTC, .*ETH\/USD:ETH/);
    expect(out).not.toContain("Flat");
    expect(engine.positions()).toMatchObject([{ symbol: INVERSE }]);
  });

  test.each(WIRE_VENUES)("closes the rest when %s has no book for one, and names that", async (venue) => {
    const { engine, cli } = await serve(venue);
    engine.placeOrder(market(INVERSE, "buy", 100));
    engine.placeOrder(market(ETHER, "sell", 50));
    engine.setBook(INVERSE, { bids: [], asks: [] });
    const result = await cli("flatten", "--yes", "--json");
    expect([result.code, result.json().left]).toMatchObject([1, [{ symbol: INVERSE, quantity: "100" }]]);
    expect(engine.positions()).toMatchObject([{ symbol: INVERSE }]);
  });
});

describe("cancel-all", () => {
  test.each(WIRE_VENUES)("cancels an order that %s does not list yet", async (venue) => {
    const { engine, cli } = await serve(venue, { lag: { ordersMs: 900 } });
    engine.placeOrder(bid(INVERSE));
    expect((await cli("cancel-all", "--yes")).code).toBe(0);
    expect(engine.openOrders()).toEqual([]);
  });

  test("cancels while a list hangs", async () => {
    const { engine, faults, file } = await serve("bybit");
    engine.placeOrder({ ...bid(LINEAR), quantity: 0.1 });
    faults.set({ rate: 1, kinds: ["hang_before"], match: isInverseList("/v5/order/realtime") });
    const running = start(["cancel-all", "--yes", "-c", file]);
    // Waiting the list out would take four attempts of 10 s each.
    await vi.waitUntil(() => engine.openOrders().length === 0, 30_000);
    faults.clear();
    running.interrupt();
    expect((await running.done).code).toBe(130);
  });

  test("asks even when no order is listed", async () => {
    const { file } = await serve("bybit");
    const asking = start(["cancel-all", "-c", file], true);
    await asking.shown("Cancel any open order on bybit");
    asking.stdin.write("y\n");
    expect(await asking.done).toMatchObject({ code: 0, out: "Done: no order is open.\n" });
  });

  test("cancels the rest when one list fails, and names that list", async () => {
    const { engine, faults, cli } = await serve("bybit");
    engine.placeOrder(bid(INVERSE));
    engine.placeOrder({ ...bid(LINEAR), quantity: 0.1 });
    faults.set(failing(isInverseList("/v5/order/realtime")));
    const { code, out } = await cli("cancel-all", "--yes");
    expect([code, out]).toEqual([1, expect.stringContaining("any order in the inverse contracts")]);
    expect(engine.openOrders({ symbol: LINEAR })).toEqual([]);
  });

  test("names an order in a contract that was skipped", async () => {
    const markets = [{ base: "SHIB", quote: "USDT", price: 2000 }];
    const { engine, cli } = await serve("futuresopenapi", { markets }, { brand: "idax" });
    const { id } = engine.placeOrder(bid("SHIB/USDT:USDT"));
    const { code, out } = await cli("cancel-all", "--yes");
    expect([code, out]).toEqual([1, expect.stringContaining(`order ${id} in E-SHIB-USDT`)]);
  });
});
