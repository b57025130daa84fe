import { expect, it } from "vitest";
import { WIRE_VENUES } from "../support.js";
import { simulate } from "./run.js";
import { runControl, uncaughtIn } from "./standard.js";

it.each(WIRE_VENUES)(
  "finds no breach in an episode with faults on %s",
  { timeout: 300_000 },
  async (venue) => {
    // Some episodes draw no faults.
    const { breaches, faults } = await simulate(venue, 1, 400, { isDone: (totals) => totals.faults > 0 });
    expect(breaches).toEqual([]);
    expect(faults).toBeGreaterThan(0);
  },
);

it("catches a client that sends a lost order again", { timeout: 300_000 }, async () => {
  expect(uncaughtIn(await runControl("bybit", 1, "retrying"), "retrying", "bybit")).toEqual([]);
});
