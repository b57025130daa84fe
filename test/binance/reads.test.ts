import { describe, expect, it } from "vitest";
import { gives } from "../native/tour.js";
import { HOUR, MINUTE } from "../streams/virtual-support.js";
import { LINEAR } from "../support.js";
import { openBinance, refusal } from "./support.js";

const DAY = 24 * HOUR;
const DEPTH = "GET /fapi/v1/depth";

describe("a ban", () => {
  async function banned(ms: number) {
    const opened = await openBinance();
    const end = opened.exchange.now() + ms;
    const text = `Way too many requests; IP(192.0.2.1) banned until ${end}. Please use the websocket.`;
    opened.stub(DEPTH, () => refusal(-1003, 418, text));
    const error = await opened.run(opened.exchange.getOrderBook(LINEAR).catch((thrown) => thrown));
    return { ...opened, error };
  }

  it.each([
    [HOUR, 3600],
    [1000, 120],
  ])("that says it ends in %d ms is kept for %d s", async (ms, seconds) => {
    const { error } = await banned(ms);
    expect(error.kind).toBe("forbidden");
    expect(Math.abs(error.retryAfterMs / 1000 - seconds)).toBeLessThan(1);
  });

  it("does not end a private stream that starts during it", async () => {
    const { exchange, run, events, pass } = await banned(10 * MINUTE);
    await gives(run(exchange.watchPositions().next()), { value: [] });
    await pass(20_000);
    expect(events.filter((event) => event.type === "connection" && event.state === "open")).toHaveLength(2);
  });
});

it("waits for the next minute once the weight is spent", async () => {
  const { exchange, run, pass, stub } = await openBinance();
  await pass(MINUTE - (exchange.now() % MINUTE) + 15_000);
  const headers = { "x-mbx-used-weight-1m": "2401" };
  stub("POST /fapi/v1/order", () =>
    Response.json({ code: -1003, msg: "Too many requests" }, { status: 429, headers }),
  );
  const placing = exchange.placeOrder({ symbol: LINEAR, side: "buy", type: "market", quantity: "0.1" });
  const error = await run(placing.catch((thrown) => thrown));
  expect(error.kind).toBe("rate_limited");
  expect(Math.abs(error.retryAfterMs - 45_000)).toBeLessThan(1000);
});

it("ends the book stream of a market that is not trading", async () => {
  const { exchange, run, stub } = await openBinance();
  stub(DEPTH, () => refusal(-4108, 400, "Symbol is on delivering or delivered or settling"));
  await expect(run(exchange.watchOrderBook(LINEAR).next())).rejects.toMatchObject({ code: "-4108" });
});

it("asks for no order history older than 90 days", async () => {
  const { exchange, run, sent } = await openBinance();
  await run(exchange.getOrderHistory({ symbol: LINEAR, since: 0, partial: true }));
  const starts = sent("GET /fapi/v1/allOrders").map(({ startTime }) => Number(startTime));
  expect(Math.round((exchange.now() - Math.min(...starts)) / HOUR)).toBe(89 * 24);
});

it("reads the account's orders once for their history and their triggers'", async () => {
  const { exchange, run, sent } = await openBinance();
  await run(exchange.getOrderHistory());
  expect(sent("GET /fapi/v1/allOrders")).toHaveLength(1);
});

it("names a delisted contract whose fills Binance withholds", async () => {
  const { exchange, run, stub } = await openBinance();
  const time = exchange.now() - DAY;
  const fee = { symbol: "GONEUSDT", incomeType: "COMMISSION", income: "-1", asset: "USDT", tranId: 1, time };
  stub("GET /fapi/v1/income", () => Response.json([fee]));
  await expect(run(exchange.getFills())).rejects.toThrow(/GONEUSDT.*-1121/);
});

describe.each(["oldest", "newest"])("a long ledger that keeps its %s rows", (end) => {
  it.each([
    ["latest", false, ["19998", "19999", "20000"]],
    ["first", true, ["1", "2", "3"]],
  ])("gives its %s few without being read whole", async (_, hasSince, amounts) => {
    const { exchange, run, stub, sent } = await openBinance();
    const since = exchange.now() - (exchange.now() % 1000) - 6 * DAY;
    const rows = Array.from({ length: 20_000 }, (_, index) => ({
      incomeType: "COMMISSION",
      income: String(index + 1),
      asset: "USDT",
      tranId: index + 1,
      time: since + index * 25_000,
    }));
    stub("GET /fapi/v1/income", (_request, query) => {
      const [from, to] = [Number(query.get("startTime")), Number(query.get("endTime"))];
      const inside = rows.filter(({ time }) => time >= from && time <= to);
      return Response.json(end === "oldest" ? inside.slice(0, 1000) : inside.slice(-1000));
    });
    stub("GET /dapi/v1/income", () => Response.json([]));
    const entries = await run(exchange.getLedger({ limit: 3, ...(hasSince && { since }) }));
    expect(entries.map(({ amount }) => String(amount))).toEqual(amounts);
    expect(sent("GET /fapi/v1/income").length).toBeLessThan(10);
  });
});

describe("funding", () => {
  it("has the listed period, or else eight hours", async () => {
    const { exchange, run, stub, sent } = await openBinance();
    stub("GET /fapi/v1/fundingInfo", () => Response.json([{ symbol: "BTCUSDT", fundingIntervalHours: 4 }]));
    const rates = await run(exchange.getFundingRates());
    const others = rates.filter(({ symbol }) => symbol !== LINEAR);
    expect(new Set(others.map(({ intervalMs }) => intervalMs))).toEqual(new Set([8 * HOUR]));
    await gives(run(exchange.getFundingRate(LINEAR)), { intervalMs: 4 * HOUR });
    expect(sent("GET /fapi/v1/fundingInfo")).toHaveLength(1);
  });

  it("has no period if the list of periods fails", async () => {
    const { exchange, run, stub } = await openBinance();
    stub("GET /fapi/v1/fundingInfo", () => new Response("", { status: 404 }));
    await gives(run(exchange.getFundingRate(LINEAR)), { rate: "0.0001", intervalMs: undefined });
  });

  it("adds a dividend to the rate that is settled with it", async () => {
    const { exchange, run, stub } = await openBinance();
    const time = exchange.now() - (exchange.now() % DAY) - DAY;
    stub("GET /fapi/v1/fundingRate", () =>
      Response.json([
        { fundingTime: time + 5, fundingRate: "0.0001", rateType: "Regular" },
        { fundingTime: time + 5, fundingRate: "-0.0027", rateType: "Special" },
      ]),
    );
    await gives(run(exchange.getFundingHistory(LINEAR)), [{ time, rate: "-0.0026" }]);
  });
});
