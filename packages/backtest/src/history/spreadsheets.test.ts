import { describe, expect, test } from "vitest";
import { CANDLES, candles, file, folder, HOUR, read, shown, T0 } from "./files.fixture.js";

const CLEAN = `${CANDLES}\n2025-01-13 00:00:00,1234.5,1300,1200.25,1250,7\n2025-01-13 13:00:00,1250,1260,1240,1245.125,0.5\n`;
const DAY_13 = 12 * 24 * HOUR;
const ROWS = [`${DAY_13} 1234.5 1300 1200.25 1250 7`, `${DAY_13 + 13 * HOUR} 1250 1260 1240 1245.125 0.5`];

const european = CLEAN.replaceAll(",", ";").replaceAll(".", ",");
const dated = (first: string, second: string) =>
  CLEAN.replace("2025-01-13 00:00:00", first).replace("2025-01-13 13:00:00", second);

test.each<[string, string | Buffer]>([
  ["clean", CLEAN],
  ["a byte order mark", `\ufeff${CLEAN}`],
  ["UTF-16", Buffer.from(`\ufeff${CLEAN.replaceAll(",", "\t")}`, "utf16le")],
  ["UTF-16, big end first, unmarked", Buffer.from(CLEAN, "utf16le").swap16()],
  ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
  ["CR", CLEAN.replaceAll("\n", "\r").trim()],
  ["semicolons and decimal commas", `sep=;\n${european}`],
  ["points between thousands", european.replace(/;1(\d{3})/g, ";1.$1")],
  ["spaces between thousands", european.replace(/;1(\d{3})/g, ";1\u00a0$1")],
  ["quoted dollars", CLEAN.replace(/,1(\d{3}[.\d]*)/g, ',"$$1,$1"')],
  ["quoted decimal commas", european.replace(/[^;\n]+/g, '"$&"').replaceAll(";", ",")],
  ["other names", CLEAN.replace(CANDLES, " Date (UTC) ,OPEN,High Price,low,Close,Vol.")],
  [
    "a title, empty rows and totals",
    `Prices, 5" wide,,,,\n\n${CLEAN.replace(",7\n", ",7\n,,,,,\n  \n")}Total,,,,,7.5\n`,
  ],
  ["a line of units", CLEAN.replace("volume\n", "volume\n,USD,USD,USD,USD,BTC\n")],
  ["a header that comes again", CLEAN.replace(",7\n", `,7\n\ufeff${CANDLES}\n`)],
  [
    "a note over two lines",
    CLEAN.replace("volume", "volume,note").replace(",7\n", ',7,"a,\n""b"""\n').replace("0.5", "0.5,"),
  ],
  ["separators at the end", CLEAN.replaceAll("\n", ",,\n")],
  ["an index column", `,${CLEAN.replaceAll("\n2025", "\n0,2025")}`],
  ["a column for the clock", CLEAN.replace("time", "Date,Time").replaceAll(" ", ",")],
  ["the day first", dated("13/01/2025 0:00", "13/01/2025 13:00")],
  ["the month first", dated("1/13/25 12:00 AM", "1/13/25 1:00 PM")],
  ["dots", dated("13.01.2025", "13.01.2025 13:00")],
  ["names of months", dated("13-Jan-25", '"Mon, January 13, 2025 01-PM"')],
  ["offsets", dated("2025-01-12T19:00:00.000-0500", "2025/01/13 16:00 UTC+3")],
  ["no separators", dated("20250113", "20250113T130000Z")],
  ["serial dates", dated("45670", "45670.54167")],
  ["exact exponents", dated("1.7367264e+12", "1736773200.0")],
  ["nanoseconds", dated("1736726400000999999", "1736773200000000001")],
])("a file with %s gives the same rows", async (_, content) => expect(await shown(content)).toEqual(ROWS));

test("rates may be percentages, and dressed as accountants do", async () => {
  const rates = (title: string, ...cells: string[]) =>
    shown([`time;${title}`, ...cells.map((cell, n) => `${T0 + n * HOUR};${cell}`)]);
  const expected = ["0 0.0001", "3600000 -0.0002"];
  expect(await rates("Funding Rate", "0,01%", "\u22120,02 %")).toEqual(expected);
  expect(await rates("Funding Rate (%)", "0.01", "(0.02)")).toEqual(expected);
  await expect(rates("rate", "1.5")).rejects.toThrow("A rate is a fraction");
});

