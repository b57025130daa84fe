import { inspect } from "node:util";
import Big from "big.js";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Decimal, type Rounding } from "./decimal.js";

const d = Decimal.from;
const invalid = expect.objectContaining({ name: "ExchangeError", kind: "invalid_request" });

describe("reading and writing", () => {
  it.each([
    ["120.500", "120.5"],
    ["100", "100"],
    ["100.", "100"],
    ["007.10", "7.1"],
    [".5", "0.5"],
    ["+0.5", "0.5"],
    ["-0.00", "0"],
    ["0E-8", "0"],
    ["1.16e-06", "0.00000116"],
    ["1e21", "1000000000000000000000"],
    ["8389766036995847940", "8389766036995847940"],
    [1e-8, "0.00000001"],
    [-0, "0"],
    [0.1 + 0.2, "0.30000000000000004"],
  ])("writes %j as %s", (input, text) => {
    expect([String(d(input)), `${d(input)}`, JSON.stringify(d(input))]).toEqual([text, text, `"${text}"`]);
  });

  it.each([
    "",
    " 1",
    "1 ",
    "1,5",
    "1_000",
    "0x10",
    "1e",
    "--1",
    ".",
    "1.2.3",
    "NaN",
    "Infinity",
    "١",
    "1e101",
  ])("refuses %j", (text) => {
    expect(Decimal.parse(text)).toBeUndefined();
    expect(() => d(text)).toThrow(invalid);
  });

  it("refuses numbers that are not exact, other types, and text beyond 200 characters", () => {
    for (const value of [
      Number.NaN,
      Number.POSITIVE_INFINITY,
      2 ** 53,
      null,
      undefined,
      true,
      [1],
      "1".repeat(201),
    ])
      expect(Decimal.parse(value)).toBeUndefined();
    expect(d("1".repeat(200)).places()).toBe(0);
  });

  it("shows its digits to inspect and to deep equality", () => {
    expect(inspect({ price: d("1.50") })).toBe("{ price: Decimal(1.5) }");
    expect(d("1.50")).toEqual(d(1.5));
    expect(d("1.5")).not.toEqual(d("1.6"));
  });
});

describe("safety", () => {
  it("throws from operators, which would compare or join text", () => {
    const [a, b]: any[] = [d(9), d(10)];
    for (const use of [
      () => a < b,
      () => a >= b,
      () => a + b,
      () => a * 2,
      () => -a,
      () => Number(a),
      () => Math.max(a, b),
    ])
      expect(use).toThrow(TypeError);
  });

  it("never changes an operand, and works when frozen", () => {
    const [a, b] = [d("-7.25"), d("0.5")];
    Object.freeze(a);
    const compute = () =>
      [a.add(b), a.sub(b), a.mul(b), a.div(b), a.neg(), a.abs(), a.round(1, "up"), a.roundTo(b, "down")].join(
        " ",
      );
    const expected = "-6.75 -7.75 -3.625 -14.5 7.25 7.25 -7.2 -7.5";
    expect([compute(), compute(), `${a} ${b}`]).toEqual([expected, expected, "-7.25 0.5"]);
  });

  it("leaves the settings of big.js to its other users", () => {
    d(1).div(3, 2, "up");
    expect(new Big(2).div(3).toFixed()).toBe("0.66666666666666666667");
  });

  it("refuses division by zero, bad places and an unknown rounding", () => {
    for (const use of [
      () => d(1).div("0.0"),
      () => d(1).roundTo(0, "down"),
      () => d(1).round(-1, "down"),
      () => d(1).round(0.5, "down"),
      () => d(1).round(0, "floor" as Rounding),
      () => d(1).roundTo(1, undefined as never),
    ])
      expect(use).toThrow(invalid);
  });
});

describe("rounding", () => {
  it.each([
    ["2.4", "2", "3", "2"],
    ["2.5", "2", "3", "3"],
    ["2", "2", "2", "2"],
    ["-2.4", "-3", "-2", "-2"],
    ["-2.5", "-3", "-2", "-3"],
    ["-0.4", "-1", "0", "0"],
  ])("takes %s down to %s, up to %s and to the nearest at %s", (value, ...expected) => {
    expect((["down", "up", "nearest"] as const).map((way) => String(d(value).round(0, way)))).toEqual(
      expected,
    );
  });

  it("keeps every digit that a float would lose", () => {
    expect(String(d("123456.12345678912").roundTo("0.00000001", "down"))).toBe("123456.12345678");
  });

  it("divides to 24 places unless told otherwise", () => {
    expect(String(d(2).div(3))).toBe("0.666666666666666666666667");
  });

  it("sums and picks", () => {
    expect(
      [Decimal.sum([]), Decimal.sum([0.1, "0.2"]), Decimal.min(9, "10"), Decimal.max(9, "10")].join(" "),
    ).toBe("0 0.3 9 10");
  });

  it("picks among any number of values, spread or reduced", () => {
    const values = [d(7), d(5), d(9), d(4)];
    expect([Decimal.min(...values), Decimal.max(...values), Decimal.max(3)].join(" ")).toBe("4 9 3");
    expect([values.reduce(Decimal.min), values.reduce(Decimal.max)].join(" ")).toBe("4 9");
    expect(String(values.map((value) => value.neg()).reduce(Decimal.max))).toBe("-4");
  });

  it.each<[string, () => unknown]>([
    ["Decimal.max(...list)", () => Decimal.max()],
    ["Decimal.min(...list)", () => Decimal.min([1, 2] as never)],
    ["Decimal.sum([a, b])", () => Decimal.sum("123")],
    ["Decimal.sum([a, b])", () => Decimal.sum(d(1) as never)],
    ["missing or undefined", () => d(1).add(undefined as never)],
    ["value.toNumber()", () => Number(d(1))],
  ])("answers a misuse with %s", (advice, misuse) => {
    expect(misuse).toThrow(advice);
  });
});

