import { describe, expect, it, vi } from "vitest";
import { INVERSE, type VenueName, WIRE_VENUES } from "../support.js";
import { openVirtual } from "../virtual.js";

/** Everything that two clients under faults see, with the time at which they see it. */
async function record(venue: VenueName, seed: number) {
  const lag = { ordersMs: 200, positionsMs: 500 };
  const { time, simulator, engine, exchange, connectAnother } = await openVirtual(venue, { seed, lag });
  const other = await connectAnother();
  const log: string[] = [];
  const note = (what: unknown) => log.push(`${time.clock.wall()} ${JSON.stringify(what)}`);
  const watching = (async () => {
    for await (const { last } of other.watchTicker(INVERSE)) note(last);
  })();
  simulator.faults.set({ rate: 0.2 });
  await time.run(async () => {
    for (let step = 0; step < 30; step++) {
      engine.step(INVERSE);
      if (step === 15) simulator.faults.dropConnections();
      note(await exchange.getTicker(INVERSE).then(({ bid }) => bid, String));
      await time.sleep(1000);
    }
    await Promise.all([other.close(), exchange.close(), watching]);
  });
  return { log, requests: simulator.requests, stats: simulator.stats };
}

describe.each(WIRE_VENUES)("%s in virtual time", (venue) => {
  it("repeats a run exactly from its seed, without a real timer", async () => {
    const first = await record(venue, 1);
    const timers = [vi.spyOn(globalThis, "setTimeout"), vi.spyOn(globalThis, "setInterval")];
    const again = await record(venue, 1);
    expect(timers.flatMap(({ mock }) => mock.calls)).toEqual([]);
    vi.restoreAllMocks();
    expect(first.stats.faults).toBeGreaterThan(0);
    expect(again).toEqual(first);
    expect((await record(venue, 2)).log).not.toEqual(first.log);
  });
});

it("holds a sleeping machine's frames until it wakes", async () => {
  const { time, engine, exchange } = await openVirtual("bybit");
  const tickers = exchange.watchTicker(INVERSE);
  await time.run(tickers.next());
  time.venueClock.after(10, () => engine.setPrice(INVERSE, 61_000));
  const next = tickers.next().then(({ value }) => [String(value?.last), time.clock.wall()] as const);
  const wakesAt = time.clock.wall() + 2000;
  time.suspend(2000);
  const [last, heardAt] = await time.run(next);
  expect(last).toBe("61000");
  expect(heardAt).toBeGreaterThan(wakesAt);
});

it("refuses and closes sockets in memory as it does on a port", async () => {
  const { time, simulator } = await openVirtual("bybit");
  const endOf = (path: string) => {
    const socket = simulator.openSocket(`ws://127.0.0.1:2${path}`);
    return new Promise((resolve) => {
      socket.on("error", ({ message }) => resolve(message));
      socket.on("close", resolve);
    });
  };
  expect(await time.run(endOf("/v5/nowhere"))).toBe("Unexpected server response: 404");
  simulator.faults.next("refuse_connections");
  expect(await time.run(endOf("/v5/private"))).toBe("Unexpected server response: 503");
  simulator.faults.clear();
  // A client that sends nothing is sent away after ten minutes.
  expect(await time.run(endOf("/v5/private"))).toBe(1000);
  expect(simulator.stats).toMatchObject({ connections: 1, openSockets: 0 });
});
