import { createVirtualTime } from "perpkit/simulator";
import { expect, test } from "vitest";
import { rankFunding } from "../../packages/examples/src/funding-scanner.js";
import { VENUES, type VenueName } from "../support.js";
import { openVirtual } from "../virtual.js";

const HOUR = 3_600_000;
const [BTC, ETH] = ["BTC/USD:BTC", "ETH/USD:ETH"];
const inverse = (base: string, hours: number) => ({
  base,
  quote: "USD",
  settle: base,
  price: 3000,
  fundingIntervalMs: hours * HOUR,
});

/** The venue under test funds every eight hours, and the other one every hour or every four. */
async function scan(
  venue: VenueName,
  intervalMs?: number,
  { brand, traded = [BTC, ETH] }: { brand?: "fameex"; traded?: string[] } = {},
) {
  const time = createVirtualTime();
  const open = (name: VenueName, ...markets: ReturnType<typeof inverse>[]) =>
    openVirtual(name, { simulator: { time, brand, defaultMarkets: false, markets } });
  const slow = await open(venue, inverse("BTC", 8), inverse("ETH", 8), inverse("XRP", 8));
  const fast = await open("bybit", inverse("BTC", 4), inverse("ETH", 1));
  for (const { engine } of [slow, fast])
    for (const symbol of traded) engine.placeOrder({ symbol, side: "buy", type: "market", quantity: 100 });
  slow.engine.setFundingRate(BTC, "0.0005");
  slow.engine.setFundingRate(ETH, "0.0003");
  const { carries, unranked } = await time.run(
    rankFunding(
      { name: "slow", exchange: slow.exchange, intervalMs },
      { name: "fast", exchange: fast.exchange },
    ),
  );
  return { carries: carries.map((carry) => Object.values(carry).flat().join(" ")), unranked };
}

// In a year: ETH is 0.0001 × 8760 against 0.0003 × 1095, and BTC 0.0005 × 1095 against 0.0001 × 2190.
const RANKED = { carries: [`${ETH} fast slow 0.5475`, `${BTC} slow fast 0.3285`], unranked: [] };

test.each(VENUES)("the scanner compares the rates of %s by the year", async (venue) => {
  const doubt = venue === "futuresopenapi" ? " the period on slow is assumed" : "";
  expect(await scan(venue, 8 * HOUR)).toEqual({
    carries: RANKED.carries.map((carry) => carry + doubt),
    unranked: [],
  });
});

test("a venue's own period goes before the one given", async () => {
  expect(await scan("paper", HOUR)).toEqual(RANKED);
  expect(await scan("futuresopenapi", HOUR, { brand: "fameex" })).toEqual(RANKED);
});

test("a market that nobody trades is marked, and comes last", async () => {
  expect((await scan("bybit", undefined, { traded: [BTC] })).carries).toEqual([
    `${BTC} slow fast 0.3285`,
    `${ETH} fast slow 0.5475 slow shows no trade in a day fast shows no trade in a day`,
  ]);
});

test("the scanner does not guess a period", async () => {
  expect(await scan("futuresopenapi")).toEqual({ carries: [], unranked: [BTC, ETH] });
});
