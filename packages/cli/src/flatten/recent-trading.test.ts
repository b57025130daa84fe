import { Decimal } from "@perpkit/connect";
import { expect, test } from "vitest";
import { doubtUntil, guessHoldings } from "./recent-trading.js";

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
const WAIT = 76_000;
const NONE = 0;

test.each([
  ["a fill in a market that shows no position", [fill(100)], [], WAIT],
  ["fills that cancel out, as the two legs of a hedge do", [fill(100), fill(-100)], [], WAIT],
  ["our own close", [fill(-100, "ours")], [long(100)], NONE],
  ["too little selling to have closed the leg", [fill(130), fill(-30)], [long(100)], NONE],
  ["a leg that may have been closed and opened again", [fill(-100), fill(300)], [long(100)], WAIT],
  ["a refused close of a leg that has shrunk", [fill(-30)], [long(0)], WAIT],
  ["a refused close of a leg that has not", [fill(100)], [long(0)], NONE],
])("weighs %s", (_, fills, legs, doubt) => {
  expect(doubtUntil(fills, legs, 65_000)).toEqual(doubt);
});

test.each([
  ["a position that is not shown", [fill(100)], [], ["long 100"]],
  ["one order that filled in parts", [fill(60), fill(40)], [], ["long 100"]],
  [
    "two orders, of which the read may lack the last or both",
    [fill(-30, "a"), fill(100, "b")],
    [],
    ["long 100", "long 70"],
  ],
  [
    "a leg that has grown, and that we have closed as it was shown",
    [fill(200), fill(-100, "ours")],
    [long(100)],
    ["long 200"],
  ],
  ["a leg that has turned", [fill(-130)], [long(0)], ["short 30"]],
  ["a leg that others have closed", [fill(-100)], [long(0)], []],
])("guesses at %s", (_, fills, legs, guesses) => {
  const [holdings] = guessHoldings(fills, legs);
  expect(holdings?.map(({ side, quantity }) => `${side} ${quantity}`)).toEqual(guesses);
});
