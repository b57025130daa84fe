import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { connect, Decimal, merge, type OrderBook, type Trade } from "@perpkit/connect";
import { expect, onTestFinished, test, vi } from "vitest";
import { ETHER, LINEAR, perpkit, scratch, serve, start } from "../cli.fixture.js";
import { BUILT, project } from "../process.fixture.js";
import { Sorter } from "./sorter.js";

const HEADER = JSON.stringify({ format: "perpkit-recording", version: 1, venue: "bybit", symbol: LINEAR });

async function venue(name: "bybit" | "futuresopenapi" = "bybit") {
  const served = await serve(name, {}, { apiKey: undefined, apiSecret: undefined });
  const out = join(scratch(), "btc.jsonl");
  const text = () => (existsSync(out) ? readFileSync(out, "utf8") : "");
  const rows = () =>
    text()
      .split("\n")
      .slice(0, -1)
      .map((line) => JSON.parse(line));
  const saved = (part: string, times = 1) =>
    vi.waitUntil(() => text().split(part).length > times, { timeout: 30_000 });
  return { ...served, out, text, rows, saved, args: ["record", LINEAR, "-c", served.file, "--out", out] };
}

const tradeText = ({ id, side, price, quantity }: Trade) => `${id} ${side} ${quantity} at ${price}`;
const bookText = ({ bids, asks }: OrderBook) => JSON.stringify([bids, asks]);

async function listen(
  exchange: Awaited<ReturnType<typeof connect>>,
  heard = { trades: [] as string[], books: [] as string[] },
) {
  onTestFinished(() => exchange.close());
  for await (const event of merge({
    trade: exchange.watchTrades(LINEAR),
    book: exchange.watchOrderBook(LINEAR),
  })) {
    if (event.name === "trade") heard.trades.push(tradeText(event.value));
    else if (heard.books.at(-1) !== bookText(event.value)) heard.books.push(bookText(event.value));
  }
  return heard;
}

test("replaying a recording gives the events that the venue gave", async () => {
  const { args, engine, server, out, rows, saved } = await venue();
  const live = { trades: [] as string[], books: [] as string[] };
  void listen(await connect(server.config("bybit")), live);
  const recorder = start([...args, "--json"]);
  await saved('"snapshot":true');
  await vi.waitUntil(() => live.books.length === 1);
  for (let move = 1; move <= 8; move++) {
    engine.setPrice(LINEAR, 60_000 + (move % 2 ? move : -move));
    await saved('"type":"book"', move + 1);
  }
  await saved('"type":"trade"', 8);
  recorder.interrupt();
  const result = await recorder.done;
  expect([result.code, result.json()]).toMatchObject([0, { books: 9, gaps: 0 }]);
  expect(rows()[0]).toEqual({
    format: "perpkit-recording",
    version: 1,
    venue: "bybit",
    symbol: LINEAR,
    tickSize: "0.1",
    quantityStep: "0.001",
  });
  expect(rows().filter(({ snapshot }) => snapshot)).toHaveLength(1);

  const replayed = await listen(
    await connect({ venue: "backtest", history: [{ symbol: LINEAR, trades: out, book: out }] }),
  );
  expect([live.books.length, live.trades.length >= 8]).toEqual([9, true]);
  expect(replayed).toEqual(live);
});

test("a killed recording is readable, and is continued after its last whole row", async () => {
  const { readHistory } = await import("@perpkit/backtest");
  const { args, engine, out, text, rows, saved } = await venue();
  const { child, done } = project().launch(...args);
  await saved('"snapshot":true');
  expect(await perpkit(...args)).toMatchObject({
    code: 2,
    err: expect.stringContaining(`Process ${child.pid} is writing`),
  });
  engine.setPrice(LINEAR, 60_010);
  await saved('"snapshot":false');
  child.kill("SIGKILL");
  await done;
  const whole = text();
  const count = rows().length;
  writeFileSync(out, `${whole}{"type":"trade","time":17`);
  const read = [];
  for await (const row of readHistory(out)) read.push(row);
  expect(read).toHaveLength(count - 1);

  expect((await perpkit(...args, "--duration", "1s")).code).toBe(0);
  expect(text().startsWith(whole)).toBe(true);
  expect(rows().slice(count)).toMatchObject([
    { version: 1 },
    { type: "gap" },
    { type: "book", snapshot: true },
  ]);
});

