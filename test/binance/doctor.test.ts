import { binance } from "@perpkit/binance";
import { expect, it } from "vitest";
import { stubbed } from "../native/stub.js";
import { INVERSE, LINEAR } from "../support.js";

async function checksOn(replies: Record<string, object> = {}, simulator = {}, symbol = LINEAR) {
  const { exchange, engine } = await stubbed("binance" as any, replies, { simulator });
  const doctor = await binance.doctor!();
  return { engine, checks: doctor.checks(exchange, exchange.market(symbol), {}) as any };
}

it.each([LINEAR, INVERSE])("finds nothing wrong with a plain account, on %s", async (symbol) => {
  const { checks } = await checksOn({}, { positionMode: "hedge" }, symbol);
  expect(await checks.accountMode()).toEqual({ status: "ok", detail: "The account is in hedge mode." });
  expect((await checks.permissions()).status).toBe("ok");
  const reads = Object.values<any>({ ...checks.publicReads, ...checks.signedReads });
  expect(await Promise.all(reads.map((read) => read()))).toEqual([[], []]);
});

it("warns of multi-assets mode, and fails an account that may not trade", async () => {
  const assets = [{ asset: "BNB", walletBalance: "0", unrealizedProfit: "0", availableBalance: "18" }];
  const { checks } = await checksOn({
    "/binance/fapi/v3/account": { assets },
    "/binance/dapi/v1/account": { assets: [], canTrade: false },
  });
  expect([(await checks.accountMode()).status, (await checks.permissions()).status]).toEqual([
    "warn",
    "fail",
  ]);
});

it("holds cancelAfterMs against the markets that have orders", async () => {
  const { checks, engine } = await checksOn();
  for (const symbol of [LINEAR, INVERSE, "ETH/USD:ETH"])
    engine.placeOrder({ symbol, side: "buy", type: "limit", price: 1000, quantity: 100 });
  const found = await Promise.all([2000, 3000, 10_000].map(checks.deadManSwitch));
  expect(found.map(({ status }: any) => status)).toEqual(["fail", "fail", "ok"]);
});
