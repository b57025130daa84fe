import { Decimal } from "@perpkit/connect";
import { expect, test } from "vitest";
import { doubtOf } from "./recent-trading.js";

const fill = (signed: number, orderId = "theirs"): any => ({
  symbol: "X",
  orderId,
  side: signed > 0 ? "buy" : "sell",
  quantity: Decimal.from(Math.abs(signed)),
  time: 10_000,
});
const long = (closed: number): any => ({
  symbol: "X",
  side: "long",
  quantity: Decimal.from(100),
  closed: Decimal.from(closed),
  orderIds: new Set(["ours"]),
});

// A fill dated 10 s may be from just before 11 s, and positions are 65 s late.
const WAIT = { until: 76_000, churned: [] };
const NONE = { until: 0, churned: [] };

test.each([
  ["a fill in a market that shows no position", [fill(100)], [], WAIT],
  ["fills that cancel out", [fill(100), fill(-100)], [], { until: 0, churned: ["X"] }],
  ["our own close", [fill(-100, "ours")], [long(100)], NONE],
  ["too little selling to have closed the leg", [fill(130), fill(-30)], [long(100)], NONE],
  ["a leg that may have been closed and opened again", [fill(-100), fill(300)], [long(100)], WAIT],
  ["a refused close of a leg that has shrunk", [fill(-30)], [long(0)], WAIT],
  ["a refused close of a leg that has not", [fill(100)], [long(0)], NONE],
])("weighs %s", (_, fills, legs, doubt) => {
  expect(doubtOf(fills, legs, 65_000)).toEqual(doubt);
});
