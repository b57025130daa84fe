import { describe, expect, test, vi } from "vitest";
import { bid, INVERSE, LINEAR, market, serve } from "../cli.fixture.js";

// The real bounds, scaled down.
vi.mock("../lateness.js", () => ({ latenessOf: () => ({ ordersMs: 200, positionsMs: 500 }) }));

const UNLISTED = "does not list trigger orders";

describe.each([404, -1002] as const)("on a bare brand that answers other paths with %i,", (unknownPath) => {
  const bare = () => serve("futuresopenapi", { brand: "bare", brandWays: { unknownPath } });

  test("doctor accepts the key, and says what cannot be known", async () => {
    const { cli, simulator } = await bare();
    const result = await cli("doctor", "--json");
    const checks: { name: string; status: string; detail: string }[] = result.json().checks;
    const notable = checks.filter(({ status }) => status === "warn" || status === "fail");
    expect([result.code, notable]).toMatchObject([0, [{ name: "brand", status: "warn" }]]);
    expect(notable[0]!.detail).toMatch(/does not list trigger orders.*no ledger.*polled/);
    expect(simulator.requests.filter(({ path }) => path.includes("edit_"))).toEqual([]);
  });

  test("cancel-all cancels the orders, and warns of triggers", async () => {
    const { cli, engine } = await bare();
    for (let count = 0; count < 12; count++) engine.placeOrder(bid(INVERSE));
    const { code, out } = await cli("cancel-all", "--yes");
    expect([code, engine.openOrders()]).toEqual([0, []]);
    expect(out).toContain(UNLISTED);
  });

  test("flatten closes cross and isolated positions, and warns of triggers", async () => {
    const { cli, engine } = await bare();
    engine.setMarginMode("isolated", LINEAR);
    engine.placeOrder(market(LINEAR, "sell", 1));
    engine.placeOrder(market(INVERSE, "buy", 100));
    const result = await cli("flatten", "--yes", "--json");
    expect([result.code, engine.positions()]).toEqual([0, []]);
    expect(result.json().warning).toContain(UNLISTED);
  });
});
