import { expect, test } from "vitest";
import { INVERSE, LINEAR, serve, start, WIRE_VENUES } from "../cli.fixture.js";

test.each(WIRE_VENUES)("the reads show the account on %s", async (venue) => {
  const { engine, cli } = await serve(venue, { balances: { BTC: 2 } });
  engine.setBook(INVERSE, {
    bids: [{ price: 49_999, quantity: 500 }],
    asks: [{ price: 50_000, quantity: 5000 }],
  });
  engine.placeOrder({ symbol: INVERSE, side: "buy", type: "limit", price: 50_000, quantity: 1000 });
  const { id } = engine.placeOrder({
    symbol: INVERSE,
    side: "buy",
    type: "limit",
    price: 40_000,
    quantity: 20,
  });

  expect((await cli("markets", "btc/usd:")).out).toMatch(
    /^Symbol.*\nBTC\/USD:BTC .* inverse +0\.1 USD +10{0,2} USD/,
  );
  expect((await cli("ticker", INVERSE)).out).toMatch(/^Ask +50000 USD$/m);
  expect((await cli("orders")).out).toMatch(
    new RegExp(`^BTC/USD:BTC +buy +20 USD +40000 USD +0 USD +open\\s+(Id: )?${id}$`, "m"),
  );
  expect((await cli("positions", INVERSE)).out).toMatch(/^BTC\/USD:BTC +long +1000 USD +50000 USD /m);
  // 1000 USD at 50000 is 0.02 BTC, of which 0.055% is the fee.
  expect((await cli("fills", "--since", "1h")).out).toMatch(
    / buy +1000 USD +50000 USD +0\.000011 BTC\s+(As: )?taker /,
  );
  expect((await cli("fills", "--until", "1h")).out).toBe("No fills in that time.\n");
  const [balance] = (await cli("balance", "--json")).json();
  expect(balance).toMatchObject({ currency: "BTC", total: "1.999989" });
  expect(balance).not.toHaveProperty("raw");
});

test("a venue's control characters never reach the terminal", async () => {
  const { cli } = await serve("bybit", { markets: [{ base: "X\x1b]0;\x07\x9b", quote: "USDT", price: 1 }] });
  const { out } = await cli("markets");
  expect(out).toContain("X]0;/USDT:USDT");
  expect(out).toMatch(/^[ -~\n]+$/);
});

test("a book has the asks above the bids, with bars for the depth so far", async () => {
  const { engine, cli } = await serve("bybit");
  const level = (price: number, quantity: number) => ({ price, quantity });
  engine.setBook(LINEAR, { bids: [level(99, 1.5)], asks: [level(100, 1), level(100.5, 2)] });
  expect((await cli("book", LINEAR)).exact.out.split("\n").slice(1, -1)).toEqual([
    "Price (USDT)  Quantity (BTC)  Total (BTC)",
    `       100.5             2.0          3.0  ${"█".repeat(30)}`,
    `       100.0             1.0          1.0  ${"█".repeat(10)}`,
    "spread 1.0 USDT",
    `        99.0             1.5          1.5  ${"█".repeat(15)}`,
  ]);
});

test("on a terminal the book is live, shows an outage, and gives the screen back", async () => {
  const { engine, faults, file } = await serve("bybit");
  const book = start(["book", LINEAR, "-c", file], true);
  await book.shown("60000.1");
  engine.setPrice(LINEAR, 61_000);
  await book.shown("61000.1");
  faults.dropConnections(60_000);
  await book.shown("Stale for");
  book.interrupt();
  const { code, out } = await book.done;
  expect([code, out.endsWith("\x1b[?25h\x1b[?1049l")]).toEqual([0, true]);
});

test("--live with --json prints a book on each line", async () => {
  const { engine, file } = await serve("futuresopenapi");
  const book = start(["book", LINEAR, "--live", "--json", "--depth", "1", "-c", file]);
  await book.shown("60000.1");
  engine.setPrice(LINEAR, 61_000);
  await book.shown("61000.1");
  expect(JSON.parse(book.seen.out.trim().split("\n").at(-1)!).asks).toEqual([
    { price: "61000.1", quantity: "1" },
  ]);
});
