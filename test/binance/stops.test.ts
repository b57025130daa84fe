import { describe, expect, it } from "vitest";
import { failureOf, LINEAR } from "../support.js";
import { LATE, openBinance, refusal } from "./support.js";

const BUY = { symbol: LINEAR, side: "buy", type: "market", quantity: "0.1" } as const;
const PLACE = "POST /fapi/v1/algoOrder";

describe.each([undefined, LATE])("a position's stop, with a lag of %j", (lag) => {
  async function protectedLong() {
    const opened = await openBinance({ lag });
    const { exchange, engine, run } = opened;
    await run(exchange.waitForOrder(await run(exchange.placeOrder(BUY))));
    const set = (stopLoss: number | null) => run(exchange.setStops(LINEAR, { stopLoss }));
    await set(55_000);
    const stops = async () => {
      await opened.pass(15_000);
      return engine.openOrders().map(({ trigger }) => String(trigger?.price));
    };
    return { ...opened, set, stops };
  }

  it("is moved and removed before any list shows it", async () => {
    const { set, stops } = await protectedLong();
    await set(56_000);
    await set(57_000);
    expect(await stops()).toEqual(["57000"]);
    await set(58_000);
    await set(null);
    expect(await stops()).toEqual([]);
  });

  it("is left alone when it is set to the same price", async () => {
    const { set, sent, stops } = await protectedLong();
    await set(55_000);
    expect([sent("DELETE /fapi/v1/algoOrder"), await stops()]).toEqual([[], ["55000"]]);
  });

  it("stays when the new one is refused", async () => {
    const { set, stub, stops } = await protectedLong();
    let count = 0;
    stub(PLACE, () => (++count === 2 ? refusal(-2021) : undefined));
    expect(await failureOf(set(56_000))).toMatchObject({ kind: "invalid_request", code: "-2021" });
    expect(await stops()).toEqual(["55000"]);
  });

  it("is reported as missing if the old one cannot be put back", async () => {
    const { set, stub } = await protectedLong();
    let count = 0;
    stub(PLACE, () => (++count >= 2 ? refusal(-4045) : undefined));
    expect(await failureOf(set(56_000))).toMatchObject({
      kind: "outcome_unknown",
      message: expect.stringContaining("may now have none"),
    });
  });

  it("is put back on the mark, if that is what it watched", async () => {
    const { exchange, run, set, stub, sent, pass } = await protectedLong();
    await set(null);
    const stop = { symbol: "BTCUSDT", side: "SELL", type: "STOP_MARKET", triggerPrice: "54000" };
    await run(
      exchange.native.usdm.newAlgoOrder({
        ...stop,
        algoType: "CONDITIONAL",
        closePosition: true,
        timeInForce: "GTE_GTC",
        workingType: "MARK_PRICE",
      }),
    );
    await pass(15_000);
    let count = 0;
    stub(PLACE, () => (++count === 2 ? refusal(-2021) : undefined));
    await failureOf(set(56_000));
    expect(sent(PLACE).at(-1)).toMatchObject({ ...stop, workingType: "MARK_PRICE" });
  });

  it("is sent again while the conditional book has not heard of the position", async () => {
    const { set, stub, stops } = await protectedLong();
    await set(null);
    let count = 0;
    stub(PLACE, () => (++count <= 3 ? refusal(-4509) : undefined));
    await set(56_000);
    expect(await stops()).toEqual(["56000"]);
    stub(PLACE, () => refusal(-4509));
    expect(await failureOf(set(57_000))).toMatchObject({ kind: "rejected", code: "-4509" });
  });

  it("is said to have moved when only the take-profit is refused", async () => {
    const { exchange, run, stops } = await protectedLong();
    const error = await failureOf(run(exchange.setStops(LINEAR, { stopLoss: 56_000, takeProfit: 57_000 })));
    expect(error.message).toMatch(/^The stop-loss is as asked, but not the take-profit/);
    expect(await stops()).toEqual(["56000"]);
  });

  it("is there once after a lost reply", async () => {
    const { set, loseReply, stops } = await protectedLong();
    await set(null);
    loseReply(PLACE);
    await set(56_000);
    expect(await stops()).toEqual(["56000"]);
  });

  it("follows its position's size, and ends with it", async () => {
    const { exchange, run, pass, stops } = await protectedLong();
    await run(exchange.placeOrder(BUY));
    await pass(15_000);
    expect((await run(exchange.getOpenOrders())).map(({ quantity }) => String(quantity))).toEqual(["0.2"]);
    await run(exchange.moveToPosition(LINEAR, 0));
    expect(await stops()).toEqual([]);
  });
});

it("sets the take-profit before it has ruled out the stop-loss of the last position", async () => {
  const { exchange, run, sent } = await openBinance();
  for (const target of ["0.1", "0", "0.1"]) {
    await run(exchange.moveToPosition(LINEAR, target));
    if (target !== "0") await run(exchange.setStops(LINEAR, { stopLoss: 55_000, takeProfit: 65_000 }));
  }
  const [loss, profit] = sent(PLACE).slice(-2);
  expect(Number(profit?.timestamp) - Number(loss?.timestamp)).toBeLessThan(100);
});
