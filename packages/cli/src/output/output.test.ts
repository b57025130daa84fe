import { Decimal } from "@perpkit/connect";
import { expect, test } from "vitest";
import { table } from "./table.js";
import { render, toJson, toned } from "./text.js";

const HOSTILE = "a\x1b[2J\x9b\x7f\r\n\u202E\u2028\u{E0041}b";

test("control characters are stripped from text, in color or not, and escaped in JSON", () => {
  expect(render([HOSTILE, toned("bad", HOSTILE)], false)).toBe("a[2Jba[2Jb");
  expect(render(toned("bad", HOSTILE), true)).toBe("\x1b[31ma[2Jb\x1b[0m");
  const json = toJson({ text: HOSTILE, raw: { uid: 1 } });
  expect(json).toMatch(/^[ -~]+$/);
  expect(JSON.parse(json)).toEqual({ text: HOSTILE });
});

test("a table lines up text by what is shown, and numbers by their point", () => {
  const rows = [
    ["a\x07\x07", "1200"],
    ["bcd", "-0.125"],
    ["e", undefined],
  ];
  const lines = table(rows, [
    ["N", ([name]) => name],
    ["Sum", ([, sum]) => Decimal.parse(sum)],
  ]);
  expect(lines.map((line) => render(line, false))).toEqual([
    "N         Sum",
    "a    1200.000",
    "bcd    -0.125",
    "e           -",
  ]);
});
