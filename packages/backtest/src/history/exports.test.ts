// Files as pandas, and spreadsheets in other countries, write them.

import { describe, expect, test } from "vitest";
import { CANDLES, file, HOUR, read, shown, T0 } from "./files.fixture.js";

describe("pandas", () => {
  const DATED = "2025-01-01 00:00:00+00:00,2,3,1,2.5,7";

  test.each([
    ["an index without a name", [",Open,High,Low,Close,Volume", DATED]],
    ["an index that was read back", ["Unnamed: 0,open,high,low,close,volume", DATED]],
    ["numbered columns", ["0,1,2,3,4,5", `${T0},2,3,1,2.5,7`]],
    ["numbered columns and rows", [",0,1,2,3,4,5", `0,${T0},2,3,1,2.5,7`]],
    [
      "columns of two levels",
      ["Price,Open,High,Low,Close,Volume", `Ticker${",BTC-USD".repeat(5)}`, "Date,,,,,", DATED],
    ],
  ])("with %s is read", async (_, lines) => expect(await shown(lines)).toEqual(["0 2 3 1 2.5 7"]));

  test("with markets side by side is refused", async () => {
    const lines = [
      "Price,Open,Open,High,High,Low,Low,Close,Close",
      `Ticker${",A,B".repeat(4)}`,
      "Date,,,,,,,,",
    ];
    await expect(shown([...lines, "2025-01-01,2,2,3,3,1,1,2,2"])).rejects.toThrow(/line 1: .*side by side/);
  });
});

describe("dates", () => {
  const times = async (dates: string[], options = {}, title = "date") =>
    (await read(file([`${title};rate`, ...dates.map((date) => `${date};0`)]), options)).rows.map(({ time }) =>
      new Date(time).toISOString().slice(0, 16),
    );

  test.each(["2025-01-13 13.30.00", "13/01/2025 1:30 p. m.", "13/1/2568 13:30"])(
    "such as %s are read",
    async (date) => expect(await times([date])).toEqual(["2025-01-13T13:30"]),
  );

  test("may have a clock without colons beside them, unless it has lost its zeros", async () => {
    expect(await times(["20250113;93000", "20250113;133000"], {}, "<DATE>;<TIME>")).toEqual([
      "2025-01-13T09:30",
      "2025-01-13T13:30",
    ]);
    await expect(times(["20250113;0", "20250113;100"], {}, "date;time")).rejects.toThrow(
      "lost its leading zeros",
    );
  });

  test("with a short year have it where the days follow each other", async () => {
    const days = ["2024-01-13T00:00", "2024-01-14T00:00", "2024-01-15T00:00"];
    expect(await times(["24-01-13", "24-01-14", "24-01-15"])).toEqual(days);
    expect(await times(["13-01-24", "14-01-24", "15-01-24"])).toEqual(days);
  });

  test("with a short year need dateOrder if it could be at either end", async () => {
    const day = ["24/01/13 08:00"];
    await expect(times(day)).rejects.toThrow(/whether the year comes first.* "ymd"/);
    expect(await times(day, { dateOrder: "ymd" })).toEqual(["2024-01-13T08:00"]);
    expect(await times(day, { dateOrder: "dmy" })).toEqual(["2013-01-24T08:00"]);
  });
});

describe("numbers", () => {
  const table = (...rows: string[]) =>
    [CANDLES.replaceAll(",", ";"), ...rows.map((row, n) => `${T0 + n * HOUR};${row}`)].join("\r\n");
  const flat = (price: string) => table(`${`${price};`.repeat(4)}7`);

  test.each<[string, string | Buffer]>([
    ["in lakhs of rupees", flat("₹1,23,456.5")],
    ["in euros, in Windows-1252", Buffer.from(flat("123\xa0456,5 \x80"), "latin1")],
    ["in Swiss style, in Windows-1252", Buffer.from(flat("123\x92456.5"), "latin1")],
  ])("%s are read", async (_, content) =>
    expect(await shown(content)).toEqual(["0 123456.5 123456.5 123456.5 123456.5 7"]),
  );

  test("with points between thousands are not taken for decimals", async () => {
    const whole = "93.548;93.700;93.400;93.650";
    await expect(shown(table(`${whole};7`))).rejects.toThrow(
      /line 2: .* the point in "93.548" marks decimals or thousands/,
    );
    expect((await shown(table(`${whole};7`, `${whole};0,5`)))[0]).toBe("0 93548 93700 93400 93650 7");
  });
});