it("stays exact across the largest safe integer", () => {
  const largest = d("900719925474.0991");
  const results = [
    largest.add("0.0001"),
    largest.add("0.0002"),
    largest.neg().sub("0.00001"),
    d("94906267").mul("9490.6267"),
  ];
  expect(results.map(String)).toEqual([
    "900719925474.0992",
    "900719925474.0993",
    "-900719925474.09911",
    "900719951587.5289",
  ]);
  expect([largest.add(0).lt(results[0]!), results[1]!.gt(results[0]!), d(-0).toString()]).toEqual([
    true,
    true,
    "0",
  ]);
});

describe("against BigInt arithmetic", () => {
  const SCALE = 12;
  const runs = { seed: 1, numRuns: 3000 };
  /** A count of 10^-12, often with trailing zeros, so that ties and exact multiples occur. */
  const units = fc
    .tuple(
      fc.oneof(...[20n, 10n ** 8n, 2n ** 54n, 10n ** 24n].map((most) => fc.bigInt(-most, most))),
      fc.bigInt(0n, 14n),
    )
    .map(([digits, zeros]) => digits * 10n ** zeros);
  const nonZero = units.filter((value) => value !== 0n);
  const rounding = fc.constantFrom<Rounding>("down", "up", "nearest");
  const abs = (value: bigint) => (value < 0n ? -value : value);

  function padded(value: bigint, scale = SCALE) {
    const digits = String(abs(value)).padStart(scale + 1, "0");
    const point = digits.length - scale;
    return `${value < 0n ? "-" : ""}${digits.slice(0, point)}.${digits.slice(point)}`;
  }
  const plain = (value: bigint, scale = SCALE) =>
    padded(value, scale)
      .replace(/\.?0*$/, "")
      .replace(/^$/, "0");

  function quotient(a: bigint, b: bigint, way: Rounding) {
    const [truncated, rest] = [a / b, abs(a % b)];
    const sign = a < 0n !== b < 0n ? -1n : 1n;
    const away = way === "nearest" ? 2n * rest >= abs(b) : rest > 0n && (way === "up") === sign > 0n;
    return away ? truncated + sign : truncated;
  }

  it("adds, subtracts, multiplies and compares", () => {
    const property = fc.property(units, units, (a, b) => {
      const [x, y] = [d(padded(a)), d(padded(b))];
      expect([x, x.add(y), x.sub(y), x.mul(y), x.neg(), x.abs()].map(String)).toEqual([
        ...[a, a + b, a - b].map((value) => plain(value)),
        plain(a * b, 2 * SCALE),
        plain(-a),
        plain(abs(a)),
      ]);
      expect([x.lt(y), x.lte(y), x.eq(y), x.gte(y), x.gt(y)]).toEqual([
        a < b,
        a <= b,
        a === b,
        a >= b,
        a > b,
      ]);
      expect([x.isNegative(), x.isZero(), x.isPositive()]).toEqual([a < 0n, a === 0n, a > 0n]);
    });
    fc.assert(property, runs);
  });

  it("divides and rounds in every direction", () => {
    const property = fc.property(units, nonZero, fc.nat(SCALE), rounding, (a, b, places, way) => {
      const [x, y] = [d(padded(a)), d(padded(b))];
      const shift = 10n ** BigInt(places);
      expect(String(x.div(y, places, way))).toBe(plain(quotient(a * shift, b, way), places));
      expect(String(x.round(places, way))).toBe(plain(quotient(a * shift, 10n ** 12n, way), places));
      expect(String(x.roundTo(y, way))).toBe(plain(quotient(a, abs(b), way) * abs(b)));
      expect(x.isMultipleOf(y)).toBe(a % b === 0n);
    });
    fc.assert(property, runs);
  });
});

it("reads any text as the number it spells, or not at all", () => {
  const numeric = fc.string({ unit: fc.constantFrom(..."0011559..--+eE x"), maxLength: 9 });
  const property = fc.property(fc.oneof(numeric, numeric, fc.string({ unit: "binary" })), (text) => {
    const value = Decimal.parse(text);
    if (!value) {
      expect(text).not.toMatch(/^-?\d+(\.\d+)?$/);
      return;
    }
    expect(String(value)).toMatch(/^(0|-?[1-9]\d*|-?(0|[1-9]\d*)\.\d*[1-9])$/);
    expect(value.toNumber()).toBe(Number(text) + 0);
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});
