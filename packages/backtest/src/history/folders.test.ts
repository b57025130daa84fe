import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { candles, folder, HOUR, MINUTE, read, shown, T0, zip } from "./files.fixture.js";
import { openHistory } from "./open.js";

const backwards = ([header = "", ...rows]: string[]) => [header, ...rows.reverse()];

test("files are put in order by their content, and strays are passed over", async () => {
  const path = folder({
    "a.csv": candles(6, 9),
    "b/deep.csv": backwards(candles(3, 6)),
    "c.zip": zip({ "c.csv": candles(0, 3), "__MACOSX/._c.csv": "\0\0", "README.txt": "Hello" }),
    "c.zip.CHECKSUM": "abc  c.zip",
    ".DS_Store": "\0\0",
    "README.md": "Hello",
    "d.zip.part": "PK",
    "notes.txt": "Remember the milk",
    "empty.csv": "",
  });
  symlinkSync(path, join(path, "loop"));
  const { shown: rows, warnings } = await read(path);
  expect(rows).toEqual(await shown(candles(0, 9)));
  expect(warnings.split("\n")).toEqual(
    ["d.zip.part", "loop", "empty.csv", "notes.txt"].map((name) => expect.stringContaining(name)),
  );
});

test("a file that is meant as history is never taken for a stray", async () => {
  await expect(read(folder({ "a.csv": candles(0, 3), "b.csv": "Not found" }))).rejects.toThrow(
    /b.csv: line 1/,
  );
  await expect(read(folder({ "README.md": "" }))).rejects.toThrow("there are no history files in it");
  await expect(read(join(folder({}), "none.csv"))).rejects.toThrow(
    "none.csv: it cannot be read: there is no such file",
  );
});

describe("files that overlap", () => {
  test("give each candle once, and fill each other's gaps", async () => {
    const path = folder({
      "month.csv": [...candles(0, 3000), ...candles(3010, 5000)],
      "day.csv": backwards(candles(1000, 4000)),
    });
    const { shown: rows, warnings } = await read(path);
    expect(rows).toEqual(await shown(candles(0, 5000)));
    expect(warnings).toMatch(/^\S+day.csv and \S+month.csv overlap from 2025-01-01T16:40:00Z[^\n]+$/);
  });

  test("are refused where they differ, but for a last candle that was still forming", async () => {
    const early = (row: string) => [...candles(0, 2), `${T0 + 2 * MINUTE},${row}`];
    expect((await read(folder({ a: early("102,102,102,102,1"), b: candles(2, 4) }))).shown).toEqual(
      await shown(candles(0, 4)),
    );
    await expect(read(folder({ a: early("7,7,7,7,1"), b: candles(2, 4) }))).rejects.toThrow(
      /b, line 2: the row of .* is also in .*a, line 4, with other values/,
    );
  });

  test("give each trade once, even without ids", async () => {
    const trades = (...times: number[]) => [
      "time,side,price,quantity",
      ...times.map((time) => `${T0 + time},buy,2,1`),
    ];
    const { rows } = await read(folder({ a: trades(0, 1, 1, 2), b: trades(1, 1, 2, 2, 3) }));
    expect(rows.map(({ time }) => time - T0)).toEqual([0, 1, 1, 2, 2, 3]);
  });

  test("are refused if one has trades and the other the same trades joined", async () => {
    const lines = (middle: string) =>
      [0, 1, 2].map((n) => `${middle.length}${n},2,1,${middle},${T0 + n},true`);
    await expect(read(folder({ a: lines("2"), b: lines("5,6") }))).rejects.toThrow("would count twice");
  });

  test("pay funding once, though one has rounded its stamp", async () => {
    expect(
      (await read(folder({ a: ["time,rate", `${T0 + 6},0.001`], b: ["time,rate", `${T0},0.001`] }))).shown,
    ).toEqual(["0 0.001"]);
  });
});

describe("a mixed folder", () => {
  const json = (lines: string[]) => `[${lines.slice(1).map((line) => `[${line}]`)}]`;
  const files = {
    "BTC_USDT_USDT-1h-futures.json": json(candles(0, 3, HOUR)),
    "BTC_USDT_USDT-8h-mark.json": json(candles(0, 3, 8 * HOUR)),
    "BTC_USDT_USDT-8h-funding_rate.json": `[[${T0 + HOUR},0.001,0,0,0,0]]`,
    "ETH_USDT_USDT-1h-futures.json": json(candles(7, 9, HOUR)),
  };
  const symbol = "BTC/USDT:USDT";

  test("gives the kinds and the market that are asked for", async () => {
    const path = folder(files);
    expect((await read(path, { symbol, kinds: ["candle"] })).shown).toEqual(await shown(candles(0, 3, HOUR)));
    expect((await read(path, { symbol, kinds: ["funding"] })).shown).toEqual([`${HOUR} 0.001`]);
    expect((await read(path, { symbol })).rows.map(({ time }) => (time - T0) / HOUR)).toEqual([0, 1, 1, 2]);
    await expect(read(path)).rejects.toThrow('several markets ("BTC_USDT", "ETH_USDT"). Set symbol');
    await expect(read(path, { kinds: ["book"] })).rejects.toThrow("not book changes");
  });

  test("is refused for several intervals", async () => {
    await expect(read(folder({ a: candles(0, 5), b: candles(9, 15, HOUR) }))).rejects.toThrow(
      "several intervals (1m in a, 1h in b)",
    );
  });

  test("warns of one market that stands in for another", async () => {
    expect((await read(folder({ "ETHUSDT-1m.csv": candles(0, 2) }), { symbol })).warnings).toContain(
      '"ETHUSDT", and is read as BTC/USDT:USDT',
    );
  });
});

test("since spares a venue's dated files that end before it, and passes are independent", async () => {
  const day = (n: number) => [`${T0 + n * 24 * HOUR},2,3,1,2,1,${T0},2,1,1,1,0`];
  const path = folder(Object.fromEntries([0, 1, 2].map((n) => [`BTCUSDT-1d-2025-01-0${n + 1}.csv`, day(n)])));
  const [late, whole] = [openHistory(path, { since: T0 + 30 * HOUR }), openHistory(path)];
  expect((await Promise.all([late.next(), whole.next()])).map((rows) => rows?.length)).toEqual([2, 3]);
  await late.close();
  expect(await late.next()).toBeUndefined();
});
