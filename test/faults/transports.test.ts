import { setupServer } from "msw/node";
import { connect } from "perpkit";
import { createSimulator } from "perpkit/simulator";
import { handlers } from "perpkit/simulator/msw";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { failureOf, INVERSE, WIRE_VENUES } from "../support.js";
import { BID, CALLS, countOf, on, start } from "./support.js";

const { book, place } = CALLS.bybit;

describe.each([
  ["auto", {}],
  ["ky", { transport: "ky" }],
  ["direct", { transport: "direct" }],
  ["a user's fetch", { fetch }],
])("over %s", (_, transport) => {
  it.each(["stalled", "reset_after"] as const)("an order is sent once and found after %s", async (fault) => {
    const { exchange, simulator, engine, events } = await start("bybit", { ...transport, timeoutMs: 700 });
    simulator.faults.next(fault, on(place));
    const order = await exchange.placeOrder(BID);
    expect(engine.orders()).toMatchObject([{ id: order.id }]);
    expect(countOf(simulator, place)).toBe(1);
    expect(events).toContainEqual(expect.objectContaining({ type: "request", error: "outcome_unknown" }));
  });

  it("the deadline covers the body of a read", async () => {
    const { exchange, simulator, events } = await start("bybit", { ...transport, timeoutMs: 700 });
    simulator.faults.next("stalled", on(book));
    await exchange.getOrderBook(INVERSE);
    expect(events).toContainEqual(expect.objectContaining({ type: "retry", attempt: 1, error: "timeout" }));
  });

  it("a read is tried four times, with growing pauses", async () => {
    const { exchange, simulator, events } = await start("bybit", transport);
    simulator.faults.next("error_before", on(book, { times: 9 }));
    const error = await failureOf(exchange.getOrderBook(INVERSE));
    expect([error.kind, error.code, countOf(simulator, book)]).toEqual(["unavailable", "HTTP 502", 4]);
    const pauses = events.flatMap((event) => (event.type === "retry" ? [event.delayMs] : []));
    expect(pauses.map((ms, index) => ms >= 50 * 2 ** index && ms <= 100 * 2 ** index)).toEqual([
      true,
      true,
      true,
    ]);
  });

  it("an aborted read ends at once and is not repeated", async () => {
    const { exchange, simulator } = await start("bybit", transport);
    const controller = new AbortController();
    simulator.faults.next("hang_before", {
      match() {
        controller.abort();
        return true;
      },
    });
    const error = await failureOf(exchange.getOrderBook(INVERSE, { signal: controller.signal }));
    expect([error.kind, countOf(simulator, book)]).toEqual(["aborted", 1]);
  });
});

it.each(WIRE_VENUES)("%s: a read survives a reset, a garbled body and a throttle", async (venue) => {
  const { exchange, simulator } = await start(venue);
  for (const fault of ["reset_after", "garbled", "throttle"] as const) simulator.faults.next(fault);
  const { bids } = await exchange.getOrderBook(INVERSE);
  expect([String(bids[0]?.price), countOf(simulator, CALLS[venue].book)]).toEqual(["59999.9", 4]);
});

it("keeps its deadline with a fetch that ignores the signal", async () => {
  const deaf = (request: Request) => (request.method === "POST" ? new Promise(() => {}) : fetch(request));
  const { exchange } = await start("bybit", { fetch: deaf, timeoutMs: 700, recoveryMs: 100 });
  expect((await failureOf(exchange.placeOrder(BID))).kind).toBe("outcome_unknown");
});

describe.each(["auto", "ky", "direct"] as const)("msw intercepts the %s transport", (transport) => {
  it.each(WIRE_VENUES)("on %s, faults included", async (venue) => {
    const simulator = createSimulator();
    const mock = setupServer(...handlers(simulator));
    mock.listen({ onUnhandledRequest: "error" });
    onTestFinished(() => mock.close());
    // The address is a loopback port on which nothing listens.
    const exchange = await connect({ ...simulator.config(venue), transport });
    onTestFinished(() => exchange.close());
    simulator.faults.next("reset_after", on(CALLS[venue].place));
    const order = await exchange.placeOrder(BID);
    expect(simulator.engine.orders()).toMatchObject([{ id: order.id, status: order.status }]);
  });
});

it("ky sends nothing of its own after a web framework has replaced the global Response", async () => {
  const { exchange, simulator } = await start("bybit", { transport: "ky" });
  vi.stubGlobal("Response", class extends Response {});
  onTestFinished(() => void vi.unstubAllGlobals());
  await exchange.placeOrder(BID);
  expect(countOf(simulator, place)).toBe(1);
});
