import { connect } from "perpkit";
import { createVirtualTime } from "perpkit/simulator";
import { expect, it } from "vitest";
import { INVERSE } from "../support.js";
import { openVirtual } from "../virtual.js";

it("makes paper as late as the simulator whose engine it trades on", async () => {
  const { time, engine, exchange } = await openVirtual("paper", {
    lag: { ordersMs: 1000, positionsMs: 3000 },
  });
  await time.run(async () => {
    const start = time.clock.monotonic();
    const fills = exchange.watchFills();
    await exchange.placeOrder({ symbol: INVERSE, side: "buy", type: "market", quantity: 100 });
    expect(engine.fills()).toEqual([]);
    await fills.next();
    expect(time.clock.monotonic() - start).toBe(1000);
    await time.sleep(1999);
    expect(await exchange.getPositions()).toEqual([]);
    await time.sleep(1);
    expect(await exchange.getPositions()).toHaveLength(1);
  });
});

it("runs paper's own engine and its random walk on the config's clock", async () => {
  const time = createVirtualTime({ start: 1_700_000_000_000 });
  const exchange = await time.run(connect({ venue: "paper", tickMs: 1000, clock: time.clock }));
  await time.run(time.sleep(3500));
  const times = exchange.native.engine.trades(INVERSE).map((trade) => trade.time - 1_700_000_000_000);
  expect(times).toEqual([1000, 2000, 3000]);
});
