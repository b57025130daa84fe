import { connect, type ExchangeEvent } from "perpkit";
import type { SimulatorOptions } from "perpkit/simulator";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { BID, countOf, MARKET_BUY } from "../faults/support.js";
import { failureOf, INVERSE } from "../support.js";
import { openVirtual } from "../virtual.js";

const SET = "POST /v5/order/disconnected-cancel-all";
const READ = "GET /v5/account/query-dcp-info";

async function stage(options: SimulatorOptions = {}, seed = 1) {
  const opened = await openVirtual("bybit", { simulator: options, seed });
  const { time, engine, simulator, connectAnother } = opened;
  const states: string[] = [];
  const reasons: unknown[] = [];
  const onEvent = (event: ExchangeEvent) =>
    event.type === "dead_man_switch" && states.push(event.state) && reasons.push(event.reason);
  const arm = (more: object = {}) => connectAnother({ cancelAfterMs: 3000, onEvent, ...more });
  const pass = (ms: number) => time.run(time.sleep(ms));
  engine.placeOrder(BID);

  /** Sockets whose frames, and whose closing, can be made to vanish. */
  let era = 0;
  function openSocket(url: string) {
    const [socket, openedIn] = [simulator.openSocket(url), era];
    return {
      on: (event: any, listener: any) =>
        socket.on(event, (value?: unknown) => openedIn === era && listener(value)),
      send: (frame: string) => openedIn === era && socket.send(frame),
      terminate: () => openedIn === era && socket.terminate(),
    };
  }
  const open = () => engine.openOrders().length;
  return { ...opened, states, reasons, arm, pass, open, openSocket, deafen: () => era++ };
}

describe("connect", () => {
  it.each([
    [{ cancelAfterMs: 2000 }, "config", "from 3000 to 300000 ms, not 2000"],
    [{ cancelAfterMs: 301_000 }, "config", "not 301000"],
    [{ cancelAfterMs: 3500 }, "config", "whole seconds"],
    [{ apiKey: undefined, apiSecret: undefined }, "config", "needs apiKey"],
    [{ risk: { readOnly: true } }, "config", "risk.readOnly"],
    [{ environment: "demo" }, "unsupported", "demo environment has no dead man's switch"],
    [{ apiSecret: "wrong" }, "auth", "cancelAfterMs"],
  ])("refuses %o, and sets nothing", async (config, kind, cause) => {
    const { arm, simulator } = await stage();
    expect(await failureOf(arm(config))).toMatchObject({ kind, message: expect.stringContaining(cause) });
    expect([countOf(simulator, SET), simulator.stats.connections]).toEqual([0, 0]);
  });

  it("refuses an account that is not enabled", async () => {
    const { arm, simulator } = await stage({ disconnectCancel: false });
    expect(await failureOf(arm())).toMatchObject({
      kind: "unsupported",
      message: expect.stringMatching(/not enabled/),
    });
    expect(simulator.stats.connections).toBe(0);
  });

  it("waits until a new window is in force, and not at all for one that already is", async () => {
    const { arm, time, simulator } = await stage({ disconnectCancel: true });
    const start = time.clock.monotonic();
    await arm();
    const armedAt = time.clock.monotonic();
    await arm();
    expect([armedAt - start, time.clock.monotonic() - armedAt].map((ms) => Math.floor(ms / 2000))).toEqual([
      5, 0,
    ]);
    expect(countOf(simulator, SET)).toBe(1);
  });

  it("fails if the window never reads back", async () => {
    const { arm, simulator } = await stage({ disconnectCancel: true });
    const fetch = (request: Request) =>
      request.method === "POST" ? Response.json({ retCode: 0, retMsg: "success" }) : simulator.fetch(request);
    expect((await failureOf(arm({ fetch }))).message).toMatch(/window of 10 s, and not the 3 s/);
    expect(simulator.stats.connections).toBe(0);
  });

  it.each([
    ["refuse_login", "auth"],
    ["ignore_subscribe", "timeout"],
    ["refuse_connections", "timeout"],
  ] as const)("fails on %s, and leaves nothing open or running", async (fault, kind) => {
    const { arm, simulator, pass, open, states } = await stage();
    simulator.faults.set({ rate: 1, kinds: [fault] });
    expect(await failureOf(arm())).toMatchObject({
      kind,
      message: expect.stringMatching(/cancelAfterMs.*dcp/),
    });
    simulator.faults.clear();
    await pass(10);
    const before = simulator.stats;
    await pass(120_000);
    expect(simulator.stats).toEqual({ ...before, openSockets: 0 });
    expect([open(), states]).toEqual([1, []]);
  });

  it("can be aborted while it waits", async () => {
    const { time, config, simulator } = await stage({ disconnectCancel: true });
    const controller = new AbortController();
    time.clock.after(4000, () => controller.abort());
    const connecting = connect({ ...config, cancelAfterMs: 3000 }, { signal: controller.signal });
    expect((await failureOf(time.run(connecting, { limitMs: 4100 }))).kind).toBe("aborted");
    expect(simulator.stats.connections).toBe(0);
  });
});

