import { Decimal } from "@perpkit/core";
import { expect, test } from "vitest";
import { BTC, plain } from "../client.fixture.js";
import { Replay } from "./replay.js";

const level = (price: number) => ({ price: Decimal.from(price), quantity: Decimal.ONE });

test("a fill-or-kill order takes each recorded level once", () => {
  const replay = new Replay({ markets: [{ base: "BTC", quote: "USDT", price: 100 }] });
  replay.take(BTC, 0).book.apply({ snapshot: true, bids: [level(99)], asks: [level(101), level(102)] });
  const { engine } = replay;
  engine.placeOrder({ symbol: BTC, side: "buy", type: "limit", price: 102, quantity: 2, timeInForce: "fok" });
  expect(plain(engine.fills())).toMatchObject([
    { price: "101", quantity: "1" },
    { price: "102", quantity: "1" },
  ]);
});
