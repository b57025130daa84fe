import * as t from "io-ts";
import { describe, expect, it } from "vitest";
import { Decimal } from "../decimal.js";
import { ok } from "../result.js";
import { type Codec, decode } from "./codec.js";
import * as codec from "./index.js";

const d = Decimal.from;
const sides = { Buy: "buy", 2: "sell" };
const problem = (reader: Codec<unknown>, input: unknown) => {
  const result = decode(reader, input);
  return result._tag === "Left" && `${result.left.kind}: ${result.left.message}`;
};

const SCALARS: [name: string, Codec<unknown>, reads: [unknown, unknown][], refuses: unknown[]][] = [
  ["string", codec.string, [["", ""]], [1, null]],
  [
    "id",
    codec.id,
    [
      ["007", "007"],
      [42, "42"],
    ],
    ["", 2 ** 53, 1.5, null],
  ],
  ["boolean", codec.boolean, [[false, false]], ["false", 0]],
  [
    "decimal",
    codec.decimal,
    [
      ["-1.50", d("-1.5")],
      ["0E-8", d(0)],
    ],
    [1.5, "", "NaN", null],
  ],
  ["size", codec.size, [["0.00", d(0)]], ["-1", ""]],
  ["positive", codec.positive, [["0.1", d("0.1")]], ["0", "-1"]],
  [
    "positiveOrAbsent",
    codec.positiveOrAbsent,
    [
      ["2", d(2)],
      ["0.00", undefined],
      ["-3", undefined],
      ["", undefined],
      [null, undefined],
    ],
    ["n/a", 2],
  ],
  [
    "integer",
    codec.integer,
    [
      ["-7", -7],
      [7, 7],
      ["9007199254740991", 9_007_199_254_740_991],
    ],
    [
      "",
      "-",
      "--1",
      "+1",
      " 1",
      "1e3",
      "1:",
      "/1",
      "1.5",
      "00000000000000001",
      "9007199254740993",
      Number.NaN,
    ],
  ],
  ["time", codec.time, [["1700000000000", 1_700_000_000_000]], [-1, "", 9e15]],
  [
    "seconds",
    codec.seconds,
    [
      ["1539778407.210858", 1_539_778_407_210],
      [12, 12_000],
    ],
    ["-1", "", "1e99"],
  ],
  [
    "isoTime",
    codec.isoTime,
    [
      ["1970-01-02T00:00:00.396246Z", 86_400_396],
      ["1970-01-01T08:00:01+08:00", 1000],
    ],
    ["2021-09-29T16:16:51", "2021-13-01T00:00:00Z", "yesterday"],
  ],
  [
    "oneOf",
    codec.oneOf(sides),
    [
      ["Buy", "buy"],
      [2, "sell"],
    ],
    ["buy", "constructor", "", undefined],
  ],
  [
    "lookup",
    codec.lookup(sides, "unknown"),
    [
      ["Buy", "buy"],
      ["toString", "unknown"],
      [null, "unknown"],
    ],
    [{}, true],
  ],
  [
    "optional",
    codec.optional(codec.size),
    [
      ["0", d(0)],
      ["", undefined],
      [undefined, undefined],
    ],
    ["x"],
  ],
];

it.each(SCALARS)("%s reads what it should and nothing else", (_name, reader, reads, refuses) => {
  for (const [input, value] of reads) expect(decode(reader, input)).toEqual(ok(value));
  for (const input of refuses) expect(problem(reader, input), String(input)).toMatch(/^bad_reply: /);
});

describe("containers", () => {
  const order = codec.row<any>({ id: codec.id, qty: codec.size });

  it("reads the named fields of a row, and keeps the rest in raw", () => {
    const raw = { id: "1", qty: "2.0", added: true };
    expect(decode(order, raw)).toEqual(ok({ id: "1", qty: d(2), raw }));
  });

  it("names the path, the expectation and the value of a broken field", () => {
    expect(
      problem(codec.field("list", codec.list(order)), {
        list: [
          { id: "1", qty: "2" },
          { id: "2", qty: "-2" },
        ],
      }),
    ).toBe('bad_reply: The reply is unreadable at list.1.qty: expected a decimal of zero or more, got "-2".');
    expect(problem(order, [])).toContain("at its top level: expected an object, got a list");
    expect(problem(codec.dictionary(order), { BTC: {} })).toContain("at BTC.id: expected an id, got nothing");
    expect(problem(codec.tuple(codec.id, codec.id), ["1"])).toContain("at 1:");
    expect(problem(codec.field("n", t.number), { n: "1" })).toContain("at n: expected number");
  });

  it("takes null for an empty list only where told to", () => {
    expect(decode(codec.listOrNone(order), null)).toEqual(ok([]));
    expect(problem(codec.list(order), null)).toContain("expected a list");
    expect(problem(codec.listOrNone(order), "")).toContain("expected a list");
  });

  it("ignores columns added to a tuple", () => {
    expect(decode(codec.tuple(codec.id), ["1", "new"])).toEqual(ok(["1"]));
  });

  it("blames a rule that spans fields on the field named", () => {
    const open = codec.demand(order, ({ qty }) => (qty.isZero() ? ["qty", "something left"] : undefined));
    expect(problem(open, { id: "1", qty: "1" })).toBe(false);
    expect(problem(codec.list(open), [{ id: "1", qty: "0" }])).toContain(
      'at 0.qty: expected something left, got "0"',
    );
  });

  it("lets a row that is read separately fail alone, by name", () => {
    expect(
      decode(codec.list(codec.separately("id", order)), [{ id: "A" }, { id: "B", qty: "1" }]),
    ).toMatchObject({
      right: [{ message: expect.stringContaining('The row of "A" is unreadable at qty') }, { id: "B" }],
    });
  });
});
