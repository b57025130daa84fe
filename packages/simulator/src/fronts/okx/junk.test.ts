import { expect, it } from "vitest";
import { still } from "../../client.fixture.js";
import { seeded } from "../../random.js";
import { limit, okxClient, order, SWAP } from "./client.fixture.js";

const JUNK = [
  "",
  "0",
  "-1",
  "1",
  "abc",
  "1e9",
  "9".repeat(25),
  "7999999999999999",
  "0.000000001",
  "constructor",
  true,
  null,
  [],
  [1],
  {},
];

const stops = { tpTriggerPx: "61000", tpOrdPx: "-1", slTriggerPx: "59000", slOrdPx: "-1", algoClOrdId: "s" };
const page = { instType: "SWAP", instId: SWAP, after: "", before: "", begin: "", end: "", limit: "" };
const ref = { instId: SWAP, clOrdId: "a", ordId: "", algoClOrdId: "s", algoId: "" };

const CALLS: [string, object][] = [
  ["POST trade/order", limit("59500", { clOrdId: "a", attachAlgoOrds: [] })],
  ["POST trade/amend-order", { ...ref, newSz: "2", newPx: "59400" }],
  ["POST trade/order-algo", order({ ordType: "oco", side: "sell", closeFraction: "", ...stops })],
  ["POST trade/order-algo", order({ ordType: "move_order_stop", callbackRatio: "0.1", activePx: "" })],
  ["POST trade/amend-algos", { ...ref, newSz: "2", newSlTriggerPx: "58000", newSlOrdPx: "-1" }],
  ["POST trade/cancel-algos", ref],
  ["POST account/set-leverage", { instId: "ETH-USDT-SWAP", lever: "3", mgnMode: "isolated" }],
  ["GET trade/order", ref],
  ["GET trade/order-algo", ref],
  ["GET trade/orders-algo-history", { ...page, ordType: "oco", state: "canceled" }],
  ...["trade/orders-history", "trade/fills", "account/bills", "account/positions-history", "asset/bills"].map(
    (path): [string, object] => [`GET ${path}`, page],
  ),
  ["GET market/history-candles", { ...page, bar: "1M" }],
  ["GET public/funding-rate-history", page],
];

it("answers junk in any parameter with an envelope that has words for its code", async () => {
  const call = okxClient(still());
  const random = seeded(1);
  await call("POST trade/order", order());
  for (const [name, params] of CALLS) {
    for (const field of Object.keys(params)) {
      for (const value of JUNK.filter(() => random() < 0.4)) {
        const { code, msg, data } = await call(name, { ...params, [field]: value });
        if (code !== "0") expect(data[0]?.sMsg ?? msg, `${name} ${field} ${value}`).toMatch(/\w/);
      }
    }
  }
});
