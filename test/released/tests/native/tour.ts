import type { Engine } from "perpkit/simulator";
import { expect } from "vitest";
import { INVERSE } from "../support.js";
import { plain } from "./stub.js";

export const TODAY = Date.UTC(2026, 0, 5);
export const START = TODAY + 12 * 3_600_000;
export const SIMULATOR = { startTime: START, marginMode: "isolated" } as const;

/** Matches a time, in milliseconds, that falls within the test. */
export const recent = { asymmetricMatch: (time: number) => time >= START && time < START + 600_000 };

/**
 * Gives the account a past in BTC/USD:BTC, at leverage 10 and a maker fee of 0.02%. It buys 1000 at 50,000,
 * sells 400 at 62,500 for a profit of 0.0016, pays 0.00000096 in funding, deposits 2 and withdraws 0.5.
 * That leaves a long of 600, a balance of 101.50159376, one resting order and one trigger order.
 */
export function withHistory(engine: Engine) {
  const limit = (side: "buy" | "sell", quantity: number, price: number, more: object) =>
    engine.placeOrder({ symbol: INVERSE, type: "limit", side, quantity, price, ...more }).id;
  const entry = limit("buy", 1000, 50_000, { clientOrderId: "entry" });
  engine.setPrice(INVERSE, 50_000);
  const exit = limit("sell", 400, 62_500, { clientOrderId: "exit", reduceOnly: true });
  engine.setPrice(INVERSE, 62_500, { index: 62_400 });
  engine.setFundingRate(INVERSE, "0.0001");
  engine.settleFunding(INVERSE);
  engine.deposit("BTC", 2);
  engine.withdraw("BTC", "0.5");
  const resting = limit("buy", 100, 40_000, { clientOrderId: "resting" });
  const stop = limit("buy", 200, 71_000, {
    clientOrderId: "stop",
    trigger: { price: 70_000, direction: "rising" },
  });
  const order = (clientOrderId: string) => plain(engine.order({ clientOrderId }));
  return {
    engine,
    ids: { entry, exit, resting, stop },
    order,
    position: () => plain(engine.positions(INVERSE)[0]),
  };
}

type Scene = ReturnType<typeof withHistory>;

/** A step for each endpoint. It is handed that endpoint, and the rest of `native` for setting up. */
export type Tour<Native> = {
  [Name in Exclude<keyof Native, "request">]: (
    call: Native[Name],
    scene: Scene & { native: Native },
  ) => Promise<void>;
};

/** Asserts the named fields of a reply, with Decimals written as text. Lists must match in length. */
export async function gives(reply: unknown, expected: object) {
  expect(plain(await reply)).toMatchObject(expected);
}