test.each(["bybit", "futuresopenapi"] as const)(
  "a lost connection to %s leaves a gap and then a snapshot",
  async (name) => {
    const { args, engine, faults, rows, saved } = await venue(name);
    start(args);
    await saved('"snapshot":true');
    faults.next("drop_connection");
    engine.setPrice(LINEAR, 60_010);
    await saved('"snapshot":true', 2);
    const kinds = rows().filter(({ type }) => type === "gap" || type === "book");
    expect(kinds.slice(-2)).toMatchObject([{ type: "gap", reason: expect.any(String) }, { snapshot: true }]);
    const times = rows()
      .slice(1)
      .map(({ time }) => time);
    expect(times).toEqual(times.toSorted((a, b) => a - b));
  },
);

test("it leaves alone a file that is not this market's recording", async () => {
  const { args, out, text } = await venue();
  const header = JSON.stringify({ format: "perpkit-recording", version: 1, venue: "bybit", symbol: ETHER });
  for (const [content, words] of [
    ["my notes", "is not a recording"],
    [`${header}\n{"ty`, `of ${ETHER} on bybit`],
  ] as const) {
    writeFileSync(out, content);
    expect(await perpkit(...args)).toMatchObject({ code: 2, err: expect.stringContaining(words) });
    expect(text()).toBe(content);
  }
});

test("it neither writes nor continues a packed file", async () => {
  const { args, out } = await venue();
  const packed = `${out}.gz`;
  const refusal = { code: 2, err: expect.stringContaining("cannot end in .gz") };
  expect(await perpkit(...args.slice(0, -1), packed)).toMatchObject(refusal);
  expect(existsSync(packed)).toBe(false);
  const content = gzipSync(HEADER);
  writeFileSync(packed, content);
  expect(await perpkit(...args.slice(0, -1), packed)).toMatchObject(refusal);
  expect(readFileSync(packed)).toEqual(content);
});

test.each(["", "\n\n"])("a recording whose last row is followed by %j is continued whole", async (end) => {
  const { readHistory } = await import("@perpkit/backtest");
  const { args, out, saved, text } = await venue();
  const row = '{"type":"trade","time":1700000000000,"id":"kept","side":"buy","price":"2","quantity":"1"}';
  writeFileSync(out, `${HEADER}\n${row}${end}`);
  const recorder = start(args);
  await saved('"snapshot":true');
  recorder.interrupt();
  expect((await recorder.done).code).toBe(0);
  expect(text()).toContain('{"type":"gap","time":1700000000000,');
  const read = [];
  for await (const each of readHistory(out)) read.push(each);
  expect(read.slice(0, 2)).toMatchObject([{ id: "kept" }, { snapshot: true }]);
});

test.skipIf(process.platform === "win32")(
  "a disk that takes no more ends it with the cause, and with whole rows",
  async () => {
    const { args, engine, text } = await venue();
    const moves = setInterval(() => engine.step(LINEAR), 20);
    onTestFinished(() => clearInterval(moves));
    const limited = ["sh", "-c", 'ulimit -f 8; exec "$0" "$@"', process.execPath, BUILT];
    const result = await project({}, limited).launch(...args).done;
    expect(result).toMatchObject({ code: 1, err: expect.stringMatching(/Cannot write .*btc\.jsonl.*EFBIG/) });
    expect(text()).toMatch(/}\n$/);
  },
);

test("a trade that a book overtook is put back before it", () => {
  const sorter = new Sorter();
  const [book, trade] = [
    { time: 20, book: {} },
    { time: 10, trade: { price: Decimal.from(1) } },
  ] as never[];
  sorter.add(book!, 0);
  sorter.add(trade!, 100);
  expect([sorter.take(-1), sorter.take(0), sorter.take()]).toEqual([[], [trade, book], []]);
});
