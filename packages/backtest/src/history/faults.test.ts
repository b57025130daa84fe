import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { CANDLES, candles, file, HOUR, MINUTE, read, shown, T0, zip } from "./files.fixture.js";
import { readHistory } from "./read.js";

const TRADES = "time,id,side,price,quantity";
const after = (row: string) => [...candles(0, 2), `${T0 + 2 * MINUTE},${row}`];

test.each<[string | string[] | Buffer, string]>([
  [after("2,1,3,2,0"), ", line 4: the high 1 is below the low 3"],
  [after("2,3,1,4,0"), ", line 4: the high 3 is below the close 4"],
  [after("1,3,2,3,0"), ", line 4: the low 2 is above the open 1"],
  [after("1,3,0,3,0"), ", line 4: the low 0 is not above 0"],
  [after("2,3,1,2,-1"), ", line 4: the volume -1 is below 0"],
  [after("2,#N/A,1,2,0"), ', line 4: the high "#N/A" is not a number'],
  [after("2,3,,2,0"), ", line 4: the low is empty"],
  [after("2,3"), ", line 4: there are 3 columns, not 6"],
  [after("2,3,1,2,0,5"), ", line 4: there are 7 columns, not 6"],
  [after('2,3,1,2,"0'), ", line 4: a quotation mark is never closed"],
  [[CANDLES, "2025-02-30,2,3,1,2,0"], ', line 2: the time "2025-02-30" is neither'],
  [[CANDLES, "2025-02-03 10:00 EST,2,3,1,2,0"], ', line 2: the time "2025-02-03 10:00 EST" is neither'],
  [
    [...candles(0, 2), `${T0 + MINUTE},2,3,1,2,0`],
    ", line 4: the time 2025-01-01T00:01:00Z is repeated with other values",
  ],
  [[...candles(5, 9), candles(0, 1)[1]!], ", line 6: the row of 2025-01-01T00:00:00Z is out of order"],
  [[...candles(0, 1), "time,close,high,low,open,volume"], ", line 3: a header with other columns"],
  [[`${T0},7,9`, ...candles(1, 3).slice(1)], ', line 1: "1735689600000,7,9" is neither a header'],
  [
    ["Zeit,Schluss,Hoch,Tief,Start,Menge", candles(0, 1)[1]!],
    ', line 1: "Zeit,Schluss,Hoch,Tief,Start,Menge" is neither a header',
  ],
  [["time,open,high,close", `${T0},2,3,2`], ", line 1: no column is named low"],
  [[TRADES, `${T0},1,long,2,1`], ', line 2: the side "long" is neither buy nor sell'],
  [`[[${T0},2,3,1,2,0],[${T0 + 1}`, ", line 1, row 2: the JSON is cut short"],
  [`[\n[${T0},2,3,1,2,0]\n`, ", line 3: the JSON is cut short"],
  [`[\n{"time":${T0},"rate":0},\n{"time":1,,}]`, ", line 3: "],
  ["", ": there are no rows"],
  ["[]", ": there are no rows"],
  [[CANDLES], ": there are no rows"],
  ["<?xml version='1.0'?><Error>NoSuchKey</Error>", ": it is a web page or XML"],
  ["ARROW1\0\0", ": it is a Feather file"],
  [zip({ "[Content_Types].xml": "" }), ": it is a workbook"],
  ["\u001b[2Jhello", ': line 1, "\\u001b[2Jhello", begins no format'],
])("the file, the line and the cause are named: %#", async (content, cause) => {
  await expect(shown(content)).rejects.toMatchObject({
    kind: "config",
    message: expect.stringContaining(`data.csv${cause}`),
  });
});

describe("an archive", () => {
  const text = `${candles(0, 5000).join("\n")}\n`;

  test("that is cut is refused", async () => {
    await expect(shown(gzipSync(text).subarray(0, 30_000))).rejects.toThrow(
      /line \d{4}: the archive is cut short/,
    );
    await expect(shown(gzipSync(text).subarray(0, -4))).rejects.toThrow(
      "line 5002: the archive is cut short",
    );
    await expect(shown(gzipSync(text).subarray(0, 12))).rejects.toThrow("cut short");
    await expect(shown(zip({ "a.csv": text }).subarray(0, 30_000))).rejects.toThrow("cut short or damaged");
  });

  test("with a changed digit is refused", async () => {
    const stored = zip({ "a.csv": text }, 0);
    stored.write("6", stored.lastIndexOf(",5\n") + 1);
    await expect(shown(stored)).rejects.toThrow(/\(a.csv\), line \d+: .* checksum does not match/);
  });

  test("that inflates beyond the limit is refused", async () => {
    const filler = `${text}${`${" ".repeat(99_999)}\n`.repeat(200)}`;
    for (const packed of [gzipSync(filler), zip({ "a.csv": filler })])
      await expect(shown(packed)).rejects.toThrow("more than 250 times its size");
  });
});

