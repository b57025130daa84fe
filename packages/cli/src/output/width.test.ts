import { Decimal } from "@perpkit/connect";
import { expect, test, vi } from "vitest";
import { INVERSE, LINEAR, market, perpkit, serve, start } from "../cli.fixture.js";
import { FILL_COLUMNS, ORDER_COLUMNS, unitsOf } from "../commands/columns.js";
import { table } from "./table.js";
import { render, toned, whole } from "./text.js";
import { widthOf, wrap } from "./wrap.js";

vi.mock("../lateness.js", () => ({ latenessOf: () => ({ ordersMs: 50, positionsMs: 50 }) }));

const TINY = "1000000BABYDOGE/USDT:USDT";
const UUID = "3f2b8c1e-7d4a-4e9b-a6c5-0d1e2f3a4b5c";
const texts = (lines: any[]) => lines.map((line) => render(line, false));

test("an account with linear, inverse and tiny prices fits 80 columns, with a unit on every amount", async () => {
  const { engine, file, cli } = await serve("bybit", {
    balances: { USDT: 1_000_000, BTC: 2 },
    markets: [
      { base: "BTC", quote: "USDT", price: 50_000, tickSize: "0.1", quantityStep: "0.001" },
      { base: "BTC", quote: "USD", settle: "BTC", price: 50_000, tickSize: "0.1", quantityStep: 1 },
      {
        base: "1000000BABYDOGE",
        quote: "USDT",
        price: "0.000000012345",
        tickSize: "0.000000000001",
        quantityStep: 1,
      },
    ],
  });
  for (const [symbol, price, quantity] of [
    [LINEAR, "50000", "0.02"],
    [INVERSE, "50000", "1000"],
    [TINY, "0.000000012345", "123456789000"],
  ] as const) {
    engine.setBook(symbol, {
      bids: [{ price: Decimal.from(price).mul("0.8"), quantity }],
      asks: [{ price, quantity }],
    });
    engine.placeOrder(market(symbol, "buy", Number(quantity)));
    engine.placeOrder({ symbol, side: "sell", type: "limit", price: Decimal.from(price).mul(2), quantity });
  }
  const shows = async (args: string[], ...figures: string[]) => {
    const { code, exact } = await cli(...args);
    expect(code).toBe(0);
    expect(Math.max(...exact.out.split("\n").map((line) => line.length))).toBeLessThanOrEqual(80);
    for (const figure of figures) expect(exact.out).toContain(` ${figure}`);
  };
  const held = ["0.02 BTC", "1000 USD", "123456789000 1000000BABYDOGE"];
  await shows(["positions"], ...held, "50000 USDT", "0.000000012345 USDT");
  await shows(
    ["orders"],
    ...held,
    "100000 USDT",
    "0.00000002469 USDT",
    ...engine.openOrders().map(({ id }) => id),
  );
  // 0.055% of 1000 USDT, and of 0.02 BTC.
  await shows(["fills"], ...held, "0.55 USDT", "0.000011 BTC");
  await shows(["markets"], "0.000000000001 USDT", "0.001 BTC");
  await shows(["ticker", TINY], "0.000000012345 USDT");
  await shows(["book", TINY], "123456789000");

  const flatten = start(["flatten", "-c", file], true);
  await flatten.shown("[y/N]");
  flatten.stdin.write("y\n");
  const { exact } = await flatten.done;
  for (const figure of held)
    expect([exact.err, exact.out]).toEqual(Array(2).fill(expect.stringContaining(figure)));
});

test("the columns that do not fit go under their row, and an id stays whole", () => {
  const d = Decimal.from;
  const common = { symbol: LINEAR, side: "buy", price: d("60000.5"), quantity: d("0.001") };
  const order: any = {
    ...common,
    id: UUID,
    filled: d(0),
    status: "open",
    type: "limit",
    timeInForce: "gtc",
    reduceOnly: true,
  };
  expect(texts(table([order], ORDER_COLUMNS))).toEqual([
    "Symbol         Side   Quantity         Price  Filled  Status",
    "BTC/USDT:USDT  buy   0.001 BTC  60000.5 USDT   0 BTC  open",
    `  Id: ${UUID}  Terms: reduce-only`,
  ]);
  const fill: any = {
    ...common,
    time: 0,
    fee: d("0.033000275"),
    feeCurrency: "USDT",
    liquidity: "taker",
    orderId: UUID,
  };
  expect(texts(table([fill], FILL_COLUMNS)).slice(2)).toEqual([
    `  Fee: 0.033000275 USDT  As: taker  Order: ${UUID}`,
  ]);
  const forced = ["order", "liquidation"].map((cause) => ({ ...fill, cause }));
  expect(
    texts(table(forced, FILL_COLUMNS))
      .join()
      .match(/As: \w+/g),
  ).toEqual(["As: taker", "As: liquidation"]);
});

test.each([
  ["ETH/USDC:USDC", "ETH", "USDC", "USDC"],
  ["BTC/USD:BTC-260327", "USD", "USD", "BTC"],
])("%s counts quantities in %s, prices in %s and profit in %s", (symbol, quantity, price, settle) => {
  expect(unitsOf(symbol)).toEqual({ quantity, price, settle });
});

test("text breaks between words, but not before a unit, in a time or in a path", () => {
  expect(texts(wrap([toned("bad", "error: "), "it sold 0.25 BTC."], 20))).toEqual([
    "error: it sold",
    "  0.25 BTC.",
  ]);
  expect(texts(wrap("ended on 2026-03-01 12:00:00 UTC", 26))).toEqual([
    "ended on",
    "  2026-03-01 12:00:00 UTC",
  ]);
  expect(texts(wrap(["at ", whole("/my files/a  b.csv"), "."], 10))).toEqual(["at", "  /my files/a  b.csv."]);
  expect(widthOf("币安/USDT")).toBe(9);
});

test("the help of every command fits", async () => {
  const names = [...(await perpkit("--help")).exact.out.matchAll(/^ {2}(?!perpkit|help)([a-z][a-z-]+) /gm)];
  expect(names).toHaveLength(15);
  for (const [, name] of names) {
    const { out } = (await perpkit(name!, "--help")).exact;
    expect(out.split("\n").filter((line) => line.length > 80)).toEqual([]);
    expect(out.includes("--env-file")).toBe(out.includes("--config"));
  }
});