describe("a living process", () => {
  it("keeps its orders and one socket through ten idle minutes, and through a halt", async () => {
    const { arm, pass, open, states, simulator, time, engine } = await stage();
    await time.run((await arm()).halt());
    engine.placeOrder(BID);
    await pass(610_000);
    expect([open(), states, simulator.stats.connections]).toEqual([1, ["armed"], 1]);
  });

  it.each([1, 2, 3])("is back in time after each of many cuts (seed %i)", async (seed) => {
    const { arm, pass, open, states, simulator } = await stage({}, seed);
    await arm();
    for (let cut = 0; cut < 12; cut++) {
      simulator.faults.dropConnections(cut % 2 ? 1000 : 0);
      await pass(2500);
    }
    expect([open(), states]).toEqual([1, ["armed"]]);
  });

  it.each([0, 200, 400])("is back in time when only the venue saw the cut, %i ms into a beat", async (ms) => {
    const { arm, pass, open, simulator, openSocket, deafen, states } = await stage();
    await arm({ openSocket });
    await pass(6000 + ms);
    deafen();
    simulator.faults.dropConnections();
    await pass(20_000);
    expect([open(), states]).toEqual([1, ["armed"]]);
  });

  it("does not wait out a login that hangs", async () => {
    const { arm, pass, open, simulator } = await stage();
    await arm();
    simulator.faults.next("delay_login", { delayMs: 9000 });
    simulator.faults.dropConnections();
    await pass(20_000);
    expect([open(), simulator.stats.faults]).toEqual([1, 1]);
  });

  it("keeps its orders over a cut after the native call too", async () => {
    const { exchange, time, pass, open, simulator } = await stage();
    for (const timeWindow of [60, 3]) {
      await time.run(exchange.native.setDisconnectCancel({ product: "DERIVATIVES", timeWindow }));
      await pass(1000);
    }
    simulator.faults.dropConnections();
    await pass(30_000);
    expect([open(), simulator.stats.openSockets]).toEqual([1, 1]);
    await time.run(exchange.close());
    await pass(3100);
    expect(open()).toBe(0);
  });
});

describe("the program hears", () => {
  it("of an outage that outlasts the window, while it lasts, and is covered again after it", async () => {
    const { arm, pass, open, states, simulator, engine, time } = await stage();
    const exchange = await arm();
    simulator.faults.dropConnections(60_000);
    await pass(3100);
    expect([open(), states]).toEqual([0, ["armed", "lapsed"]]);
    await pass(63_000);
    expect(states).toEqual(["armed", "lapsed", "armed"]);
    engine.placeOrder(BID);
    await time.run(exchange.close());
    await pass(3100);
    expect([open(), states.length]).toEqual([0, 3]);
  });

  it("of a sleep of the machine", async () => {
    const { arm, pass, open, states, time } = await stage();
    await arm();
    time.suspend(600_000);
    await pass(2000);
    expect([open(), states]).toEqual([0, ["armed", "lapsed", "armed"]]);
  });

  it("of a key that is refused, and of its return", async () => {
    const { arm, pass, states, reasons, simulator } = await stage();
    await arm();
    simulator.faults.set({ rate: 1, kinds: ["refuse_login"] });
    simulator.faults.dropConnections();
    await pass(30_000);
    expect([states, reasons.at(-1)]).toEqual([["armed", "lapsed", "lost"], expect.stringMatching(/login/)]);
    simulator.faults.clear();
    await pass(61_000);
    expect(states.slice(3)).toEqual(["armed"]);
  });

  it("that another program has changed the window, but not of a check that merely failed", async () => {
    const { arm, pass, states, reasons, connectAnother, simulator } = await stage();
    await arm();
    simulator.faults.set({ rate: 1, kinds: ["error_before"], match: READ });
    await pass(70_000);
    simulator.faults.clear();
    expect(states).toEqual(["armed"]);
    await connectAnother({ cancelAfterMs: 300_000 });
    await pass(120_000);
    expect([states, reasons[1]]).toEqual([
      ["armed", "lost"],
      expect.stringMatching(/300 s, and not the 3 s/),
    ]);
  });

  it("by a warning if it has no listener", async () => {
    const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const { arm, pass, simulator } = await stage();
    await arm({ onEvent: undefined });
    simulator.faults.dropConnections(10_000);
    await pass(20_000);
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/may have canceled/)]]);
  });
});

describe("the venue", () => {
  it("waits for the last socket that holds the topic, and for no other", async () => {
    const { arm, pass, open, time, exchange } = await stage();
    await time.run(exchange.watchPositions().next());
    const [first, second] = [await arm(), await arm()];
    await time.run(first.close());
    await pass(10_000);
    expect(open()).toBe(1);
    await time.run(second.close());
    await pass(3100);
    expect(open()).toBe(0);
  });

  it("names the switch as the cause of a cancel", async () => {
    const { arm, pass, time, exchange } = await stage();
    const armed = await arm();
    const order = await time.run(armed.placeOrder(BID));
    await time.run(armed.close());
    await pass(3100);
    const canceled = { status: "canceled", raw: { cancelType: "CancelByDCP" } };
    expect(await time.run(exchange.getOrder(order))).toMatchObject(canceled);
  });

  it("cancels a frozen process's orders once it has closed the silent socket", async () => {
    const { arm, pass, open, openSocket, deafen, time } = await stage();
    const exchange = await arm({ openSocket });
    deafen();
    await time.run(exchange.close());
    await pass(32_000);
    expect(open()).toBe(1);
    await pass(1100);
    expect(open()).toBe(0);
  });

  it("cancels triggers and a position's stops too, and leaves the position", async () => {
    const { arm, pass, open, time, engine } = await stage();
    const exchange = await arm();
    await time.run(exchange.placeOrder({ ...MARKET_BUY, trigger: { price: "70000", direction: "rising" } }));
    engine.placeOrder(MARKET_BUY);
    engine.setStops(INVERSE, { stopLoss: "50000", takeProfit: "80000" });
    expect(open()).toBe(4);
    await time.run(exchange.close());
    await pass(3100);
    expect([open(), engine.positions().length]).toEqual([0, 1]);
  });
});