test("a line beyond the limit is refused", async () => {
  const long = "1".repeat(8_100_000);
  await expect(shown(long)).rejects.toThrow("line 1: the line is longer than 8000000 characters");
  await expect(shown([...candles(0, 2), long + long])).rejects.toThrow("line 4: the line is longer");
  await expect(shown(`[[${T0},2,3,1,2,0],["${long}`)).rejects.toThrow("row 2: the line is longer");
});

describe("warnings", () => {
  test("count the candles in a gap, and stay few", async () => {
    expect((await read(file([...candles(0, 3), ...candles(5, 7)]))).warnings).toMatch(
      /gap of 2 candles between 2025-01-01T00:02:00Z and 2025-01-01T00:05:00Z.$/,
    );
    const { warnings } = await read(file(candles(0, 301).filter((_, line) => line === 0 || line % 3 > 0)));
    expect(warnings.split("\n").slice(5)).toEqual(["There are 100 gaps in all."]);
  });

  test("find no gap between calendar months", async () => {
    const months = Array.from({ length: 12 }, (_, n) => `2025-${n + 1}-01,2,3,1,2,0`);
    expect((await read(file([CANDLES, ...months]))).warnings).toBe("");
  });

  test("name a page that is repeated, which counts once", async () => {
    const { shown: rows, warnings } = await read(file([...candles(0, 1500), ...candles(500, 2000)]));
    expect(rows).toEqual(await shown(candles(0, 2000)));
    expect(warnings).toMatch(/line 1503: the row of .* is repeated.*There are 1000 repeated rows in all/s);
  });

  test("tell a repeated trade by its id, and hold a time that steps back a little", async () => {
    const rows = [`${T0},1`, `${T0 + 5},2`, `${T0 + 5},2`, `${T0 + 3},3`, `${T0 + 2 * HOUR},4`].map(
      (start) => `${start},buy,2,1`,
    );
    const { shown: trades, warnings } = await read(file([TRADES, ...rows]));
    expect(trades.map((trade) => trade.replace(" buy 1@2", ""))).toEqual(["0 1", "5 2", "5 3", "7200000 4"]);
    expect(warnings).toMatch(/line 4: .* repeated.*line 5: the time steps back 2 ms.*gap in the trades/s);
  });

  test("tell missing funding from a change of its interval", async () => {
    const warningsAt = async (...hours: number[]) =>
      (await read(file(["time,rate", ...hours.map((hour) => `${T0 + hour * HOUR},0`)]))).warnings;
    expect(await warningsAt(0, 8, 16, 20, 24, 25, 26, 32, 40, 48)).toBe("");
    expect(await warningsAt(0, 8, 24, 32)).toContain(
      "gap in the funding between 2025-01-01T08:00:00Z and 2025-01-02T00:00:00Z",
    );
    expect(await warningsAt(0, 1, 2, 4, 5)).toContain(
      "between 2025-01-01T02:00:00Z and 2025-01-01T04:00:00Z",
    );
  });
});

test("a row that is kept does not hold on to the text around it", async () => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  const lines = Array.from(
    { length: 10_000 },
    (_, n) => `${T0 + n},id-${"0".repeat(20)}${n},buy,1.23456789012345,1,${"x".repeat(1000)}`,
  );
  const path = file([`${TRADES},note`, ...lines.splice(0)]);
  collect();
  const before = process.memoryUsage().heapUsed;
  const kept = [];
  for await (const row of readHistory(path)) if (row.time % 20 === 0) kept.push(row);
  collect();
  // The text is 10 MB, and every piece of it has a row that is kept.
  expect(process.memoryUsage().heapUsed - before).toBeLessThan(4_000_000);
  expect(kept).toHaveLength(500);
});
