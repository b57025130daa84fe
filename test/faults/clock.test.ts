import { describe, expect, it, onTestFinished, vi } from "vitest";
import { failureOf, INVERSE, WIRE_VENUES } from "../support.js";
import { BID, CALLS, countOf, on, serve, start, until } from "./support.js";

const HOUR_MS = 3_600_000;

describe.each(WIRE_VENUES)("the clock on %s", (venue) => {
  const { place, time } = CALLS[venue];

  it.each([HOUR_MS, -HOUR_MS])("is read on connecting to a venue that is %i ms off", async (skewMs) => {
    const { exchange, simulator, events } = await start(venue, {}, { clock: () => Date.now() + skewMs });
    await exchange.placeOrder(BID);
    expect(countOf(simulator, place)).toBe(1);
    const reading = events.find((event) => event.type === "clock")!;
    expect(Math.round(reading.offsetMs / 10_000)).toBe(skewMs / 10_000);
  });

  it.each([60_000, -60_000])(
    "is read again after a jump of %i ms, and the order sent anew",
    async (skewMs) => {
      const { exchange, simulator, engine } = await start(venue);
      simulator.faults.skewClock(skewMs);
      const order = await exchange.placeOrder(BID);
      expect(engine.orders()).toMatchObject([{ id: order.id }]);
      expect(countOf(simulator, place)).toBe(2);
    },
  );

  it("gives up as clock, with nothing placed, if reading it does not help", async () => {
    const { exchange, simulator, engine } = await start(venue);
    let skewMs = 0;
    simulator.faults.set({
      rate: 0,
      match({ method }) {
        if (method === "POST") skewMs += 60_000;
        simulator.faults.skewClock(skewMs);
        return false;
      },
    });
    expect((await failureOf(exchange.placeOrder(BID))).kind).toBe("clock");
    expect([engine.orders().length, countOf(simulator, place)]).toEqual([0, 4]);
  });

  it("lets a call be aborted while it is being read", async () => {
    const { exchange, simulator } = await start(venue, { timeoutMs: HOUR_MS });
    simulator.faults.skewClock(60_000);
    simulator.faults.next("hang_before", on(time));
    const controller = new AbortController();
    const placing = failureOf(exchange.placeOrder(BID, { signal: controller.signal }));
    await until(() => simulator.stats.faults === 1);
    controller.abort();
    expect((await placing).kind).toBe("aborted");
  });
});

it("uses no connection that idled through a sleep", async () => {
  const opened: unknown[] = [];
  const used: unknown[] = [];
  const { server, url } = await serve();
  const { simulator, config } = await start("bybit");
  server.on("connection", (socket) => opened.push(socket));
  server.on("request", async (request, response) => {
    used.push(request.socket);
    response.end(await (await simulator.fetch(url + request.url)).text());
  });
  const { exchange } = await start("bybit", { ...config, baseUrl: url });
  const before = [...opened];
  await exchange.getOrderBook(INVERSE);
  expect(before.includes(used.at(-1))).toBe(true);
  used.length = 0;

  const wall = Date.now;
  const slept = vi.spyOn(Date, "now").mockImplementation(() => wall() + HOUR_MS);
  onTestFinished(() => slept.mockRestore());
  await exchange.getOrderBook(INVERSE);
  expect(new Set(used.map((socket) => before.includes(socket)))).toEqual(new Set([false]));
});