describe("dates without a zone", () => {
  const funding = (...dates: string[]) => ["date,rate", ...dates.map((date) => `${date},0.0001`)];
  const hours = async (lines: string[], options = {}) =>
    (await read(file(lines), options)).rows.map(({ time }) => new Date(time).toISOString().slice(5, 16));

  test("are UTC, and say so, unless a zone is named", async () => {
    const lines = funding("2025-01-01 03:00", "2025-01-01 11:00", "2025-01-01 19:00", "2025-01-02 03:00");
    expect(await read(file(lines))).toMatchObject({
      assumptions: expect.stringContaining("read as UTC"),
      warnings: expect.stringContaining("set timeZone"),
    });
    for (const timeZone of ["Europe/Moscow", "+03:00"]) {
      const { rows, assumptions, warnings } = await read(file(lines), { timeZone });
      expect([rows[0]?.time, assumptions, warnings]).toEqual([
        T0,
        expect.stringContaining(`read as ${timeZone}`),
        "",
      ]);
    }
    expect(await hours(["Time (UTC+3),rate", lines[1]!])).toEqual(["01-01T00:00"]);
  });

  test("follow the clocks back and forward, in either order of rows", async () => {
    const autumn = ["01:00", "02:00", "02:00", "03:00"].map((clock) => `2025-10-26 ${clock}`);
    const berlin = { timeZone: "Europe/Berlin" };
    for (const dates of [autumn, autumn.toReversed()])
      expect(await hours(funding(...dates), berlin)).toEqual([
        "10-25T23:00",
        "10-26T00:00",
        "10-26T01:00",
        "10-26T02:00",
      ]);
    await expect(hours(funding("2025-03-30 02:30"), berlin)).rejects.toThrow(
      /line 2: .* clocks went forward/,
    );
  });

  test("need dateOrder only if no row and no neighbour shows it", async () => {
    const doubtful = funding("03/04/2025 00:00", "03/04/2025 08:00");
    await expect(hours(doubtful)).rejects.toThrow(
      /data.csv, line 2: the date "03\/04\/2025 00:00" is ambiguous.* dateOrder/,
    );
    expect((await hours(doubtful, { dateOrder: "mdy" }))[0]).toBe("03-04T00:00");
    const late = Array.from({ length: 13 * 24 }, (_, n) => `${1 + Math.floor(n / 24)}/04/2025 ${n % 24}:00`);
    expect((await hours(funding(...late)))[0]).toBe("04-01T00:00");
    const { rows } = await read(folder({ "a.csv": doubtful, "b.csv": funding("13/04/2025") }));
    expect(rows[0]?.time).toBe(Date.UTC(2025, 3, 3));
  });
});

describe("digits that a spreadsheet has lost", () => {
  test("are refused in a time, unless a date stands beside it", async () => {
    await expect(shown([CANDLES, "1.73569E+12,2,3,1,2,0"])).rejects.toThrow(
      /line 2: the time "1.73569E\+12" has lost digits/,
    );
    await expect(shown(["1,7E+12;2;3;1;2;0"])).rejects.toThrow(/line 1: .* has lost digits/);
    expect(await shown(["unix,date,rate", "1.7E+12,2025-01-01,0.001"])).toEqual(["0 0.001"]);
  });

  test("leave trades without ids, and so do not make them repeats", async () => {
    const row = `3.92E+09,${T0},buy,2,1`;
    expect(await shown(["id,time,side,price,quantity", row, row])).toEqual([
      "0 undefined buy 1@2",
      "0 undefined buy 1@2",
    ]);
  });
});

test("a mark that only a late row shows holds for the whole file", async () => {
  const rows = candles(0, 3000).map((line, n) =>
    line.replaceAll(",", ";").replace(/;5$/, n < 3000 ? ";1.234" : ";1.234,5"),
  );
  expect((await shown(rows))[0]).toBe("0 100 102 99 101 1234");
  await expect(shown(["time\trate", `${T0}\t1,234`])).rejects.toThrow("marks decimals or thousands");
});
