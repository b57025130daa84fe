import { setupServer } from "msw/node";
import { describe, expect, onTestFinished, test } from "vitest";
import { HOST, still, until, v5Request } from "../client.fixture.js";
import { handlers } from "../msw.js";

const BID = {
  category: "linear",
  symbol: "BTCUSDT",
  side: "Buy",
  orderType: "Limit",
  qty: "0.01",
  price: "50000",
};

async function setup(way: string) {
  const sim = still();
  let host = HOST;
  if (way === "loopback") {
    const server = await sim.listen();
    onTestFinished(() => server.close());
    host = server.url;
  } else if (way === "msw") {
    const mock = setupServer(...handlers(sim));
    mock.listen({ onUnhandledRequest: "error" });
    onTestFinished(() => mock.close());
  }
  const send = (signal?: AbortSignal) =>
    (way === "fetch" ? sim.fetch : fetch)(v5Request(sim, "POST order/create", BID, host, signal));
  return { sim, send, placed: () => sim.engine.orders().length };
}

describe.each(["fetch", "loopback", "msw"])("through %s", (way) => {
  test.each([
    ["delay", 200, /"orderId":"\d{19}"/, 1],
    ["error_before", 502, /Bad Gateway/, 0],
    ["error_after", 502, /Bad Gateway/, 1],
    ["garbled", 200, /^\{"retCode":0[^}]*$/, 1],
    ["no_id", 200, /"retCode":0.*"orderId":""/, 1],
    ["throttle", 200, /"retCode":10006/, 0],
  ] as const)("%s", async (kind, status, body, orders) => {
    const { sim, send, placed } = await setup(way);
    sim.faults.next(kind, { delayMs: 1 });
    const reply = await send();
    expect([reply.status, await reply.text(), placed()]).toEqual([
      status,
      expect.stringMatching(body),
      orders,
    ]);
    expect(await (await send()).json()).toMatchObject({ retCode: 0 });
  });

  test.each([
    ["reset_before", 0],
    ["reset_after", 1],
    ["late_reset", 1],
  ] as const)("%s", async (kind, orders) => {
    const { sim, send, placed } = await setup(way);
    sim.faults.next(kind, { delayMs: 1 });
    await expect(send()).rejects.toThrow(TypeError);
    await until(() => placed() === orders);
  });

  test.each([
    ["hang_before", 0],
    ["hang_after", 1],
    ["late_hang", 1],
  ] as const)("%s", async (kind, orders) => {
    const { sim, send, placed } = await setup(way);
    sim.faults.next(kind, { delayMs: 1 });
    const controller = new AbortController();
    const reply = send(controller.signal);
    await until(() => sim.stats.requests === 1 && placed() === orders);
    controller.abort();
    await expect(reply).rejects.toMatchObject({ name: "AbortError" });
  });
});

test.each(["fetch", "loopback"])("through %s, a stalled body ends only when aborted", async (way) => {
  const { sim, send, placed } = await setup(way);
  sim.faults.next("stalled");
  const controller = new AbortController();
  const text = (await send(controller.signal)).text();
  controller.abort();
  await expect(text).rejects.toMatchObject({ name: "AbortError" });
  expect(placed()).toBe(1);
});

test("a request that arrives after its window is refused", async () => {
  const { sim, send, placed } = await setup("fetch");
  sim.faults.next("late_reset", { delayMs: 1 });
  sim.faults.next("delay", { delayMs: 1 });
  await send().catch(() => sim.engine.advance(5001));
  await send();
  expect(placed()).toBe(1);
});

test("a ban lasts until it is cleared, and a match narrows a fault", async () => {
  const { sim, send } = await setup("fetch");
  sim.faults.next("error_before", { match: "GET" });
  sim.faults.next("ban", { delayMs: 600_000, match: "POST /v5/order/create" });
  expect([(await send()).status, (await send()).status]).toEqual([403, 403]);
  sim.faults.clear();
  expect((await send()).status).toBe(200);
  expect(sim.requests.at(-1)).toMatchObject({
    venue: "bybit",
    path: "/v5/order/create",
    body: JSON.stringify(BID),
  });
});

test("random faults follow the seed and the rate", async () => {
  const run = async (seed: number) => {
    const sim = still({ seed });
    sim.faults.set({ rate: 0.2, kinds: ["error_before"] });
    const statuses = [];
    for (let index = 0; index < 300; index++) statuses.push((await sim.fetch(`${HOST}/fapi/v1/ping`)).status);
    expect(Math.abs(sim.stats.faults - 60)).toBeLessThan(25);
    return statuses;
  };
  expect(await run(1)).toEqual(await run(1));
  expect(await run(1)).not.toEqual(await run(2));
});

test("a misspelt fault is refused", () => {
  expect(() => still().faults.next("timeout" as any)).toThrow(/timeout is not a fault/);
  expect(() => still().faults.set({ rate: 20 })).toThrow(/from 0 to 1/);
});
